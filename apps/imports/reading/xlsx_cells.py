"""What calamine drops from an XLSX file: error cells, uncalculated formulas and zeros added by a format."""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from .cells import Cell, ErrorCell

Corrections = dict[tuple[int, int], Cell]  # by row and column, counted from 0

ERROR_TYPE = re.compile(rb"""t=["']e["']""")
FORMULA_WITHOUT_VALUE = re.compile(rb"f(?:>|\s[^<>]*/>|/>)\s*(?:</(?:\w+:)?c>|<(?:\w+:)?v\s*(?:/>|></))")
FORMULA_WITH_RESULT = re.compile(rb"</f><v>(?!0?<)")
RECALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]+)")
# Programs that write workbooks take any text that starts with "=" for a formula.
PLAIN_WORDS = re.compile(r"[^\W\d]+ [\w ,.;'-]+")
ZERO_PADDING = re.compile(r"0{2,30}")


def corrections_by_sheet(archive: ZipFile) -> dict[str, Corrections]:
    paddings = _paddings(archive)
    recalculates = RECALCULATE_ON_OPENING.search(archive.read("xl/workbook.xml")) is not None
    corrections = {}
    for name, path in _worksheets(archive):
        xml = archive.read(path)
        # XlsxWriter stores 0 for each formula and leaves the real results to whoever opens the file.
        if recalculates and not FORMULA_WITH_RESULT.search(xml):
            xml = xml.replace(b"</f><v>0</v>", b"</f><v/>")
        corrections[name] = _corrections(xml, paddings)
    return corrections


def _worksheets(archive: ZipFile) -> Iterator[tuple[str, str]]:
    relations = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    paths = {name.lower(): name for name in archive.namelist()}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(relation):
            path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
            yield sheet.get("name", ""), paths[path.lower()]


def _paddings(archive: ZipFile) -> dict[str, int]:
    """The number of digits of each style whose format, such as 0000, shows leading zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    digits = {
        number_format.get("numFmtId"): len(code)
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
        if ZERO_PADDING.fullmatch(code := number_format.get("formatCode", ""))
    }
    return {
        str(index): digits[style.get("numFmtId")]
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in digits
    }


def _corrections(xml: bytes, paddings: dict[str, int]) -> Corrections:
    # Parsing is many times slower than searching, and most sheets need nothing.
    if not _needs_parsing(xml, paddings):
        return {}
    corrections: Corrections = {}
    row = -1
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row = int(element.get("r", row + 2)) - 1
        column = -1
        for cell in element:
            column += 1
            if reference := REFERENCE.fullmatch(cell.get("r", "")):
                row, column = int(reference[2]) - 1, _column_index(reference[1])
            if (value := _correction(cell, paddings)) is not None:
                corrections[row, column] = value
        element.clear()
    return corrections


def _needs_parsing(xml: bytes, paddings: dict[str, int]) -> bool:
    padded = any(f' s="{style}"'.encode() in xml for style in paddings)
    return padded or bool(ERROR_TYPE.search(xml) or FORMULA_WITHOUT_VALUE.search(xml))


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _correction(cell: Element, paddings: dict[str, int]) -> Cell | None:
    namespace = cell.tag.removesuffix("c")
    kind = cell.get("t", "n")
    value, formula = cell.findtext(namespace + "v"), cell.findtext(namespace + "f")
    if kind == "e":
        return ErrorCell(value or "#N/A")
    if formula is not None and not value and kind == "n":
        return f"={formula}" if PLAIN_WORDS.fullmatch(formula) else ErrorCell(f"={formula}")
    if kind == "n" and value and value.isdecimal() and (digits := paddings.get(cell.get("s", ""))):
        return value.zfill(digits)
    return None
