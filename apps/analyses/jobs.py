"""Queues and runs background jobs."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from celery import current_app
from django.conf import settings
from django.db import OperationalError, transaction
from django.db.models import F
from django.utils import timezone

from apps.accounts.models import User
from apps.analyses.models import Job
from apps.core.storage import storage_fault

if TYPE_CHECKING:
    from apps.programs.models import Program

logger = logging.getLogger(__name__)
TASK = "reltrack.run_job"
LANES = ("quick", "long")  # each has its own workers, so that a huge study holds up nobody's plot


class JobFailed(Exception):
    """A failure that has already been put into words."""


@dataclass(frozen=True)
class JobKind:
    name: str
    label: str
    run: Callable[[Job], None]
    abandon: Callable[[Job], None] = lambda job: None  # when it fails, or no worker survives it
    lane: str = "long"


JOBS: dict[str, JobKind] = {}


def register_job(kind: JobKind) -> None:
    JOBS[kind.name] = kind


def enqueue(program: "Program", kind: str, user: User | None = None, **payload: Any) -> None:
    """Queue a job, unless the same one is already waiting."""
    waiting = Job.objects.filter(program=program, kind=kind, payload=payload, state=Job.State.QUEUED)
    # The update locks the row, so no worker can start that job before this transaction commits.
    if not waiting.update(kind=kind):
        job = Job.objects.create(program=program, kind=kind, payload=payload, user=user)
        transaction.on_commit(partial(send, job.pk, kind))


def queue_of(lane: str) -> str:
    return f"{settings.CELERY_TASK_DEFAULT_QUEUE}-{lane}"


def send(job_id: int, kind: str) -> None:
    try:
        current_app.send_task(TASK, args=[job_id], queue=queue_of(JOBS[kind].lane), ignore_result=True)
    except Exception as error:  # each broker has its own errors, and none may undo a saved record
        logger.warning("Job %s will be sent again later, as the broker did not take it: %s", job_id, error)


def run(job_id: int, worker: str) -> None:
    claim = {"state": Job.State.RUNNING, "worker": worker, "started_at": timezone.now(), "error": ""}
    if not Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(attempts=F("attempts") + 1, **claim):
        return
    job = Job.objects.select_related("program").get(pk=job_id)
    state, message, crashed = Job.State.DONE, "", False
    try:
        JOBS[job.kind].run(job)
    except OperationalError:
        raise  # the job is put back once the database can be written again
    except Exception as error:
        if crashed := not isinstance(error, JobFailed):
            logger.exception("%s failed.", job)
        state, message = Job.State.FAILED, describe(error)
    mine = Job.objects.filter(pk=job_id, state=Job.State.RUNNING, attempts=job.attempts)
    if mine.update(state=state, error=message, finished_at=timezone.now()) and crashed:
        job.error = message
        JOBS[job.kind].abandon(job)


def describe(error: Exception) -> str:
    return str(error) if isinstance(error, JobFailed) else storage_fault(error) or f"{type(error).__name__}: {error}"
