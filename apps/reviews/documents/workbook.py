"""A document as a workbook: a sheet for each section, and one with the data behind each chart."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter

from apps.core.blocks import Block, Figure, Statement
from apps.core.charts import Chart
from apps.reviews.documents.document import Document, Progress, as_grid, text_of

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
            _sheet(book, name, [([document.marking], True)] * bool(document.marking) + rows, document.marking)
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
        yield from [(grid.headers, True)] * any(grid.headers)
        yield from ((row, False) for row in grid.rows)
    if block.note:
        yield [block.note], False


def _sheet(book: Any, name: str, rows: list[Row], marking: str) -> None:
    sheet, bold = book.add_worksheet(re.sub(r"[\[\]:*?/\\]", "", name)[:31]), book.add_format({"bold": True})
    sheet.set_header("&C" + marking[:120].replace("&", "&&"))  # Excel limits it; the first row has it whole
    sheet.set_column(0, 0, 44)
    sheet.set_column(1, 12, 20)
    for number, (cells, heading) in enumerate(rows):
        for column, cell in enumerate(cells):
            value = cell.value if isinstance(cell, Figure) and cell.value is not None else cell
            if isinstance(value, int | float) and not isinstance(value, bool):
                sheet.write_number(number, column, value)
            elif (text := text_of(value)) != "–":
                sheet.write_string(number, column, text, bold if heading else None)
