"""Notices lost workers and lost messages. No broker promptly redelivers the job of a killed worker."""

import sqlite3
from contextlib import closing, suppress
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from apps.analyses import jobs
from apps.analyses.models import Job, Worker

HEARTBEAT = timedelta(seconds=5)
# On SQLite a heartbeat waits its turn like any other write.
SILENCE = timedelta(seconds=60 + settings.DATABASES["default"].get("OPTIONS", {}).get("timeout", 0))
RESEND_AFTER = timedelta(seconds=15)
KEEP_DONE_JOBS = timedelta(days=30)
MOST_ATTEMPTS = 2


def worker_seen(name: str) -> None:
    Worker.objects.update_or_create(name=name, defaults={"seen_at": timezone.now()})


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gt=timezone.now() - SILENCE)


def beating_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gt=timezone.now() - 4 * HEARTBEAT)


def overrunning(name: str) -> Job | None:
    running = Job.objects.filter(state=Job.State.RUNNING, worker=name)
    return running.filter(started_at__lt=timezone.now() - settings.JOB_TIME_LIMIT).first()


def time_out(job: Job) -> None:
    minutes = settings.JOB_TIME_LIMIT.total_seconds() / 60
    _give_up(job, f"It was stopped at the time limit of {minutes:g} minutes, which RELTRACK_JOB_MINUTES sets.")


@transaction.atomic
def _give_up(job: Job, reason: str) -> None:
    job.error = reason
    unchanged = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
    if unchanged.update(state=Job.State.FAILED, error=reason, finished_at=timezone.now()):
        jobs.JOBS[job.kind].abandon(job)


def worker_left(name: str) -> None:
    Worker.objects.filter(name=name).delete()


def worker_lost(name: str) -> None:
    worker_left(name)
    _take_back(Job.objects.filter(state=Job.State.RUNNING, worker=name))
    _resend(Job.objects.filter(state=Job.State.QUEUED))


def recover() -> None:
    _take_back(Job.objects.filter(state=Job.State.RUNNING).exclude(worker__in=live_workers().values("name")))
    _resend(Job.objects.filter(state=Job.State.QUEUED, sent_at__lt=timezone.now() - RESEND_AFTER))


def _take_back(running: QuerySet[Job]) -> None:
    for job in running:
        if job.attempts < MOST_ATTEMPTS:
            running.filter(pk=job.pk, attempts=job.attempts).update(state=Job.State.QUEUED, sent_at=job.created_at)
        else:
            _give_up(job, "The worker stopped twice during this job. The server may be short of memory or disk.")


def _resend(queued: QuerySet[Job]) -> None:
    for pk, kind in list(queued.values_list("pk", "kind")):
        Job.objects.filter(pk=pk).update(sent_at=timezone.now())
        jobs.send(pk, kind)


def prune() -> None:
    Job.objects.filter(state=Job.State.DONE, finished_at__lt=timezone.now() - KEEP_DONE_JOBS).delete()
    if settings.EMBEDDED_BROKER:
        # kombu only hides a delivered message. Its table does not exist until the first one is sent.
        with (
            suppress(sqlite3.OperationalError),
            closing(sqlite3.connect(settings.EMBEDDED_BROKER)) as broker,
            broker,
        ):
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
