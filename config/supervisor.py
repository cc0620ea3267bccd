"""The threads that keep Celery workers alive and run the periodic chores."""

import logging
import os
import socket
import subprocess
import sys
import threading
from contextlib import suppress

from django.conf import settings
from django.db import DatabaseError, close_old_connections

from apps.analyses import recovery, schedule

logger = logging.getLogger(__name__)


class Routine(threading.Thread):
    """Does its step each second until it is stopped, whatever goes wrong."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self._stopping = threading.Event()

    def step(self) -> None:
        raise NotImplementedError

    def run(self) -> None:
        while not self._stopping.is_set():
            try:
                close_old_connections()
                self.step()
            except Exception:
                logger.exception("%s will try again.", type(self).__name__)
            self._stopping.wait(1)

    def stop(self) -> None:
        self._stopping.set()
        self.join(timeout=5)


class Scheduler(Routine):
    pulse = settings.DATA_DIR / "scheduler-pulse"  # touched after each round, for a health check

    def step(self) -> None:
        schedule.run_due()
        self.pulse.touch()


class Supervisor(Routine):
    """One worker, in a child process. The solo pool has no time limit of its own, so that is enforced here."""

    def __init__(self, name: str, lane: str) -> None:
        super().__init__()
        # Stable across restarts, so that a new start takes back the jobs of the last one.
        self.worker_name, self.lane = f"{name}-{lane}@{socket.gethostname()}", lane
        self._worker: subprocess.Popen[bytes] | None = None

    def step(self) -> None:
        if self._worker and (late := recovery.overrunning(self.worker_name)):
            self._end_worker()
            recovery.time_out(late)
        if self._worker is None or self._worker.poll() is not None:
            if self._worker:
                logger.warning("The worker ended; starting another.")
            self._start_worker()

    def stop(self) -> None:
        super().stop()
        self._end_worker()  # a job is safe to run twice, so there is nothing to wait for
        with suppress(DatabaseError):
            recovery.worker_left(self.worker_name)

    def _end_worker(self) -> None:
        if self._worker:
            self._worker.kill()
            self._worker.wait()

    def _start_worker(self) -> None:
        recovery.worker_lost(self.worker_name)
        self._worker = subprocess.Popen(
            # -P keeps a stray config/ in the working directory from shadowing ours.
            [sys.executable, "-P", "-m", "config.worker", self.worker_name, self.lane],
            stdin=subprocess.PIPE,
            stdout=sys.stderr,
            env=os.environ | {"C_FORCE_ROOT": "1", "PYTHONWARNINGS": "ignore:You're running the worker"},
            start_new_session=True,  # Ctrl-C reaches the parent alone, which then stops the child
        )
