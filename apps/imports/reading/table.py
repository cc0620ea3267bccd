"""Cut the records out of a grid: below the header, without repeated headers, footers or totals."""

import re

from .cells import Cell, Line, cell_text, filled, quoted
from .header import column_names, continues_header, is_value, join_header
from .limits import check_table_size
from .mapping import Vocabulary
from .structures import Grid, LineProblem, Sheet
from .totals import split_totals

FOOTER = re.compile(
    r"(notes?|source|legend) ?:.*"
    r"|(report )?(generated|exported|printed|prepared|created)(:| on | by | at | from | \d).*"
    r"|page \d+( of \d+)?|\(?\d+ (rows?|records?|row\(s\))( \w+)?\)?\.?|\W*end of (report|file|data)\W*"
    r"|unclassified(//.*)?|cui|for official use only|distribution statement.*|[#*]+ .*",
    re.IGNORECASE | re.DOTALL,
)
RULE = re.compile(r"[-=_+:`]{3,}|-")


def cut_table(grid: Grid, header_index: int, vocabulary: Vocabulary) -> Sheet:
    header_line, header = grid.rows[header_index]
    titles, body = grid.rows[:header_index], grid.rows[header_index + 1 :]
    headers = [header]
    if body and body[0][0] == header_line + 1 and continues_header(body[0][1]):
        headers.append(body.pop(0)[1])
        header = join_header(*headers)

    problems = [problem for problem in grid.problems if problem.line and problem.line > header_line]
    body, skipped = _drop_page_furniture(body, headers, titles)
    if grid.delimiter:
        body, overflowing = _drop_overflowing(body, len(header))
        problems += overflowing
        width = len(header)
    else:
        width = max([len(header), *(len(cells) for _, cells in body)])
    check_table_size(len(body), width)
    for cells in [header, *(cells for _, cells in body if len(cells) != width)]:
        cells[:] = cells[:width] + [""] * (width - len(cells))
    if body:
        problems += _records_above(titles, body[0][1], vocabulary)

    used = [index for index in range(width) if header[index] != "" or any(row[index] != "" for _, row in body)]
    if len(used) < width:
        body = [(line, [cells[index] for index in used]) for line, cells in body]
    records, totals, doubtful = split_totals(body)
    return Sheet(
        name=grid.name,
        sheet_names=[],
        description=grid.description,
        header_line=header_line,
        columns=column_names(header, used),
        rows=records,
        skipped=sorted(skipped + totals),
        problems=problems + doubtful,
        delimiter=grid.delimiter,
    )


def _drop_page_furniture(
    body: list[Line], headers: list[list[Cell]], titles: list[Line]
) -> tuple[list[Line], list[tuple[int, str]]]:
    """Remove what a paged report repeats or adds between its records."""
    repeats = {_words(cells): "Repeated header" for cells in headers}
    openings = {words[0] for words in repeats}
    has_columns = len(filled(headers[0])) > 1
    title_words = {_words(cells) for _, cells in titles}
    kept, skipped = [], []
    for line, cells in body:
        reason = None
        first = cell_text(cells[0] or filled(cells)[0])
        if first.casefold() in openings:
            reason = repeats.get(_words(cells))
        elif RULE.fullmatch(first) and all(RULE.fullmatch(cell_text(cell)) for cell in filled(cells)):
            reason = "Ruled line"
        if not reason and has_columns and len(cells) - cells.count("") == 1:
            if _words(cells) in title_words:
                reason = "Repeated title"
            elif cells[0] != "" and FOOTER.fullmatch(first):
                reason = "Note or footer"
        if reason:
            skipped.append((line, reason))
        else:
            kept.append((line, cells))
    return kept, skipped


def _words(cells: list[Cell]) -> tuple[str, ...]:
    return tuple(cell_text(cell).casefold() for cell in filled(cells))


def _drop_overflowing(body: list[Line], width: int) -> tuple[list[Line], list[LineProblem]]:
    """Remove rows in which an unquoted delimiter may have pushed values into the wrong columns."""
    # Where the last column can be blank, a shift pushes only a blank past the end.
    blank_counts = any(len(cells) == width and cells[-1] == "" for _, cells in body)
    kept, problems = [], []
    for line, cells in body:
        if len(cells) > width and (blank_counts or any(cells[width:])):
            message = (
                f"The row has {len(cells)} cells, ending with {quoted(filled(cells)[-1])}, "
                f"but the header has {width}. Put quotation marks around any value that holds the "
                "separator, or remove the extra cells."
            )
            problems.append(LineProblem(line, "", message))
        else:
            kept.append((line, cells))
    return kept, problems


def _records_above(titles: list[Line], record: list[Cell], vocabulary: Vocabulary) -> list[LineProblem]:
    """Sorting a sheet can move its header down among the records, which must not pass for titles."""
    shape = [is_value(cell) for cell in record]
    return [
        LineProblem(
            line,
            "",
            f"The row with {quoted(filled(cells)[0])} looks like a record but is above the header. "
            "Move it below the header, or delete it.",
        )
        for line, cells in titles
        if any(shape)
        and [is_value(cell) for cell in cells] == shape
        and len(filled(cells)) >= max(3, len(record) - 2)
        and not cell_text(cells[0]).endswith(":")
        and not vocabulary.count([cell_text(cells[0])])
    ]
