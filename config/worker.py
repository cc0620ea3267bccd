"""The Celery worker that a supervisor starts as its child."""

import os
import sys
import threading

from kombu.transport.sqlalchemy import Transport

from config.celery import app
from config.start import start


def exit_with_parent() -> None:
    """The pipe closes however the parent ends, so the worker is never orphaned."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=exit_with_parent, daemon=True).start()
    # Only the class attribute works: as a transport option it reaches SQLAlchemy and raises.
    Transport.polling_interval = 0.1
    start()
    from apps.analyses.jobs import queue_of

    name, lane = sys.argv[1:]
    options = ["--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", *options, f"--hostname={name}", f"--queues={queue_of(lane)}"])
