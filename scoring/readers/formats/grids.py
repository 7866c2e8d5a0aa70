"""Spreadsheets, CSV and HTML as grids of cells."""

import csv
import datetime as dt
import io
import re
from decimal import Decimal
from itertools import islice

import lxml.html
from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

from scoring.readers.layout.bank import is_bank_statement
from scoring.readers.layout.sheet import Cell, Row, Sheet, line_code, tidy
from scoring.readers.limits import MAX_CELLS
from scoring.readers.part import Unreadable

_SAMPLE_ROWS = 400
_MAX_SPAN = 200


def workbook_sheets(content: bytes) -> list[Sheet]:
    """XLSX, XLS or ODS. Hidden sheets are not what the sender saw, so they are left out."""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        raise Unreadable("password") from None
    sheets, cells = [], 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_index(index)
            cells += sheet.height * sheet.width
            _check_size(cells)
            sheets.append(Sheet(about.name, [list(map(_cell, row)) for row in sheet.to_python()]))
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Fifteen digits are all that a spreadsheet shows; the rest is binary noise.
        return Decimal(f"{round(value, 8):.15g}")
    return value.strftime("%d.%m.%Y") if isinstance(value, dt.date) else tidy(str(value))


def _check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Unreadable("too_many_cells")


def delimited_sheet(text: str) -> Sheet | None:
    """None where no separator sets the line codes apart."""
    # Before its amounts are taken for codes, or its commas are found ragged.
    if is_bank_statement(io.StringIO(text, newline=None)):
        raise Unreadable("bank_statement")

    def codes_found(delimiter: str) -> int:
        rows = islice(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter), _SAMPLE_ROWS)
        try:
            return sum(len(row) > 1 and any(line_code(cell.strip()) for cell in row) for row in rows)
        except csv.Error:
            return 0

    delimiter = max("\t;|,", key=codes_found)
    if not codes_found(delimiter):
        return None
    _check_size(text.count(delimiter) + text.count("\n"))
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = [[tidy(re.sub(r'^="(.*)"$', r"\1", cell)) for cell in row] for row in reader]
    coded = [row for row in rows if any(map(line_code, row))]
    widths = {len(row) for row in coded[:-1]}
    if not text.endswith(("\n", "\r")) and rows[-1] in coded[1:] and len(rows[-1]) < min(widths):
        raise Unreadable("damaged")  # cut off in the middle of a row, perhaps of a number
    if delimiter == "," and len({len(row) for row in coded}) > 1:
        raise Unreadable("ragged_commas")
    return Sheet("", rows)


def html_sheet(text: str) -> Sheet:
    parser = lxml.html.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    if text.lower().count("<table") > text.lower().count("</table"):
        raise Unreadable("damaged")
    page = lxml.html.document_fromstring(text.encode(), parser=parser)
    for element in page.iter("br", "p", "div"):
        element.tail = f" {element.tail or ''}"
    rows: list[Row] = []
    covered_until: dict[int, int] = {}  # column -> the first row that a cell from above no longer spans
    cells = 0
    for element in page.iter("tr", "p", "div", "caption", "h1", "h2", "h3", "h4"):
        if element.find(".//tr") is not None:
            continue
        if element.tag != "tr":
            if not element.xpath("ancestor::tr[1][not(.//tr)]"):
                rows.append([tidy(str(element.xpath("string()")))])
            continue
        row: Row = []
        for cell in element.iterchildren("td", "th"):
            while covered_until.get(len(row), 0) > len(rows):
                row.append("")
            width, height = (_span(cell.get(name, "")) for name in ("colspan", "rowspan"))
            covered_until |= dict.fromkeys(range(len(row), len(row) + width), len(rows) + height)
            row += [tidy(str(cell.xpath("string()"))), *[""] * (width - 1)]
            cells += width
            _check_size(cells)
        rows.append(row)
    return Sheet("", rows)


def _span(attribute: str) -> int:
    return min(max(int(attribute), 1), _MAX_SPAN) if attribute.isdecimal() else 1
