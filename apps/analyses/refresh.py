"""Computes stale analyses. Safe to run twice, and in several workers at once."""

import hashlib
import json
import logging

from django.db import OperationalError, transaction
from django.db.models import F, QuerySet

from apps.analyses.jobs import JobFailed, describe
from apps.analyses.kinds import ANALYSES, Json
from apps.analyses.models import Analysis, Job, Result

logger = logging.getLogger(__name__)


def run_refresh(job: Job) -> None:
    if errors := refresh_stale(job.program_id, job.kind):
        raise JobFailed("\n".join(dict.fromkeys(errors)))


def abandon_refresh(job: Job) -> None:
    """Without this, pages would wait for ever on a job that was given up."""
    stale_analyses(job.program_id, job.kind).update(error=job.error, settled_revision=F("revision"))


def stale_analyses(program_id: int, job: str = "") -> QuerySet[Analysis]:
    kinds = [kind.name for kind in ANALYSES.values() if job in ("", kind.job)]
    return Analysis.objects.filter(
        program=program_id, kind__in=kinds, voided_at=None, settled_revision__lt=F("revision")
    )


def refresh_stale(program_id: int, job: str = "") -> list[str]:
    """Returns the errors. One broken analysis does not hold up the others."""
    errors = []
    for pk in list(stale_analyses(program_id, job).order_by("pk").values_list("pk", flat=True)):
        # Read afresh and before its records, so the revision is never newer than the inputs.
        if analysis := stale_analyses(program_id).select_related("program", "test", "item").filter(pk=pk).first():
            try:
                refresh_analysis(analysis)
            except OperationalError:
                raise  # no fault of the analysis, which stays stale until the database is back
            except Exception as error:
                logger.exception("The analysis %s failed.", analysis)
                errors.append(describe(error))
                _settle(analysis, error=errors[-1])
    return errors


def digest_of(value: Json) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, allow_nan=False).encode()).hexdigest()


def refresh_analysis(analysis: Analysis) -> None:
    kind = ANALYSES[analysis.kind]
    inputs = kind.gather(analysis)
    digest = digest_of(inputs)
    if Result.objects.filter(pk=analysis.result_id or 0, digest=digest, method_version=kind.version).exists():
        _settle(analysis, error="", result=analysis.result_id)
        return
    findings = kind.compute(inputs)
    json.dumps([findings.figures, findings.series], allow_nan=False)  # no NaN or infinity reaches a page
    with transaction.atomic():
        result = analysis.results.create(
            method_version=kind.version,
            digest=digest,
            inputs=inputs,
            figures=findings.figures,
            series=findings.series,
        )
        if _settle(analysis, error="", result=result, headline=kind.headline(result.whole)):
            kind.published(analysis, findings.figures)
        else:
            transaction.set_rollback(True)


def _settle(analysis: Analysis, **values: object) -> bool:
    """False if another worker has settled this revision or a later one."""
    behind = Analysis.objects.filter(pk=analysis.pk, settled_revision__lt=analysis.revision)
    return bool(behind.update(settled_revision=analysis.revision, **values))
