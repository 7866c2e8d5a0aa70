"""A text PDF as a grid: words are gathered into cells, and cells put under their headings."""

import io
import logging
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from scoring.readers.limits import MAX_PAGES
from scoring.readers.part import Unreadable
from scoring.readers.sheet import Row, Sheet, is_code_title, line_code, tidy, words

_TITLE_WORDS = re.compile(
    r"почат|кінець|звітн|період|року|аналогіч|поперед|надходж|видат|приміт|сума|грн|начал|конец|отчет|предыд"
    r"|start|beginning|end of|period|year|notes?$|amount|^(?:(?:на|за) )?(?:\d\d\.\d\d\.)?20\d\d"
)
_FIGURE = re.compile(r"[-−–—(\s]*\d[\d\s.,'’]*\)?")


@dataclass
class _Box:
    text: str
    left: float
    right: float
    middle: float
    height: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


@dataclass
class _Line:
    boxes: list[_Box]
    # Where the table's vertical rules cross this line.
    rules: list[float]


def pdf_sheet(content: bytes) -> Sheet:
    # Imported here because it is slow to load, and most files are not PDF.
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError
    from pdfplumber.utils.exceptions import PdfminerException

    # Its warnings quote the file.
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    if b"%%EOF" not in content[-4096:]:
        raise Unreadable("damaged")
    pages = []
    try:
        with pdfplumber.open(io.BytesIO(content)) as document:
            if len(document.pages) > MAX_PAGES:
                raise Unreadable("too_many_pages")
            for page in document.pages:
                pages.append(_lines(page.extract_words(x_tolerance=1.5), page.vertical_edges))
                page.close()
    except PdfminerException as error:
        raise Unreadable("password" if isinstance(error.args[0], PDFEncryptionError) else "damaged") from None
    if not any(pages):
        raise Unreadable("scan")
    return Sheet("", _rows(pages))


def _lines(found: list[dict[str, Any]], edges: list[dict[str, Any]]) -> list[_Line]:
    boxes = [
        _Box(tidy(word["text"]), word["x0"], word["x1"], (word["top"] + word["bottom"]) / 2, word["height"])
        for word in found
    ]
    groups: list[list[_Box]] = []
    for box in sorted(boxes, key=lambda box: box.middle):
        if not groups or box.middle - groups[-1][0].middle > 0.35 * box.height:
            groups.append([])
        groups[-1].append(box)
    lines = []
    for group in groups:
        rules = sorted(edge["x0"] for edge in edges if edge["top"] <= group[0].middle <= edge["bottom"])
        cells: list[_Box] = []
        for box in sorted(group, key=lambda box: box.left):
            if cells and _same_cell(cells[-1], box, rules):
                cells[-1].text, cells[-1].right = f"{cells[-1].text} {box.text}", box.right
            else:
                cells.append(box)
        lines.append(_Line(cells, rules))
    return lines


def _same_cell(before: _Box, box: _Box, rules: list[float]) -> bool:
    if any(before.right - 1 <= rule <= box.left + 1 for rule in rules):
        return False
    # The blank prints brackets at the two edges of a cell.
    return box.left - before.right < 0.65 * box.height or before.text == "(" or box.text == ")"


def _rows(pages: list[list[_Line]]) -> list[Row]:
    rows: list[Row] = []
    code_title: _Box | None = None
    titles: list[_Box] = []
    for lines in pages:
        in_header = False
        for index, line in enumerate(lines):
            opening = next((box for box in line.boxes if is_code_title(box.text)), None)
            if opening and not in_header and (found := _titles(opening, lines, index)):
                code_title, titles, in_header = opening, found, True
                rows += [["", "код", *(title.text for title in titles)], []]
            if code_title and (code := _code_box(line, code_title)):
                in_header = False
                rows.append(["", code.text, *_figures(code, line, lines, code_title, titles)])
            elif not in_header:
                rows.append([" ".join(box.text for box in line.boxes)])
    return rows


def _code_box(line: _Line, code_title: _Box) -> _Box | None:
    near = [box for box in line.boxes if abs(box.centre - code_title.centre) < 4.5 * box.height]
    nearest = min(near, key=lambda box: abs(box.centre - code_title.centre), default=None)
    return nearest if nearest and len(nearest.text) == 4 and line_code(nearest.text) else None


def _titles(code_title: _Box, lines: list[_Line], index: int) -> list[_Box]:
    """Headings to the right of the code's, each put together from the lines it is wrapped over."""
    band = [lines[index]]
    for neighbours in (lines[:index][::-1], lines[index + 1 :]):
        for line in neighbours:
            distance = abs(line.boxes[0].middle - code_title.middle)
            if distance > 4 * code_title.height or _code_box(line, code_title):
                break
            # Above a ruled table stands the form's title, with a period of its own.
            if line.rules or not lines[index].rules:
                band.append(line)
    pieces = [
        box
        for line in band
        for box in line.boxes
        if box.left > code_title.right and _TITLE_WORDS.search(words(box.text))
    ]
    # Form 3-н has two columns under each period; the narrower, lower headings mark the columns.
    columns = [box for box in pieces if re.fullmatch("надходження|видаток", words(box.text))]
    titles: list[_Box] = []
    if columns:
        periods = _stacked([box for box in pieces if box not in columns])
        for place, box in enumerate(sorted(columns, key=lambda box: box.left)):
            above = periods[place // 2].text if place // 2 < len(periods) else ""
            titles.append(_Box(f"{above} {box.text}", box.left, box.right, box.middle, box.height))
    return titles or _stacked(pieces)


def _stacked(pieces: list[_Box]) -> list[_Box]:
    stacks: list[list[_Box]] = []
    for box in sorted(pieces, key=lambda box: box.left):
        if not stacks or box.left > max(other.right for other in stacks[-1]):
            stacks.append([])
        stacks[-1].append(box)
    return [
        _Box(
            " ".join(box.text for box in sorted(stack, key=lambda box: box.middle)),
            stack[0].left,
            max(box.right for box in stack),
            stack[0].middle,
            stack[0].height,
        )
        for stack in stacks
    ]


def _figures(code: _Box, line: _Line, page: list[_Line], code_title: _Box, titles: list[_Box]) -> list[str]:
    boxes = [box for box in line.boxes if box.left > code.right] or _set_off(code, page, code_title)
    if len(boxes) == len(titles) and not line.rules:
        return [box.text for box in boxes]
    borders = [
        next((rule for rule in line.rules if left.centre < rule < right.centre), None)
        for left, right in pairwise(titles)
    ]
    cells = [""] * len(titles)
    for box in boxes:
        place = sum(
            box.centre > border if border else box.right > title.left
            for border, title in zip(borders, titles[1:], strict=True)
        )
        cells[place] = f"{cells[place]} {box.text}".strip()
    return cells


def _set_off(code: _Box, page: list[_Line], code_title: _Box) -> list[_Box]:
    """Figures a little above or below their code, as in a tall row whose cells are aligned differently."""
    codes = [box for line in page if (box := _code_box(line, code_title))]
    return [
        box
        for line in page
        for box in line.boxes
        if box.left > code.right
        and abs(box.middle - code.middle) < 1.3 * code.height
        and _FIGURE.fullmatch(box.text)
        and [other.text for other in line.boxes[:2]] != ["1", "2"]
        and min(codes, key=lambda other: abs(other.middle - box.middle)) is code
    ]
