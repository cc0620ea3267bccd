"""Further faults of rows that are already refused, so that a sender learns of them all at once."""

import datetime
from collections.abc import Sequence

from django.core.exceptions import ValidationError

from apps.accounts.access import Right
from apps.core.fields import validate_past
from apps.core.problems import Refused
from apps.imports.kinds import Batch
from apps.imports.reading import Row
from apps.programs.names import Names


def unknown_names(batch: Batch, rows: Sequence[Row]) -> None:
    if batch.create and batch.access.has(Right.MANAGE):
        return
    names = Names(batch.access, match_zeros=batch.match_zeros)
    for row in rows:
        test, serial = None, row.values.get("serial")
        with batch.collecting(row.line):
            test = names.test(row.values["test"]) if row.values.get("test") else None
        with batch.collecting(row.line):
            item = names.item(row.values["item"]) if row.values.get("item") else None
            # The serial may be that of a test's article, so it cannot be judged while the test is unknown.
            if item and serial and not batch.create and (test or not row.values.get("test")):
                names.unit(item, serial, test)


def future_dates(batch: Batch, rows: Sequence[Row]) -> None:
    for row in rows:
        with batch.collecting(row.line):
            past_date(row.values.get("date"))


def past_date(date: datetime.date | None) -> datetime.date | None:
    try:
        if date:
            validate_past(date)
    except ValidationError as error:
        raise Refused(error.messages[0], "date") from error
    return date
