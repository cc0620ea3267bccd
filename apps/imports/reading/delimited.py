"""CSV and its relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .cells import Cell, Line, quoted
from .header import find_header, header_score
from .limits import HEADER_SEARCH_ROWS, check_table_size
from .mapping import Vocabulary
from .structures import Grid, LineProblem

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "pipes"}
# Not found in real text, so a file of one column keeps its commas.
NO_DELIMITER = "\x1f"
SEP_LINE = re.compile(r'"?sep=([^\w"])"?[,;\t ]*', re.IGNORECASE)


def read_delimited(text: str, encoding: str, vocabulary: Vocabulary) -> Grid:
    # Refuses a far too long file before it is split. The records are counted exactly once they are known.
    check_table_size(text.count("\n") - HEADER_SEARCH_ROWS)
    lines = [line + "\n" for line in text.split("\n")]
    if declared := SEP_LINE.fullmatch(lines[0][:-1]):
        delimiter, lines[0] = declared[1], "\n"
    else:
        sample = lines[: 3 * HEADER_SEARCH_ROWS]
        delimiter = max([*DELIMITERS, NO_DELIMITER], key=lambda option: _fit(sample, option, vocabulary))
    rows, problems = _split(lines, delimiter)
    layout = "one column" if delimiter == NO_DELIMITER else DELIMITERS.get(delimiter, quoted(delimiter))
    kind = "TSV" if delimiter == "\t" else "CSV"
    return Grid(rows, f"{kind}, {encoding}, {layout}", delimiter=delimiter, problems=problems)


def _fit(lines: list[str], delimiter: str, vocabulary: Vocabulary) -> tuple[bool, int, bool, int, int]:
    """How well a delimiter explains the lines: known headers first, then rows as wide as the header."""
    rows, _ = _split(lines, delimiter)
    index = find_header(rows, vocabulary)
    if index is None:
        widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
        return bool(widths), 0, False, max(widths.values(), default=0), 0
    header = rows[index][1]
    width = len(header)
    if width == 1 and (delimiter != NO_DELIMITER or any(mark in str(header[0]) for mark in DELIMITERS)):
        return False, 0, False, 0, 0
    even_rows = sum(len(cells) == width for _, cells in rows[index:]) if width > 1 else 0
    return True, header_score(header, vocabulary), width > 1, even_rows, width


def _split(lines: list[str], delimiter: str) -> tuple[list[Line], list[LineProblem]]:
    rows: list[Line] = []
    problems = []
    seen: dict[str, str] = {}  # names and dates repeat, and one copy of each halves the memory
    for number, record in _records(lines, delimiter):
        if record is None:
            message = f"A quotation mark opens and is not closed in {quoted(lines[number - 1])}. Close it or remove it."
            problems.append(LineProblem(number, "", message))
            continue
        record = list(map(str.strip, record))
        cells: list[Cell] = [*map(seen.setdefault, record, record)]
        if any(cells):
            rows.append((number, cells))
    return rows, problems


def _records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str] | None]]:
    """Each record with its first line, or None for an unclosed quote, after which the next line is read."""
    position = 0
    while position < len(lines):
        start = position
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            for record in reader:
                end = start + reader.line_num
                if end - position > 1 and _swallows_records(lines[position:end], delimiter, len(record)):
                    break
                yield position + 1, record
                position = end
            else:
                return
        except csv.Error:
            pass
        yield position + 1, _split_loosely(lines[position], delimiter)
        position += 1


def _swallows_records(lines: list[str], delimiter: str, width: int) -> bool:
    """An unclosed quote that meets a later inch mark is valid CSV, but each line in it is a whole record."""
    return width > 2 and all(line.count(delimiter) == width - 1 for line in islice(lines, 3))


def _split_loosely(line: str, delimiter: str) -> list[str] | None:
    """Split a line with text or spaces after a closing quote, which the csv module refuses or alters."""
    mark = re.escape(delimiter)
    pattern = re.compile(rf'[ \xa0]*+(?:"((?:[^"]|"")*+)"[ \xa0]*|([^{mark}]*)){mark}')
    cells = []
    for inside, bare in pattern.findall(line.removesuffix("\n") + delimiter):
        if bare.startswith('"') and bare.count('"') % 2:
            return None
        cells.append(bare or inside.replace('""', '"'))
    return cells
