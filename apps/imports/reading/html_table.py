"""HTML tables, which many web applications export under the name .xls."""

import re
from html.parser import HTMLParser

from .cells import Cell, Line, MergedCell, is_blank
from .limits import MAX_COLUMNS, check_table_size
from .structures import Grid, UnreadableFile


def read_html(text: str, encoding: str) -> Grid:
    """All tables as one, with rows numbered as a spreadsheet would number them."""
    parser = _TableParser()
    try:
        parser.feed(text)
        parser.close()
        whole = parser.open_tables <= 0
    except (AssertionError, ValueError):  # html.parser's answers to broken declarations and references
        whole = False
    if not whole:
        raise UnreadableFile("The HTML table in the file is damaged or cut short. Export it again.")
    return Grid(parser.rows, f"HTML table, {encoding}")


def _span(value: str | None) -> int:
    return max(1, int(value)) if value and re.fullmatch(r"[0-9]{1,7}", value) else 1


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Line] = []
        self.open_tables = 0
        self._line = 0
        self._cells: list[Cell] | None = None
        self._text: list[str] | None = None
        self._spans = (1, 1)
        self._merged: dict[int, tuple[int, Cell]] = {}  # column: last line covered, cell
        self._in_script = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open_tables += 1
        elif tag == "tr":
            self._end_row()
            self._start_row()
        elif tag in ("td", "th"):
            self._end_cell()
            if self._cells is None:
                self._start_row()
            attributes = dict(attrs)
            self._spans = (_span(attributes.get("rowspan")), _span(attributes.get("colspan")))
            self._text = []
        elif tag in ("br", "p", "div", "li") and self._text is not None:
            self._text.append("\n")
        elif tag in ("script", "style"):
            self._in_script = True

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag == "tr":
            self._end_row()
        elif tag == "table":
            self._end_row()
            self._merged.clear()
            self.open_tables -= 1
        elif tag in ("script", "style"):
            self._in_script = False

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._in_script:
            self._text.append(re.sub(r"\s+", " ", data))

    def _start_row(self) -> None:
        self._line += 1
        self._cells = []

    def _add_merged(self, cells: list[Cell]) -> None:
        while (above := self._merged.get(len(cells))) and above[0] >= self._line:
            cells.append(above[1])

    def _end_cell(self) -> None:
        if self._text is None or self._cells is None:
            return
        value = re.sub(r" *\n *", "\n", "".join(self._text).strip())
        height, width = self._spans
        self._add_merged(self._cells)
        for cell in [value] + [""] * (min(width, MAX_COLUMNS) - 1):
            if height > 1:
                self._merged[len(self._cells)] = (self._line + height - 1, MergedCell(cell) if cell else "")
            self._cells.append(cell)
        check_table_size(len(self.rows), len(self._cells))
        self._text = None

    def _end_row(self) -> None:
        self._end_cell()
        if self._cells is not None and not is_blank(self._cells):
            self._add_merged(self._cells)
            self.rows.append((self._line, self._cells))
        self._cells = None
