"""Run as a script: a workbook on standard input, its pickled worksheets on standard output.

calamine is native code, so a panic or a failed allocation on a damaged file could end the interpreter.
In a process of its own, that costs one import and not the server.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

EXIT_PASSWORD = 3
EXIT_TOO_LARGE = 4


def read_worksheets(content: bytes, max_cells: int) -> list[tuple[str, bool, dict[int, list[Any]], Any]]:
    """For each worksheet: its name, whether it is hidden, its non-blank rows by index, its merged ranges."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    worksheets = []
    for metadata in workbook.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(metadata.name)
        last_row, last_column = sheet.end or (0, 0)
        if (last_row + 1) * (last_column + 1) > max_cells:
            sys.exit(EXIT_TOO_LARGE)
        rows = {
            index: [_plain(cell) for cell in row]
            for index, row in enumerate(sheet.to_python(skip_empty_area=False))
            if row.count("") < len(row)
        }
        hidden = metadata.visible != SheetVisibleEnum.Visible
        worksheets.append((metadata.name, hidden, rows, sheet.merged_cell_ranges or []))
    return worksheets


def _plain(cell: object) -> object:
    if isinstance(cell, str):
        return cell.replace("\u200b", "").replace("\ufeff", "").strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int) else cell


def main(max_cells: int, max_memory: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (max_memory, max_memory))
    try:
        pickle.dump(read_worksheets(sys.stdin.buffer.read(), max_cells), sys.stdout.buffer)
    except PasswordError:
        sys.exit(EXIT_PASSWORD)
    except MemoryError:
        sys.exit(EXIT_TOO_LARGE)
    except CalamineError as error:
        sys.exit(EXIT_TOO_LARGE if "limit exceeded" in str(error) else str(error))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
