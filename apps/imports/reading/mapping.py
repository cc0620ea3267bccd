"""Match a file's column names to an import's fields."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from .structures import Field

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
HOURS_UNIT = re.compile(
    r"(in|decimal|op|operating|flight|flying|test)?(h|hrs?|hours?)|hh?h?mm(ss)?|fh|required|optional|"
)
MULTIPLIER = re.compile(r"\d*000s?|[x×]\d+|(usd|eur)?[km](usd|eur)?|.*(thousand|million).*")

# Whether a bracket was ignored, which of the field's names matched, and whether punctuation was ignored.
Distance = tuple[bool, int, int]


def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def spaceless(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_column(columns: Iterable[str], name: str) -> str | None:
    """The column that a typed name means, ignoring case and spaces."""
    matches = [column for column in columns if spaceless(column) == spaceless(name)]
    return name if name in matches else next(iter(matches), None)


def suggest_mapping(columns: Sequence[str], fields: Sequence[Field]) -> dict[str, str]:
    """Field name to column, closest matches first. A field that two columns fit equally gets neither."""
    candidates: dict[tuple[Distance, int], list[str]] = {}
    for position, field in enumerate(fields):
        for column in columns:
            if (distance := _distance(column, field)) is not None:
                candidates.setdefault((distance, position), []).append(column)

    chosen: dict[int, str | None] = {}
    for (_, position), matches in sorted(candidates.items()):
        free = [column for column in matches if column not in chosen.values()]
        if free and position not in chosen:
            chosen[position] = free[0] if len(free) == 1 else None
    return {fields[position].name: column for position, column in sorted(chosen.items()) if column}


class Vocabulary:
    """The names that a header row is expected to hold."""

    def __init__(self, fields: Sequence[Field], columns: Collection[str]) -> None:
        self._meanings = {_bare_key(name): field.name for field in fields for name in _names(field)}
        self._meanings |= {_bare_key(column): column for column in columns}
        self._meanings.pop("", None)

    def count(self, names: Iterable[str]) -> int:
        """How many different things the names stand for."""
        return len({self._meanings.get(_bare_key(name)) for name in names} - {None})


def _names(field: Field) -> tuple[str, ...]:
    return (field.name, field.label, *field.synonyms)


def _bare_key(name: str) -> str:
    return name_key(BRACKETS.sub("", name)) or name_key(name)


def _distance(column: str, field: Field) -> Distance | None:
    """How loosely the column names the field, or None when it does not."""
    matches = []
    for order, name in enumerate(_names(field)):
        if spaceless(column) == spaceless(name):
            matches.append((False, order, 0))
        elif name_key(column) == name_key(name) != "":
            matches.append((False, order, 1))
        elif _bare_key(column) == _bare_key(name) != "" and _unit_fits(column, field):
            matches.append((True, order, 0))
    return min(matches, default=None)


def _unit_fits(column: str, field: Field) -> bool:
    units = [name_key(unit) for unit in BRACKETS.findall(column)]
    if field.type == "hours":
        return all(HOURS_UNIT.fullmatch(unit) for unit in units)
    return field.type not in ("number", "integer") or not any(MULTIPLIER.fullmatch(unit) for unit in units)
