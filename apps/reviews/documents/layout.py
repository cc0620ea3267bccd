"""Cuts a document into slides. PowerPoint reflows nothing, so the room for text is worked out here, in points."""

import itertools
import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from apps.core.blocks import Facts, Grid, Statement
from apps.core.charts import Chart
from apps.core.status import Status
from apps.reviews.documents.document import Document, Section, as_grid, text_of

WIDTH, HEIGHT = 888, 400  # of a slide's body
BESIDE = 290  # the width of text that stands beside a chart
SIZES = (18, 16, 14, 12)  # a slide takes the largest at which it fits
SHARED = 14  # blocks share a slide only if they fit at this size
LEAD = 1.2  # a statement's first paragraph and a subheading, against other text
NOTE = 11
LETTER, LINE = 0.57, 1.25  # of the size; the letter is a wide one
BOLD = 1.25  # how much wider the letters of a header or a status are
CELL_WIDTH, CELL_HEIGHT = 15, 8  # what margins take
GAP = 14

Text = Statement | Grid


class Header(str):
    """A cell of a table's first row."""


@dataclass(frozen=True)
class Slide:
    title: str
    blocks: Sequence[Text] = ()  # from the top down; any title is a subheading
    chart: Chart | None = None  # alone, or to their right
    largest: int = SIZES[0]  # the parts of a long table keep to one size

    @property
    def width(self) -> int:
        return BESIDE if self.chart else WIDTH

    def fits(self, size: int) -> bool:
        needed = (heading_height(each.title, size) + height(each, size, self.width) + GAP for each in self.blocks)
        return sum(needed) - GAP <= HEIGHT

    @property
    def size(self) -> int:
        return next((size for size in SIZES if size <= self.largest and self.fits(size)), SIZES[-1])


def wrapped(text: str, size: float, width: float) -> list[str]:
    letters = max(int(width / (size * LETTER)), 1)
    return [line for part in text.splitlines() for line in textwrap.wrap(part, letters) or [""]] or [""]


def text_height(text: str, size: float, width: float) -> float:
    return len(wrapped(text, size, width - CELL_WIDTH)) * size * LINE + CELL_HEIGHT


def heading_height(title: str, size: int) -> float:
    return text_height(title, size * LEAD, WIDTH) if title else 0


def note_height(note: str, width: float) -> float:
    return text_height(note, NOTE, width) if note else 0


def paragraphs(block: Statement, size: int) -> list[tuple[object, float]]:
    """Each with the size of its type."""
    rest = (*block.details, *(f"Warning: {each}" for each in block.warnings))
    every = [(block.status, size), (block.text, size * LEAD), *((each, size) for each in rest)]
    return [(text, points) for text, points in every if text]


def column_shares(grid: Grid) -> list[float]:
    """Wide enough for each column's longest word, with the rest shared among those that hold sentences."""
    wanted = []
    for index, header in enumerate(grid.headers):
        cells = [(text_of(row[index]), _weight(row[index])) for row in grid.rows]
        word = max(_longest_word(text) * weight for text, weight in [(header, BOLD), *cells])
        longest = max((len(text) * weight for text, weight in cells), default=0)
        wanted.append(
            max(min(word, 24), min(len(header), 12), min(longest, 24) + max(min(longest, 160) - 24, 0) / 4) + 3
        )
    if not any(grid.headers):  # a value belongs near its label
        wanted[-1] = max(wanted[-1], 1.3 * wanted[0])
    return [each / sum(wanted) for each in wanted]


def _weight(cell: object) -> float:
    return BOLD if isinstance(cell, Status | Header) else 1


def _longest_word(text: str) -> int:
    return max(map(len, text.split()), default=0)


def table_rows(grid: Grid) -> list[Sequence[object]]:
    if grid.rows and any(grid.headers):
        return [list(map(Header, grid.headers)), *grid.rows]
    return list(grid.rows)


def row_height(row: Sequence[object], shares: list[float], size: int) -> float:
    lines = (_cell_lines(cell, share, size) for cell, share in zip(row, shares, strict=True))
    return max(map(len, lines)) * size * LINE + CELL_HEIGHT


def _cell_lines(cell: object, share: float, size: int) -> list[str]:
    return wrapped(text_of(cell), size * _weight(cell), share * WIDTH - CELL_WIDTH)


