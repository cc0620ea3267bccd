"""A document as a workbook: a sheet for each section, and one with the data behind each chart."""

import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import xlsxwriter

from apps.core.blocks import Block, Figure, Statement
from apps.core.charts import Chart
from apps.reviews.documents.document import Document, Progress, as_grid, text_of

WIDEST = 70  # letters in a column
Row = tuple[Sequence[Any], bool]  # its cells, and whether it is a heading


def write(document: Document, progress: Progress) -> bytes:
    sheets: dict[str, list[Row]] = {"About": [([document.title], True), *(([line], False) for line in document.lines)]}
    charts: dict[str, list[Row]] = {}
    for section, block in document.walk(progress):
        rows = sheets.setdefault(section.title, [])
        if isinstance(block, Chart):
            name = f"Chart {len(charts) + 1}"
            charts[name] = list(_rows(block))
            rows += [([f"{block.title}: its data is on the sheet {name}."], False), ([], False)]
        else:
            rows += [*_rows(block), ([], False)]
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        for name, rows in (sheets | charts).items():
            _sheet(book, name, ([([document.marking], True)] if document.marking else []) + rows, document.marking)
    return buffer.getvalue()


def _rows(block: Block) -> Iterator[Row]:
    if block.title:
        yield [block.title], True
    if isinstance(block, Statement):
        yield from (([each], False) for each in (block.status, block.text, *block.details, *block.warnings) if each)
        return
    if isinstance(block, Chart):
        yield ["Series", block.x.title, block.y.title, "Lower", "Upper", "Point"], True
        for series in block.series:
            columns: list[Sequence[Any]] = [series.x, series.y, series.lower, series.upper, series.labels]
            yield from (
                ([series.name, *(each[n] if each else None for each in columns)], False) for n in range(len(series.x))
            )
        yield from (([mark.label, mark.x], False) for mark in block.marks)
    else:
        grid = as_grid(block)
        if any(grid.headers):
            yield grid.headers, True
        yield from ((row, False) for row in grid.rows)
    if block.note:
        yield [block.note], False


def _sheet(book: Any, name: str, rows: list[Row], marking: str) -> None:
    sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\]", "", name)[:31])
    style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
    sheet.set_header("&C" + marking[:120].replace("&", "&&"))  # Excel limits it; the first row has it whole
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for column in range(max(len(cells) for cells, _ in rows)):
        longest = max((len(text_of(cells[column])) for cells, _ in rows if len(cells) > max(column, 1)), default=WIDEST)
        sheet.set_column(column, column, min(max(longest, 9), WIDEST) + 3)
    for number, (cells, heading) in enumerate(rows):
        if len(cells) > 1 and (lines := max(len(textwrap.wrap(text_of(cell), WIDEST - 5)) for cell in cells)) > 1:
            sheet.set_row(number, min(15 * lines, 409))  # the most that Excel allows
        for column, cell in enumerate(cells):
            value = cell.value if isinstance(cell, Figure) and cell.value is not None else cell
            if isinstance(value, int | float) and not isinstance(value, bool):
                sheet.write_number(number, column, value, style(num_format=_number_format(value, text_of(cell))))
            elif (text := text_of(value)) != "–":
                sheet.write_string(number, column, text, style(bold=heading, text_wrap=len(cells) > 1))


def _number_format(value: float, text: str) -> str:
    """The cell holds the unrounded value, and shows as many places as the page does."""
    if not (shown := re.fullmatch(r"[+-]?[\d,]+(?:\.(\d+))?(%?)(?: .*)?", text)) or (value and abs(value) < 1e-3):
        return "General"
    return "#,##0" + (f".{'0' * len(shown[1])}" if shown[1] else "") + shown[2]
