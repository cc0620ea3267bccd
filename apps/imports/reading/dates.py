"""Dates. The reader returns the date under every day and month order with which the cell makes sense."""

import calendar
import contextlib
import datetime as dt
import re
from collections.abc import Collection

from .cells import BadValue, Cell, cell_text

ORDERS = ("dmy", "mdy")
FIRST_YEAR, LAST_YEAR = 1950, 2099
CENTURY_PIVOT = 69  # as in POSIX: 68 is 2068 and 69 is 1969
EXCEL_EPOCH = dt.date(1899, 12, 30)

# Not calendar.month_name, which follows the server's locale.
MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {name[:length]: number for number, name in enumerate(MONTH_NAMES.split(), 1) for length in (3, 4, len(name))}
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
TIME = re.compile(
    r"(?:t|,? (?:at )?|(?<=[a-z]\d{4}):)(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
    r"(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?(?: ?[-+]\d\d(?::?\d\d)?)?$"
)
YEAR_FIRST = re.compile(r"(\d{4})[-/. ] ?(\d\d?|[a-z]+)[-/. ] ?(\d\d?)\.?")
COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t\d{4,6}z?)?")
YEAR_LAST = re.compile(r"(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4}|\d\d)\.?")
DAY_THEN_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*(\d{4}|\d\d)")
NAME_THEN_DAY = re.compile(r"([a-z]+)[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)")
MONTH_FORMS = [
    re.compile(r"(?P<month>[a-z]+)[-/.,' ]*(?P<year>\d{4}|\d\d)"),
    re.compile(r"(?P<year>\d{4})[-/ ](?P<month>\d\d?|[a-z]+)"),
    re.compile(r"(?P<month>\d\d?)[-/](?P<year>\d{4})"),
]
EXCEL_NUMBER = re.compile(r"(\d{5})(?:[.,]\d+)?")
NOT_A_DATE = "is not a date. Enter the day, month and year, such as 2026-03-14."


def read_date(cell: Cell) -> dict[str, dt.date]:
    if isinstance(cell, dt.date):
        readings = dict.fromkeys(ORDERS, dt.date(cell.year, cell.month, cell.day))
    else:
        readings = _read_written(_date_part(cell))
    if not readings:
        raise BadValue(NOT_A_DATE)
    if not all(FIRST_YEAR <= date.year <= LAST_YEAR for date in readings.values()):
        raise BadValue(f"is not a date from {FIRST_YEAR} to {LAST_YEAR}. Enter it like 2026-03-14.")
    return readings


def read_period(cell: Cell) -> dict[str, dt.date]:
    month = read_month(cell) if isinstance(cell, str) else None
    return dict.fromkeys(ORDERS, month) if month else read_date(cell)


def read_month(text: str) -> dt.date | None:
    """The last day of a month written as Mar-26, March 2026, 2026-03 or 03/2026."""
    match = next(filter(None, (form.fullmatch(text.strip().lower()) for form in MONTH_FORMS)), None)
    first = match and _date(match["year"], match["month"], 1)
    return month_end(first) if first and FIRST_YEAR <= first.year <= LAST_YEAR else None


def month_end(date: dt.date) -> dt.date:
    return date.replace(day=calendar.monthrange(date.year, date.month)[1])


def may_be_year_first(cells: Collection[Cell]) -> bool:
    """True for dates such as 26-01-05 and 26-02-25, which lie years apart unless the year comes first."""
    parts = [_numbers(cell) for cell in cells]
    short = [part for part in parts if part and part[2] < 100]
    if not short or not all(_date(first, second, third) for first, second, third in short):
        return False
    firsts, _, thirds = zip(*short, strict=True)
    return max(thirds) - min(thirds) > max(firsts) - min(firsts) + 1 and min(firsts) > 12


def looks_half_converted(cells: Collection[Cell]) -> bool:
    """Excel, given dates in the other order, swaps those that it can and leaves the rest as text."""
    converted = [cell for cell in cells if isinstance(cell, dt.date)]
    left = [part for cell in cells if (part := _numbers(cell))]
    return (
        bool(left)
        and all(max(part[:2]) > 12 for part in left)
        and all(date.day <= 12 for date in converted)
        and sum(date.day != date.month for date in converted) > 1
    )


def spelled(date: dt.date) -> str:
    return f"{date.day} {MONTH_NAMES.split()[date.month - 1].title()} {date.year}"


def _date_part(cell: Cell) -> str:
    text = " ".join(cell_text(cell)[:100].lower().split()).replace("–", "-").replace("‑", "-")
    return TIME.sub("", WEEKDAY.sub("", text))


def _numbers(cell: Cell) -> tuple[int, int, int] | None:
    match = YEAR_LAST.fullmatch(_date_part(cell)) if isinstance(cell, str) else None
    return (int(match[1]), int(match[2]), int(match[3])) if match else None


def _read_written(text: str) -> dict[str, dt.date]:
    date = None
    if match := YEAR_LAST.fullmatch(text):
        first, second, year = match.groups()
        options = {"dmy": _date(year, second, first), "mdy": _date(year, first, second)}
        return {order: option for order, option in options.items() if option}
    if match := YEAR_FIRST.fullmatch(text) or COMPACT.fullmatch(text):
        date = _date(match[1], match[2], match[3])
    elif match := DAY_THEN_NAME.fullmatch(text):
        date = _date(match[3], match[2], match[1])
    elif match := NAME_THEN_DAY.fullmatch(text):
        date = _date(match[3], match[1], match[2])
    elif match := EXCEL_NUMBER.fullmatch(text):
        date = EXCEL_EPOCH + dt.timedelta(days=int(match[1]))
    return dict.fromkeys(ORDERS, date) if date else {}


def _date(year: str | int, month: str | int, day: str | int) -> dt.date | None:
    full_year = int(year)
    if len(str(year)) <= 2:
        full_year += 1900 if full_year >= CENTURY_PIVOT else 2000
    with contextlib.suppress(ValueError):
        return dt.date(full_year, MONTHS.get(str(month)) or int(month), int(day))
    return None