def height(block: Text, size: int, width: float) -> float:
    if isinstance(block, Statement):
        return sum(text_height(text_of(text), points, width) for text, points in paragraphs(block, size))
    shares, rows = column_shares(block), table_rows(block)
    if size > SIZES[-1] and any(_breaks_a_word(row, shares, size) for row in rows):
        return math.inf
    return sum(row_height(row, shares, size) for row in rows) + note_height(block.note, WIDTH)


def _breaks_a_word(row: Sequence[object], shares: list[float], size: float) -> bool:
    """With half a letter to spare, for a word of capitals."""
    return any(
        (_longest_word(text_of(cell)) + 0.5) * _weight(cell) * size * LETTER > share * WIDTH - CELL_WIDTH
        for cell, share in zip(row, shares, strict=True)
    )


def slides_of(document: Document) -> list[Slide]:
    return [slide for section in document.sections for slide in _section_slides(section)]


def _section_slides(section: Section) -> list[Slide]:
    slides: list[Slide] = []
    last: Slide | None = None  # the slide that may take more
    for block, following in itertools.pairwise([*section.blocks, None]):
        assert block is not None
        if isinstance(block, Chart):
            if last and _is_verdict(last.blocks) and (beside := replace(last, chart=block)).fits(SIZES[-1]):
                slides[-1] = beside
            else:
                slides.append(Slide(block.title, chart=block))
            last = None
            continue
        text = as_grid(block) if isinstance(block, Facts) else block
        waits_for_chart = isinstance(text, Statement) and isinstance(following, Chart)
        if last and not waits_for_chart and (fuller := replace(last, blocks=[*last.blocks, text])).fits(SHARED):
            slides[-1] = last = fuller
            continue
        title, parts = text.title or section.title, _pages(replace(text, title=""))
        if len(parts) == 1:
            slides.append(last := Slide(title, parts))
        else:
            size, last = min(Slide(title, [part]).size for part in parts), None
            slides += [Slide(f"{title} ({n} of {len(parts)})", [part], largest=size) for n, part in enumerate(parts, 1)]
    return slides


def _is_verdict(blocks: Sequence[Text]) -> bool:
    return len(blocks) == 1 and isinstance(blocks[0], Statement)


def _pages(block: Text) -> Sequence[Text]:
    if isinstance(block, Statement):
        return [block] if height(block, SHARED, WIDTH) <= HEIGHT else list(_statements(block))
    return _tables(block)


def _statements(block: Statement) -> Iterator[Statement]:
    """Long prose goes on over further slides, with no paragraph leading."""
    page = Statement("", block.status)
    for text, _ in paragraphs(replace(block, status=None), SHARED):
        for piece in filter(None, wrapped(text_of(text), SHARED, 12 * WIDTH)):
            if height(fuller := replace(page, details=[*page.details, piece]), SHARED, WIDTH) > HEIGHT:
                yield page
                fuller = Statement("", details=[piece])
            page = fuller
    yield page


def _tables(grid: Grid) -> list[Grid]:
    size, shares = SIZES[-1], column_shares(grid)
    room = HEIGHT - row_height(list(map(Header, grid.headers)), shares, size) - note_height(grid.note, WIDTH)
    waiting = [part for whole in grid.rows for part in _split(whole, shares, room)]
    pages: list[Grid] = []
    while waiting or not pages:
        heights = itertools.accumulate(row_height(row, shares, size) for row in waiting)
        count = len(list(itertools.takewhile(lambda used: used <= room, heights))) or 1
        if count < len(waiting) < 2 * count:  # the last two slides share what is left
            count = math.ceil(len(waiting) / 2)
        # A page's columns are shared out by its own rows, which may then need more room.
        while count > 1 and height(replace(grid, rows=waiting[:count]), size, WIDTH) > HEIGHT:
            count -= 1
        pages.append(replace(grid, rows=waiting[:count]))
        del waiting[:count]
    return pages


def _split(row: Sequence[object], shares: list[float], room: float) -> Iterator[Sequence[object]]:
    """A row too tall for a slide goes on in further rows."""
    size = SIZES[-1]
    if row_height(row, shares, size) <= room:
        yield row
        return
    cells = [_cell_lines(cell, share, size) for cell, share in zip(row, shares, strict=True)]
    step = max(int(room / (size * LINE)) - 3, 1)
    for start in range(0, max(map(len, cells)), step):
        texts = (" ".join(lines[start : start + step]) or " " for lines in cells)
        yield [cell if isinstance(cell, Status) else text for cell, text in zip(row, texts, strict=True)]
