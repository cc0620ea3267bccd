from django.db import transaction
from django.db.models import F

from apps.accounts.access import Access, Right
from apps.analyses import jobs
from apps.analyses.models import Analysis, Job
from apps.analyses.staleness import REFRESH
from apps.core.problems import Refused


@transaction.atomic
def analyses_retry(access: Access) -> None:
    """Anyone who sees a failed analysis may ask for it again, since that changes no record."""
    if access.live(Analysis).exclude(error="").update(revision=F("revision") + 1, error=""):
        jobs.enqueue(access.program, REFRESH, access.user)


@transaction.atomic
def job_retry(access: Access, job: Job) -> None:
    """Queue the same work as a new job. The failed one stays on record."""
    access.require(Right.OVERSEE)
    if job.state != Job.State.FAILED:
        raise Refused("Only a failed job can be retried.")
    if job.kind == REFRESH:
        analyses_retry(access)
    jobs.enqueue(access.program, job.kind, job.user, **job.payload)
