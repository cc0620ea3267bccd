"""A report gives the reading of whichever meter was fitted. Analyses need it as if the first meter had run on."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Replacement:
    after: datetime.date  # the period in which it happened
    by: datetime.date
    old_from: float  # what the old meter ran through in that period
    old_to: float
    offset: float  # to add to the new meter's readings


def replacements(start_meter: float, log: Iterable[tuple[Any, float, float | None, float | None]]) -> list[Replacement]:
    """`log` has each entry's date, hours, old meter's last reading and new meter's first, in order."""
    found, total, offset, previous = [], start_meter, 0.0, datetime.date.min
    for day, hours, old_last, new_first in log:
        if old_last is not None and day:
            old_from, offset = total - offset, offset + old_last - (new_first or 0)
            found.append(Replacement(previous, day, old_from, old_last, offset))
        total, previous = total + hours, day
    return found


def on_first_meter(reading: float | None, day: datetime.date | None, replaced: list[Replacement]) -> float | None:
    """With no date there is no telling which meter was read, so the reading is not used."""
    if reading is None or not replaced:
        return reading
    if day is None:
        return None
    for each in reversed(replaced):
        if day > each.by or (day > each.after and not each.old_from <= reading <= each.old_to):
            return reading + each.offset
    return reading
