"""Cuts a document into slides. PowerPoint reflows nothing, so the room that text needs is worked out here."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace

from apps.core.blocks import Block, Facts, Grid, Statement
from apps.core.charts import Chart
from apps.core.status import Status
from apps.reviews.documents.document import Document, as_grid, text_of

TABLE_CHARACTERS = 132  # across a slide at 12 points, with room for wide letters
TABLE_LINES = 23.0
ROW_PADDING = 0.4  # in lines
TEXT_CHARACTERS, TEXT_LINES = 95, 15


@dataclass(frozen=True)
class Slide:
    title: str
    block: Block

    @property
    def blocks(self) -> list[Block]:
        return [self.block]


def wrapped(text: str, width: float) -> list[str]:
    return [line for part in text.splitlines() for line in textwrap.wrap(part, max(int(width), 1)) or [""]] or [""]


def column_shares(grid: Grid) -> list[float]:
    """Wide enough for each column's longest word, with the rest shared among those that hold sentences."""
    columns = [[text_of(row[index]) for row in grid.rows] for index in range(len(grid.headers))]
    wanted = []
    for header, cells in zip(grid.headers, columns, strict=True):
        word = max(map(len, " ".join([header, *cells]).split()), default=1)
        longest = max(map(len, cells), default=0)
        wanted.append(
            max(min(word, 24), min(len(header), 12), min(longest, 24) + max(min(longest, 160) - 24, 0) / 4) + 3
        )
    return [each / sum(wanted) for each in wanted]


def row_lines(row: list[str], shares: list[float]) -> float:
    widths = (share * TABLE_CHARACTERS - 2 for share in shares)
    return max(len(wrapped(text, width)) for text, width in zip(row, widths, strict=True)) + ROW_PADDING


def slides_of(document: Document) -> list[Slide]:
    slides = []
    for section in document.sections:
        for block in section.blocks:
            title = block.title or section.title
            parts = (
                [block]
                if isinstance(block, Chart)
                else list(_statements(block) if isinstance(block, Statement) else _tables(block))
            )
            for number, part in enumerate(parts, 1):
                slides.append(Slide(title + f" ({number} of {len(parts)})" * (len(parts) > 1), part))
    return slides


def _statements(block: Statement) -> Iterator[Block]:
    paragraphs = [
        block.text,
        *(text_of(each) for each in block.details),
        *(f"Warning: {each}" for each in block.warnings),
    ]
    page: list[str] = []
    status, used = block.status, 1.5 * bool(block.status)
    for paragraph in (piece for each in paragraphs for piece in _pieces(each, TEXT_CHARACTERS * (TEXT_LINES - 4))):
        needed = len(wrapped(paragraph, TEXT_CHARACTERS)) + 0.5
        if page and used + needed > TEXT_LINES:
            yield Statement(page[0], status, page[1:])
            page, status, used = [], None, 0
        page.append(paragraph)
        used += needed
    yield Statement(page[0] if page else "", status, page[1:])


def _pieces(text: str, most: float) -> list[str]:
    return [line for line in wrapped(text, most) if line]


def _tables(block: Facts | Grid) -> Iterator[Block]:
    grid = as_grid(block)
    shares = column_shares(grid)
    room = (
        TABLE_LINES
        - row_lines(list(grid.headers), shares)
        - len(wrapped(grid.note, TABLE_CHARACTERS)) * bool(grid.note)
    )
    page: list[list[object]] = []
    used = 0.0
    for row in (part for whole in grid.rows for part in _split(list(whole), shares, room)):
        needed = row_lines([text_of(cell) for cell in row], shares)
        if page and used + needed > room:
            yield replace(grid, title="", rows=page)
            page, used = [], 0
        page.append(row)
        used += needed
    yield replace(grid, title="", rows=page)


def _split(row: list[object], shares: list[float], room: float) -> Iterator[list[object]]:
    """A row too tall for a slide goes on in further rows."""
    if row_lines([text_of(cell) for cell in row], shares) <= room:
        yield row
        return
    cells = [wrapped(text_of(cell), share * TABLE_CHARACTERS - 2) for cell, share in zip(row, shares, strict=True)]
    step = max(int(room) - 3, 1)
    for start in range(0, max(map(len, cells)), step):
        texts = (" ".join(lines[start : start + step]) or " " for lines in cells)
        yield [cell if isinstance(cell, Status) else text for cell, text in zip(row, texts, strict=True)]
