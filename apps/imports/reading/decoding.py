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
NON_ASCII_RUN = re.compile(rb"[\x80-\xff]{5,}")
WORD = re.compile(rb"[A-Za-z\x80-\x9f\xa1-\xff]{4,}")
# Accented letters and punctuation in UTF-8, whose bytes spell nothing likely in Windows-1252.
COMMON_UTF8 = re.compile(rb"([\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf])")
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
    """Text added by an older program must not garble the UTF-8 text around it."""
    lines = []
    mixed = False
    for number, raw in enumerate(content.splitlines(keepends=True), 1):
        try:
            lines.append(raw.decode())
            mixed |= not raw.isascii()
        except UnicodeDecodeError:
            pieces = COMMON_UTF8.split(raw)
            text = b"".join(pieces[::2])
            if any(map(_is_another_alphabet, NON_ASCII_RUN.findall(text) + WORD.findall(text))):
                raise UnreadableFile(
                    f"Line {number} of the file is not in UTF-8, UTF-16 or Windows-1252. {SAVE_AS_UTF8}"
                ) from None
            lines += [piece.decode("utf-8" if index % 2 else "cp1252") for index, piece in enumerate(pieces)]
            mixed |= len(pieces) > 1
    return "".join(lines), "UTF-8 and Windows-1252" if mixed else "Windows-1252"


def _is_another_alphabet(word: bytes) -> bool:
    odd = [byte for byte in word if byte > 127]
    return len(set(odd)) > 3 and len(odd) > 0.65 * len(word)
