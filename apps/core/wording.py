"""Numbers and names as they stand in sentences and tables."""

import math
import unicodedata
from collections.abc import Mapping, Sequence


def estimate(value: float, digits: int = 3) -> str:
    """An estimate to a few significant digits, since more would claim a precision that it lacks."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{value:,.{max(places, 0)}f}"


def amount(value: float) -> str:
    """A recorded quantity, as it was entered but without floating-point dust."""
    return f"{value:,.{2 if abs(value) >= 100 else 4}f}".rstrip("0").rstrip(".")


def percent(fraction: float, places: int = 0) -> str:
    return f"{fraction * 100:.{places}f}%"


def level(fraction: float) -> str:
    """A chosen level, such as a confidence of 97.5%, which must not be rounded."""
    return f"{fraction * 100:g}%"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 5) -> str:
    """Such as "A, B and C", or "A, B and 7 more"."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def fold(name: str) -> str:
    """The form in which names are compared: case, spaces and a closing full stop do not count."""
    return "".join(unicodedata.normalize("NFKC", name).split()).casefold().removesuffix(".")


def tally(counts: Mapping[str, int]) -> str:
    """Such as "2 scored nonrelevant, 1 marked duplicate"."""
    return ", ".join(f"{number:,} {what}" for what, number in counts.items()) or "None"


def chance(probability: float) -> str:
    """Never 0% or 100%, which no test can show."""
    return "under 1%" if probability < 0.01 else "over 99%" if probability > 0.99 else percent(probability)
