"""The Celery side of jobs: the one task, and the worker's heartbeat."""

import logging
import os
import threading
import time
from typing import Any

from celery import Task, shared_task
from celery.signals import worker_ready
from django.db import DatabaseError, OperationalError, connection

from apps.analyses import jobs, recovery

logger = logging.getLogger(__name__)


@shared_task(name=jobs.TASK, bind=True)
def run_job(task: Task, job_id: int) -> None:
    try:
        recovery.worker_seen(task.request.hostname)
        jobs.run(job_id, task.request.hostname)
    except OperationalError as error:
        # The job's row may still say "running". Once this worker is gone, its supervisor takes the job back.
        logger.error("The worker is stopping, as the database cannot be used: %s", error)
        os._exit(1)


@worker_ready.connect
def start_heartbeat(sender: Any, **kwargs: Any) -> None:
    threading.Thread(target=beat, args=[sender.hostname], daemon=True).start()


def beat(name: str) -> None:
    while True:
        try:
            recovery.worker_seen(name)
        except DatabaseError as error:
            logger.warning("The heartbeat was not stored: %s", error)
            connection.close()
        time.sleep(recovery.HEARTBEAT.total_seconds())
