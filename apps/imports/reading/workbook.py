"""XLSX, XLSB, XLS and ODS workbooks."""

import io
import pickle
import subprocess
import sys
import zipfile
import zlib
from bisect import bisect_right
from typing import Any
from xml.etree.ElementTree import ParseError

from . import limits, workbook_process
from .cells import Cell, MergedCell, is_blank
from .error_cells import ods_errors, xls_errors
from .structures import Grid, UnreadableFile
from .xlsx_cells import Corrections, corrections_by_sheet

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"
ARCHIVE_KINDS = {
    "xl/workbook.xml": "Excel workbook",
    "xl/workbook.bin": "Excel binary workbook",
    "content.xml": "OpenDocument spreadsheet",
}
ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    LookupError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
DAMAGED = (
    "The file is damaged or is not a workbook. Open it in your spreadsheet program and save it again as .xlsx or CSV."
)
TOO_LARGE = (
    "A sheet of the workbook is too large, or has a stray cell far from its table. "
    "Copy the table to a new workbook, or save it as CSV."
)

Range = tuple[tuple[int, int], tuple[int, int]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, OLE_MARK))


def read_workbook(content: bytes) -> list[Grid]:
    if content.startswith(ZIP_MARK):
        kind, corrections = _inspect(content)
        worksheets = _run_calamine(content)
    else:
        worksheets = _run_calamine(content)  # first, as it bounds the size and tells of a password
        kind, corrections = "Excel 97-2003 workbook", _xls_errors(content)
    grids = []
    for name, hidden, rows, merged in worksheets:
        _correct(rows, corrections.get(name, {}))
        _fill_merged(rows, merged)
        lines = [(index + 1, rows[index]) for index in sorted(rows) if not is_blank(rows[index])]
        grids.append(Grid(lines, kind, name=name, hidden=hidden))
    return grids


def _inspect(content: bytes) -> tuple[str, dict[str, Corrections]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
            names = set(archive.namelist())
            part = next((part for part in ARCHIVE_KINDS if part in names), None)
            if part is None:
                raise UnreadableFile(
                    "The file is a ZIP archive or a document, not a workbook. "
                    "Unpack it, or save the table as .xlsx or CSV."
                )
            if archive.testzip():
                raise UnreadableFile(DAMAGED)
            if part == "content.xml":
                return ARCHIVE_KINDS[part], ods_errors(archive.read(part))
            return ARCHIVE_KINDS[part], corrections_by_sheet(archive) if part == "xl/workbook.xml" else {}
    except ARCHIVE_ERRORS:
        raise UnreadableFile(DAMAGED) from None


def _xls_errors(content: bytes) -> dict[str, Corrections]:
    try:
        return xls_errors(content)
    except Exception:  # xlrd raises whatever the damage leads to
        raise UnreadableFile(DAMAGED) from None


def _run_calamine(content: bytes) -> Any:
    bounds = [str(limits.MAX_CELLS), str(limits.MAX_WORKBOOK_MEMORY_BYTES)]
    try:
        process = subprocess.run(
            [sys.executable, "-P", workbook_process.__file__, *bounds],
            input=content,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise UnreadableFile(TOO_LARGE) from None
    if process.returncode == workbook_process.EXIT_PASSWORD:
        raise UnreadableFile("The workbook is protected by a password. Save a copy without one.")
    if process.returncode == workbook_process.EXIT_TOO_LARGE or b"memory allocation" in process.stderr:
        raise UnreadableFile(TOO_LARGE)
    if process.returncode:
        raise UnreadableFile(DAMAGED)
    return pickle.loads(process.stdout)


def _correct(rows: dict[int, list[Cell]], corrections: Corrections) -> None:
    for (row, column), cell in corrections.items():
        limits.check_table_size(len(rows), column + 1)
        cells = rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = cell


def _fill_merged(rows: dict[int, list[Cell]], merged: list[Range]) -> None:
    """Carry a merged value down. Across, it stays in its first column, where its header is."""
    indexes = sorted(rows)
    for (top, column), (bottom, _) in merged:
        first = rows.get(top, [])
        if column < len(first) and first[column] != "" and not isinstance(first[column], MergedCell):
            for index in indexes[bisect_right(indexes, top) : bisect_right(indexes, bottom)]:
                if column < len(rows[index]):
                    rows[index][column] = MergedCell(first[column])
