"""A document as PowerPoint. Text and tables can be edited; charts are pictures, since native ones have no log axes."""

import io
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from apps.core.blocks import Grid, Statement
from apps.core.charts import Chart
from apps.reviews.documents.document import TONES, Document, Progress, colour_of, text_of
from apps.reviews.documents.drawing import draw
from apps.reviews.documents.layout import TABLE_CHARACTERS, column_shares, row_lines, slides_of, wrapped

WIDTH, HEIGHT, LEFT, BODY, TOP, BOTTOM = 13.333, 7.5, 0.5, 12.333, 1.25, 6.8  # inches
LINE = 0.225  # of table text
TITLE_ONLY = 5  # among the default layouts


def write(document: Document, progress: Progress) -> bytes:
    deck = Presentation()
    deck.slide_width, deck.slide_height = Inches(WIDTH), Inches(HEIGHT)
    deck.core_properties.title = text_of(document.title)[:255]
    deck.core_properties.last_modified_by = deck.core_properties.comments = ""
    _text(_slide(deck, document, document.title, top=2.2, size=36), document.lines, 3.4, 3, 18)
    slides = slides_of(document)
    for done, each in enumerate(slides):
        progress(done / len(slides))
        slide, block = _slide(deck, document, each.title), each.block
        if isinstance(block, Statement):
            _text(slide, [*[block.status] * bool(block.status), block.text, *block.details], TOP, BOTTOM - TOP, 18)
            continue
        note_height = LINE * len(wrapped(block.note, TABLE_CHARACTERS)) * bool(block.note)
        if isinstance(block, Chart):
            height = BOTTOM - TOP - note_height - 0.1
            picture = io.BytesIO(draw(block, "png", (BODY * 0.8, height * 0.8)))
            shape = slide.shapes.add_picture(picture, Inches(LEFT), Inches(TOP), Inches(BODY), Inches(height))
            shape._element.nvPicPr.cNvPr.set("descr", text_of(each.title))  # what a screen reader says
        elif isinstance(block, Grid) and block.rows:
            _table(slide, block)
        if block.note:
            _text(slide, [block.note], BOTTOM - note_height, note_height, 11)
    deck.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _slide(deck: Any, document: Document, title: str, top: float = 0.3, size: int = 26) -> Any:
    slide = deck.slides.add_slide(deck.slide_layouts[TITLE_ONLY])
    heading = slide.shapes.title
    heading.left, heading.top, heading.width, heading.height = map(Inches, (LEFT, top, BODY, 0.85))
    _fill(heading.text_frame, [title], size if len(title) * size < 1800 else 16, bold=True)
    footer = f"{document.marking}   |   " * bool(document.marking) + str(len(deck.slides))
    _text(slide, [footer], BOTTOM + 0.15, 0.5, 9, PP_ALIGN.CENTER)
    return slide


def _text(slide: Any, lines: Sequence[Any], top: float, height: float, size: int, align: Any = PP_ALIGN.LEFT) -> None:
    box = slide.shapes.add_textbox(*map(Inches, (LEFT, top, BODY, height)))
    _fill(box.text_frame, lines, size, align)


def _fill(frame: Any, lines: Sequence[Any], size: int, align: Any = PP_ALIGN.LEFT, bold: bool = False) -> None:
    frame.word_wrap = True
    for index, line in enumerate(lines):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        paragraph.text, paragraph.alignment, paragraph.space_before = text_of(line), align, Pt(size / 2 * bool(index))
        for run in paragraph.runs:
            run.font.size, run.font.bold = Pt(size), bold or colour_of(line) != TONES["neutral"]
            run.font.color.rgb = RGBColor.from_string(colour_of(line).upper())


def _table(slide: Any, grid: Grid) -> None:
    headed, shares = any(grid.headers), column_shares(grid)
    rows = [*[grid.headers] * headed, *grid.rows]
    table = slide.shapes.add_table(len(rows), len(shares), *map(Inches, (LEFT, TOP, BODY, 1))).table
    table.first_row = headed
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Inches(BODY * share)
    aligns = [PP_ALIGN.RIGHT if numeric and headed else PP_ALIGN.LEFT for _, numeric in grid.columns]
    for index, (row, values) in enumerate(zip(table.rows, rows, strict=True)):
        row.height = Inches(LINE * row_lines([text_of(value) for value in values], shares))
        is_header = headed and not index
        for cell, value, align in zip(row.cells, values, aligns, strict=True):
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
            cell.fill.fore_color.rgb = RGBColor.from_string(
                "D9E6F0" if is_header else "FFFFFF" if index % 2 else "F3F5F8"
            )
            _fill(cell.text_frame, [value], 12, align, is_header)
