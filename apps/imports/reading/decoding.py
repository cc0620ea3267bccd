"""Bytes to text. Guessing garbles short files, so the order is fixed: mark, UTF-8, Windows-1252."""

import codecs
import re

from .structures import UnreadableFile

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19]")
# Western languages have no words made only of accented letters; Cyrillic or Japanese read as 1252 does.
OTHER_ALPHABET = re.compile(r"[\xc0-\xff]{5}")
SAVE_AS_UTF8 = 'Save it again as "CSV UTF-8" or as an Excel workbook (.xlsx).'


def decode(content: bytes) -> tuple[str, str]:
    """The text, with every line end made a line feed, and the name of its encoding."""
    try:
        text, encoding = _decode(content)
    except UnicodeDecodeError:
        raise UnreadableFile(
            f"The file is damaged, or its text is not in UTF-8, UTF-16 or Windows-1252. {SAVE_AS_UTF8}"
        ) from None
    # Old exporters pad the end with NUL or Ctrl-Z, and joined files keep a mark at each join.
    text = text.rstrip("\x00\x1a").replace("\ufeff", "").replace("\u200b", "")
    start = text[:4096]
    if len(CONTROL_CHARACTERS.findall(start)) > max(3, len(start) // 50):
        raise UnreadableFile(f"The file is not a spreadsheet or a table of text. {SAVE_AS_UTF8}")
    return text.replace("\r\n", "\n").replace("\r", "\n"), encoding


def _decode(content: bytes) -> tuple[str, str]:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return content.decode(encoding), encoding
    start = content[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return content.decode("utf-16-le" if odd > even else "utf-16-be"), "UTF-16"
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode(), "UTF-8"
    except UnicodeDecodeError:
        return _decode_by_line(content)


def _decode_by_line(content: bytes) -> tuple[str, str]:
    """Lines added by an older program must not garble the UTF-8 lines around them."""
    lines = []
    encoding = "Windows-1252"
    for number, raw in enumerate(content.splitlines(keepends=True), 1):
        try:
            line = raw.decode()
            if not raw.isascii():
                encoding = "UTF-8 and Windows-1252"
        except UnicodeDecodeError:
            line = raw.decode("cp1252")
            if OTHER_ALPHABET.search(line):
                raise UnreadableFile(
                    f"Line {number} of the file is not in UTF-8, UTF-16 or Windows-1252. {SAVE_AS_UTF8}"
                ) from None
        lines.append(line)
    return "".join(lines), encoding
