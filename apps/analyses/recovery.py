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
SILENCE = timedelta(seconds=90)  # longer than a write waits for a busy SQLite file
RESEND_AFTER = timedelta(seconds=15)
KEEP_DONE_JOBS = timedelta(days=30)
MOST_ATTEMPTS = 2


def worker_seen(name: str) -> None:
    Worker.objects.update_or_create(name=name, defaults={"seen_at": timezone.now()})


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gt=timezone.now() - SILENCE)


def worker_lost(name: str) -> None:
    Worker.objects.filter(name=name).delete()
    _take_back(Job.objects.filter(state=Job.State.RUNNING, worker=name))
    _resend(Job.objects.filter(state=Job.State.QUEUED))


def recover() -> None:
    _take_back(Job.objects.filter(state=Job.State.RUNNING).exclude(worker__in=live_workers().values("name")))
    _resend(Job.objects.filter(state=Job.State.QUEUED, sent_at__lt=timezone.now() - RESEND_AFTER))


def _take_back(running: QuerySet[Job]) -> None:
    for job in running:
        with transaction.atomic():
            unchanged = running.filter(pk=job.pk, attempts=job.attempts)
            if job.attempts < MOST_ATTEMPTS:
                unchanged.update(state=Job.State.QUEUED, sent_at=job.created_at)
                continue
            job.error = "The worker stopped twice during this job. The server may be short of memory."
            if unchanged.update(state=Job.State.FAILED, error=job.error, finished_at=timezone.now()):
                jobs.JOBS[job.kind].abandon(job)


def _resend(queued: QuerySet[Job]) -> None:
    for pk in list(queued.values_list("pk", flat=True)):
        Job.objects.filter(pk=pk).update(sent_at=timezone.now())
        jobs.send(pk)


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
