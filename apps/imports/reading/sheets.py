"""From the bytes of a file to its table of records."""

import re
from collections.abc import Collection, Sequence

from .cells import filled, quoted
from .decoding import decode
from .delimited import read_delimited
from .header import find_header, header_score
from .html_table import read_html
from .limits import HEADER_SEARCH_ROWS, check_file_size
from .mapping import Vocabulary, find_column
from .structures import Field, Grid, Sheet, UnreadableFile
from .table import cut_table
from .workbook import is_workbook, read_workbook

OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a word-processor document",
    b"MIME-Version:": "a web archive",
}
MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|style|div|table|h\d|p>)", re.IGNORECASE)
HTML_CELL = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
JSON = re.compile(r'\s*(\[\s*)?\{\s*"')


def read_sheet(content: bytes, fields: Sequence[Field], *, sheet: str = "", columns: Collection[str] = ()) -> Sheet:
    """Find the table in a file of any supported format, or raise UnreadableFile.

    Without `sheet`, the worksheet whose header names the most fields is read. `columns` are header names
    that the user mapped by hand, which help to find the header.
    """
    check_file_size(len(content))
    vocabulary = Vocabulary(fields, columns)
    if is_workbook(content):
        grids = read_workbook(content)
        names = [grid.name for grid in grids]
        grids = [_named(grids, sheet)] if sheet else grids
    else:
        grids, names = [_read_text(content, vocabulary)], []

    found = [(grid, index) for grid in grids if (index := find_header(grid.rows, vocabulary)) is not None]
    if not found:
        raise UnreadableFile(_why_no_table(grids, fields))
    fits = [_fit(grid, index, vocabulary) for grid, index in found]
    best = max(fits)
    grid, index = found[fits.index(best)]
    _check_header_is_whole(grid, index)
    table = cut_table(grid, index, vocabulary)
    table.sheet_names = names
    table.similar_sheets = [
        other.name for (other, _), fit in zip(found, fits, strict=True) if fit == best and other is not grid
    ]
    return table


def _read_text(content: bytes, vocabulary: Vocabulary) -> Grid:
    for mark, kind in OTHER_FORMATS.items():
        if content.startswith(mark):
            raise UnreadableFile(f"The file is {kind}, not a table. Save the table as .xlsx or CSV.")
    text, encoding = decode(content)
    if text.lstrip().startswith("<") and HTML_CELL.search(text):
        return read_html(text, encoding)
    if MARKUP.match(text) or JSON.match(text):
        raise UnreadableFile("The file holds XML, JSON or a web page without a table. Save the table as .xlsx or CSV.")
    return read_delimited(text, encoding, vocabulary)


def _named(grids: list[Grid], name: str) -> Grid:
    names = [grid.name for grid in grids]
    match = find_column(names, name)
    if match is None:
        raise UnreadableFile(
            f"The workbook has no sheet {quoted(name)}. Choose one of {', '.join(map(quoted, names))}."
        )
    return grids[names.index(match)]


def _fit(grid: Grid, header_index: int, vocabulary: Vocabulary) -> tuple[bool, bool, int, int]:
    """Prefer a sheet with records, then a visible one, then known headers or, with none, a wide table."""
    header = grid.rows[header_index][1]
    score = header_score(header, vocabulary)
    has_records = header_index < len(grid.rows) - 1
    return (
        has_records,
        not grid.hidden,
        score if score > 1 else 0,
        0 if score > 1 else len(filled(header)) + score,
    )


def _check_header_is_whole(grid: Grid, header_index: int) -> None:
    """A broken first line may be the header, and then the row taken for it is a record."""
    if grid.problems and header_index == 0 and (grid.problems[0].line or 0) < grid.rows[0][0]:
        raise UnreadableFile(f"Line {grid.problems[0].line}: {grid.problems[0].message}")


def _why_no_table(grids: list[Grid], fields: Sequence[Field]) -> str:
    for grid in grids:
        if grid.problems:
            return f"Line {grid.problems[0].line}: {grid.problems[0].message}"
    if not any(grid.rows for grid in grids):
        return "The file or sheet is empty. Choose one with a header row and records below it."
    example = f", such as {', '.join(field.label for field in fields[:4])}" if fields else ""
    return (
        f"No header row was found in the first {HEADER_SEARCH_ROWS} rows. "
        f"Add a row above the records that names the columns{example}."
    )
