"""Keeps one Celery worker alive beside the web server, and runs the periodic chores."""

import logging
import os
import socket
import subprocess
import sys
import threading

from django.db import close_old_connections

from apps.analyses import recovery, schedule

logger = logging.getLogger(__name__)


class Supervisor(threading.Thread):
    def __init__(self, port: int) -> None:
        super().__init__(name="supervisor", daemon=True)
        # Stable across restarts, so that a new start takes back the jobs of the last one.
        self.worker_name = f"serve-{port}@{socket.gethostname()}"
        self._stopping = threading.Event()
        self._worker: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        self._start_worker()
        super().start()

    def run(self) -> None:
        while not self._stopping.wait(1):
            try:
                close_old_connections()
                if self._worker is None or self._worker.poll() is not None:
                    logger.warning("The worker ended; starting another.")
                    self._start_worker()
                schedule.run_due()
            except Exception:
                logger.exception("The supervisor will try again.")

    def stop(self) -> None:
        self._stopping.set()
        self.join(timeout=5)
        if self._worker:
            # A job is safe to run twice, so there is nothing to wait for.
            self._worker.kill()
            self._worker.wait()

    def _start_worker(self) -> None:
        recovery.worker_lost(self.worker_name)
        self._worker = subprocess.Popen(
            # -P keeps a stray config/ in the working directory from shadowing ours.
            [sys.executable, "-P", "-m", "config.worker", self.worker_name],
            stdin=subprocess.PIPE,
            stdout=sys.stderr,
            env=os.environ | {"C_FORCE_ROOT": "1", "PYTHONWARNINGS": "ignore:You're running the worker"},
            start_new_session=True,  # Ctrl-C reaches the parent alone, which then stops the child
        )
