"""Numbers and hours. Each reader returns the value under every decimal mark that fits the cell."""

import datetime as dt
import math
import re

from .cells import BadValue, Cell

MARKS = (".", ",")
MAX_NUMBER = 1e15  # a spreadsheet keeps 15 digits


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"(?=[{decimal}]?\d)(?:({grouped})|(\d*))(?:[{decimal}](\d*))?([eE][-+]?\d{{1,3}})?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
PLAIN = re.compile(r"[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,20}))?")
CURRENCY = r"(?:(?:US|CA?|AU?)?\$|[€£¥₹]|USD|EUR|GBP|CAD|AUD|CHF)"
PRICE = re.compile(rf"(-?){CURRENCY} ?(.+)|(.+?) ?{CURRENCY}")
HOURS_UNIT = r" ?(?:hours?|hrs?|h)\.?"
WITH_HOURS_UNIT = re.compile(rf"(.+?){HOURS_UNIT}", re.IGNORECASE)
CLOCK = re.compile(r"(-?)(\d{1,9}|\d{1,3}(?:[, ]\d{3}){1,2}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
HOURS_AND_MINUTES = re.compile(
    rf"(-?)(\d{{1,9}}){HOURS_UNIT} ?([0-5]\d|\d(?= ?m)) ?(?:m|mins?|minutes?)?()", re.IGNORECASE
)
# Not NFKC, which would turn 10² into 102.
LOOKALIKES = str.maketrans("０１２３４５６７８９．，：－−–", "0123456789.,:---")
NEGATIVE = "is negative. Enter zero or more."
NOT_A_NUMBER = "is not a number. Enter digits, such as 1250.5."
NOT_HOURS = "is not a number of hours. Enter hours, such as 120.5 or 120:30."


def read_number(cell: Cell) -> dict[str, float]:
    if isinstance(cell, float):
        return dict.fromkeys(MARKS, _checked(cell))
    if not isinstance(cell, str):
        raise BadValue("is a date or a time, not a number. Format the cell as a number and enter it again.")
    text = _normalized(cell)
    if price := PRICE.fullmatch(text):
        text = price[3] or price[1] + price[2]
    return _read_digits(text, NOT_A_NUMBER)


def read_hours(cell: Cell) -> dict[str, float]:
    match cell:
        case float():
            hours = cell
        case dt.timedelta():
            hours = cell.total_seconds() / 3600
        case dt.time():
            hours = (cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6) / 3600
        case str():
            return _read_written_hours(cell)
        case _:
            raise BadValue("is a date, not a number of hours. Format the cell as a number or as [h]:mm.")
    return dict.fromkeys(MARKS, _checked(hours))


def whole_number(number: float) -> int:
    if not number.is_integer():
        raise BadValue("is not a whole number. Enter it without a fraction.")
    return int(number)


def _read_written_hours(text: str) -> dict[str, float]:
    if PLAIN.fullmatch(text):
        return _read_digits(text, NOT_HOURS)
    text = _normalized(text)
    if with_unit := WITH_HOURS_UNIT.fullmatch(text):
        text = with_unit[1]
    if clock := CLOCK.fullmatch(text) or HOURS_AND_MINUTES.fullmatch(text):
        sign, hours, minutes, seconds = clock.groups()
        total = (int(re.sub(r"\D", "", hours)) * 3600 + int(minutes) * 60 + float(seconds or 0)) / 3600
        return dict.fromkeys(MARKS, _checked(-total if sign else total))
    return _read_digits(text, NOT_HOURS)


def _normalized(text: str) -> str:
    # Longer text is no number, and would only be slow to match.
    if len(text) > 60:
        return ""
    return " ".join(text.translate(LOOKALIKES).split())


def _read_digits(text: str, complaint: str) -> dict[str, float]:
    if plain := PLAIN.fullmatch(text):
        return {".": float(text)} if plain[1] else dict.fromkeys(MARKS, float(text))
    sign = 1
    if negative := re.fullmatch(r"- ?(.+)|(.+)-|\((.+)\)", text):
        sign, text = -1, negative[1] or negative[2] or negative[3]
    readings = {}
    for mark, pattern in PATTERNS.items():
        if match := pattern.fullmatch(text.removeprefix("+")):
            grouped, digits, fraction, exponent = match.groups("")
            if not (grouped and exponent):
                whole = re.sub(r"\D", "", grouped) or digits
                readings[mark] = _checked(sign * float(f"0{whole}.{fraction}0{exponent}"))
    if not readings:
        raise BadValue(complaint)
    return readings


def _checked(number: float) -> float:
    if math.isnan(number):
        raise BadValue(NOT_A_NUMBER)
    if number < 0:
        raise BadValue(NEGATIVE)
    if number >= MAX_NUMBER:
        raise BadValue("is too large. Enter a number of at most 15 digits.")
    return abs(number)  # turns -0.0 into 0.0
