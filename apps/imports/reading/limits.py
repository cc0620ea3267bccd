"""How large a file may be."""

from .structures import UnreadableFile

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 1000 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 60_000_000
MAX_WORKBOOK_MEMORY_BYTES = 4000 * MEGABYTE
MAX_WORKBOOK_SECONDS = 300
HEADER_SEARCH_ROWS = 100


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableFile(f"The file is larger than {MAX_FILE_BYTES // MEGABYTE} MB. Split it into smaller files.")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE:,} MB. "
            "Save the sheet that you need as CSV."
        )


def check_table_size(rows: int, columns: int = 1) -> None:
    if rows > MAX_ROWS:
        raise UnreadableFile(f"The file has more than {MAX_ROWS:,} rows. Split it into smaller files.")
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise UnreadableFile(
            f"The table has more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
            "Delete the columns that you do not need."
        )
