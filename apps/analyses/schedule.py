"""Periodic chores. Each is safe to run twice, so any number of servers may run them."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

logger = logging.getLogger(__name__)


@dataclass
class Chore:
    run: Callable[[], None]
    every: timedelta
    due: float = 0.0


CHORES: list[Chore] = []


def register_chore(run: Callable[[], None], *, every: timedelta) -> None:
    CHORES.append(Chore(run, every))


def run_due() -> None:
    for chore in CHORES:
        if time.monotonic() >= chore.due:
            chore.due = time.monotonic() + chore.every.total_seconds()
            try:
                chore.run()
            except Exception:
                logger.exception("The chore %s failed, and will be tried again.", chore.run.__name__)
