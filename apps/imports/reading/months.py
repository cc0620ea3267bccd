"""A table with one column for each month, turned into one row for each month."""

import datetime as dt
from dataclasses import replace

from .cells import BadValue, Cell
from .dates import month_end, read_date, read_month
from .structures import Sheet

MONTH, VALUE = "The month’s last day", "Each month’s value"


def month_columns(columns: list[str]) -> dict[int, dt.date]:
    found = {}
    for index, name in enumerate(columns):
        name = name.rpartition(" (column ")[0] or name  # a month given twice must be noticed, not dropped
        if date := read_month(name) or read_month(name.removesuffix(")").partition(" (")[0]) or _full_date(name):
            found[index] = date
    if all(date.day == 1 for date in found.values()):  # Excel stores “Mar-26” as the first of the month
        return {index: month_end(date) for index, date in found.items()}
    return found


def _full_date(name: str) -> dt.date | None:
    try:
        readings = set(read_date(name).values())
    except BadValue:
        return None
    return readings.pop() if len(readings) == 1 and not name.isdigit() else None


def by_month(sheet: Sheet) -> Sheet:
    """A blank cell gives no row. A sheet with no month columns comes back as it is."""
    if not (months := month_columns(sheet.columns)):
        return sheet
    kept = [index for index in range(len(sheet.columns)) if index not in months]
    rows: list[tuple[int, list[Cell]]] = []
    parts = []
    for line, cells in sheet.rows:
        for index, date in months.items():
            if cells[index] not in ("", "-", "–"):
                rows.append((line, [*(cells[each] for each in kept), date.isoformat(), cells[index]]))
                parts.append(sheet.columns[index])
    return replace(sheet, columns=[*(sheet.columns[index] for index in kept), MONTH, VALUE], rows=rows, parts=parts)
