from django.db import transaction
from django.db.models import F

from apps.accounts.access import Access, Right
from apps.analyses import jobs
from apps.analyses.kinds import ANALYSES, REFRESH, STUDY
from apps.analyses.models import Analysis, Job
from apps.core.problems import Refused


@transaction.atomic
def analyses_retry(access: Access) -> None:
    """Anyone who sees a failed analysis may ask for it again, since that changes no record."""
    failed = access.live(Analysis).exclude(error="")
    for job in {ANALYSES[kind].job for kind in failed.values_list("kind", flat=True)}:
        jobs.enqueue(access.program, job, access.user)
    failed.update(revision=F("revision") + 1, error="")


@transaction.atomic
def job_retry(access: Access, job: Job) -> None:
    """Queue the same work as a new job. The failed one stays on record."""
    access.require(Right.OVERSEE)
    if job.state != Job.State.FAILED:
        raise Refused("Only a failed job can be retried.")
    if job.kind in (REFRESH, STUDY):
        analyses_retry(access)
    jobs.enqueue(access.program, job.kind, job.user, **job.payload)
