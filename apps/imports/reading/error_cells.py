"""The error cells of XLS and ODS files, which calamine gives as blank."""

import io
from xml.etree.ElementTree import iterparse

import xlrd

from .cells import ErrorCell
from .xlsx_cells import Corrections

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def xls_errors(content: bytes) -> dict[str, Corrections]:
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: {
            (row, column): ErrorCell(xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR!"))
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }


def ods_errors(xml: bytes) -> dict[str, Corrections]:
    """Of a run of repeated errors only the first is given, which is enough to refuse the file."""
    found: dict[str, Corrections] = {}
    errors: Corrections = {}
    row = 0
    for _, element in iterparse(io.BytesIO(xml)) if b'value-type="error"' in xml else ():
        if element.tag == f"{TABLE}table-row":
            column = 0
            for cell in element:
                if any(name.endswith("value-type") and value == "error" for name, value in cell.items()):
                    errors[row, column] = ErrorCell("".join(cell.itertext()).strip() or "#ERROR!")
                column += int(cell.get(f"{TABLE}number-columns-repeated", 1))
            row += int(element.get(f"{TABLE}number-rows-repeated", 1))
            element.clear()
        elif element.tag == f"{TABLE}table":
            found[element.get(f"{TABLE}name", "")], errors, row = errors, {}, 0
    return found
