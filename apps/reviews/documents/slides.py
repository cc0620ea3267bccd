"""A document as PowerPoint. Text and tables can be edited; charts are pictures, since native ones have no log axes."""

import io
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from apps.core.blocks import Grid, Statement
from apps.core.charts import Chart
from apps.reviews.documents import layout
from apps.reviews.documents.document import TONES, Document, Progress, colour_of, text_of
from apps.reviews.documents.drawing import draw
from apps.reviews.documents.layout import GAP, HEIGHT, LEAD, NOTE, WIDTH, Slide

LEFT, TOP = 36, 90  # in points, as all lengths here
TITLE_ONLY = 5  # among the default layouts
Box = tuple[float, float, float, float]  # left, top, width and height
Lines = Sequence[tuple[Any, float]]  # each with the size of its type


def write(document: Document, progress: Progress) -> bytes:
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(960), Pt(540)
    deck.core_properties.title = text_of(document.title)[:255]
    deck.core_properties.last_modified_by = deck.core_properties.comments = ""
    cover = _page(deck, document, document.title, top=160, size=36)
    _text(cover, [(line, 16) for line in document.lines], (LEFT, 245, WIDTH, 215))
    slides = layout.slides_of(document)
    for done, slide in enumerate(slides):
        progress(done / len(slides))
        page = _page(deck, document, slide.title)
        _stack(page, slide)
        if slide.chart:
            _chart(page, slide.chart, LEFT + slide.width if slide.blocks else LEFT)
    deck.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _lengths(box: Box) -> list[Pt]:
    return [Pt(round(each)) for each in box]


def _page(deck: Any, document: Document, title: str, top: float = 22, size: int = 26) -> Any:
    page = deck.slides.add_slide(deck.slide_layouts[TITLE_ONLY])
    heading = page.shapes.title
    heading.left, heading.top, heading.width, heading.height = _lengths((LEFT, top, WIDTH, 62))
    _fill(heading.text_frame, [(title, size if len(title) * size < 1500 else 16)], bold=True)
    footer = (f"{document.marking}   |   " if document.marking else "") + str(len(deck.slides))
    _text(page, [(footer, 9)], (LEFT, TOP + HEIGHT + 6, WIDTH, 42), align=PP_ALIGN.CENTER)
    return page


def _stack(page: Any, slide: Slide) -> None:
    top, size = float(TOP), slide.size
    for block in slide.blocks:
        if above := layout.heading_height(block.title, size):
            _text(page, [(block.title, size * LEAD)], (LEFT, top, WIDTH, above - 1), bold=True)
        top, tall = top + above, layout.height(block, size, slide.width)
        if isinstance(block, Statement):
            _text(page, layout.paragraphs(block, size), (LEFT, top, slide.width, tall))
        else:
            _table(page, block, top, size)
            _note(page, block.note, LEFT, top + tall)
        top += tall + GAP


def _note(page: Any, note: str, left: float, bottom: float) -> None:
    if tall := layout.note_height(note, width := WIDTH + LEFT - left):
        _text(page, [(note, NOTE)], (left, bottom - tall + 1, width, tall - 1))


def _chart(page: Any, chart: Chart, left: float) -> None:
    width = WIDTH + LEFT - left
    tall = HEIGHT - layout.note_height(chart.note, width)
    picture = io.BytesIO(draw(chart, "png", (width / 86, tall / 86)))  # so that its 10-point type shows as 12
    shape = page.shapes.add_picture(picture, *_lengths((left, TOP, width, tall)))
    shape._element.nvPicPr.cNvPr.set("descr", text_of(chart.title))  # what a screen reader says
    _note(page, chart.note, left, TOP + HEIGHT)


def _text(page: Any, lines: Lines, box: Box, **style: Any) -> None:
    _fill(page.shapes.add_textbox(*_lengths(box)).text_frame, lines, **style)


def _fill(frame: Any, lines: Lines, align: Any = PP_ALIGN.LEFT, bold: bool = False) -> None:
    frame.word_wrap = True
    for index, (line, size) in enumerate(lines):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        paragraph.text, paragraph.alignment = text_of(line), align
        paragraph.space_before = Pt(layout.CELL_HEIGHT if index else 0)
        for run in paragraph.runs:
            run.font.size, run.font.bold = Pt(round(size)), bold or colour_of(line) != TONES["neutral"]
            run.font.color.rgb = RGBColor.from_string(colour_of(line).upper())


def _table(page: Any, grid: Grid, top: float, size: int) -> None:
    headed, shares = any(grid.headers), layout.column_shares(grid)
    if not (rows := layout.table_rows(grid)):
        return
    table = page.shapes.add_table(len(rows), len(shares), *_lengths((LEFT, top, WIDTH, 72))).table
    table.first_row = headed
    for column, share in zip(table.columns, shares, strict=True):
        column.width = int(Pt(WIDTH) * share)
    aligns = [PP_ALIGN.RIGHT if numeric and headed else PP_ALIGN.LEFT for _, numeric in grid.columns]
    for index, (row, values) in enumerate(zip(table.rows, rows, strict=True)):
        row.height = int(Pt(1) * layout.row_height(values, shares, size))
        is_header = headed and not index
        for cell, value, align in zip(row.cells, values, aligns, strict=True):
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
            cell.fill.fore_color.rgb = RGBColor.from_string(
                "D9E6F0" if is_header else "FFFFFF" if index % 2 else "F3F5F8"
            )
            _fill(cell.text_frame, [(value, size)], align, is_header)
