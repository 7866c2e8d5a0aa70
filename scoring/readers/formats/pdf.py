"""A text PDF as a grid: words are gathered into cells, and cells put under their headings."""

import re
from itertools import pairwise

from scoring.readers.formats.pdf_page import Box, Line, Page, read_pages
from scoring.readers.formats.scan import Look, Scan
from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Row, Sheet, is_code_title, line_code, words
from scoring.readers.part import Part, Unreadable

_TITLE_WORDS = re.compile(
    r"почат|кінець|звітн|період|року|аналогіч|поперед|надходж|видат|прим|відхил|сума|грн|начал|конец|отчет|предыд"
    r"|start|beginning|end of|period|year|notes?$|amount|^(?:(?:на|за) )?(?:\d\d\.\d\d\.)?20\d\d"
)
_OVERFLOWN = re.compile(r"на (?:почат|кінець)|за (?:звітний|аналогічний)")
# In heights of the text.
_WIDEST_CODE_COLUMN = 14
_FIGURE = re.compile(r"[-−–—(\s]*\d[\d\s.,'’]*\)?")


def read_pdf(content: bytes, look: Look | None) -> list[Part]:
    import pypdfium2

    def scanned() -> tuple[bool, int]:
        with pypdfium2.PdfDocument(content) as document:
            images = (page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]) for page in document)
            return any(any(own) for own in images), len(document)

    try:
        return read_sheets([_pdf_sheet(content)])
    except Unreadable as refusal:
        if refusal.code in ("password", "damaged", "too_many_pages"):
            raise
        pictured, count = scanned()
        if not pictured and refusal.code != "scan":
            raise
    if not look:
        raise Unreadable("scan")
    return look([Scan(content, tuple(range(count)))])


def _pdf_sheet(content: bytes) -> Sheet:
    rows: list[Row] = []
    code_title: Box | None = None
    titles: list[Box] = []
    for page in read_pages(content):
        in_header = False
        for index, line in enumerate(page.lines):
            openings = [box for box in line.boxes if is_code_title(box.text)]
            if openings and not in_header and (found := _titles(openings[0], page, index)):
                if len(openings) > 1:
                    raise Unreadable("side_by_side")
                code_title, titles, in_header = openings[0], found, True
                rows += [["", "код", *(title.text for title in titles)], []]
            if code_title and (code := _code_box(line, code_title)):
                in_header = False
                rows.append(["", code.text, *_figures(code, line, page, code_title, titles)])
            elif not in_header:
                rows.append([" ".join(box.text for box in line.boxes)])
    return Sheet("", rows)


def _code_box(line: Line, code_title: Box) -> Box | None:
    left, right = line.column_at(code_title.centre) or (0, 0)
    near = [box for box in line.boxes if left < box.centre < right]
    # Unless it has a ruled cell to itself, the code is what stands nearest under the heading.
    if len(near) != 1 or right - left > _WIDEST_CODE_COLUMN * code_title.height:
        near = [box for box in line.boxes if abs(box.centre - code_title.centre) < 4.5 * box.height]
    nearest = min(near, key=lambda box: abs(box.centre - code_title.centre), default=None)
    return nearest if nearest and len(nearest.text) == 4 and line_code(nearest.text) else None


def _title_pieces(code_title: Box, page: Page, index: int) -> list[Box]:
    """The lines of the headings to the right of the code's."""
    own, band = page.lines[index], [page.lines[index]]
    for neighbours in (page.lines[:index][::-1], page.lines[index + 1 :]):
        for line in neighbours:
            distance = abs(line.boxes[0].middle - code_title.middle)
            if distance > 4 * code_title.height or _code_box(line, code_title):
                break
            band.append(line)
    top, bottom = (own.rules and page.row_of(code_title)) or (0, 0)

    def belongs(box: Box, line: Line) -> bool:
        text = words(box.text)
        if own.rules and not line.rules:
            # Above a ruled table stands the form's title, but a heading may overflow its row too.
            return bool(_OVERFLOWN.match(text))
        in_cell = line.rules and top < box.middle < bottom and not _FIGURE.fullmatch(text)
        return bool(in_cell or _TITLE_WORDS.search(text))

    return [box for line in band for box in line.boxes if box.left > code_title.right and belongs(box, line)]


def _titles(code_title: Box, page: Page, index: int) -> list[Box]:
    """Each heading put together from the lines it is wrapped over."""
    pieces = _title_pieces(code_title, page, index)
    # Form 3-н has two columns under each period; the narrower, lower headings mark the columns.
    columns = [box for box in pieces if re.fullmatch("надходження|видаток", words(box.text))]
    titles: list[Box] = []
    if columns:
        periods = _stacked([box for box in pieces if box not in columns])
        for place, box in enumerate(sorted(columns, key=lambda box: box.left)):
            above = periods[place // 2].text if place // 2 < len(periods) else ""
            titles.append(Box(f"{above} {box.text}", box.left, box.right, box.middle, box.height))
    return titles or _stacked(pieces)


def _stacked(pieces: list[Box]) -> list[Box]:
    stacks: list[list[Box]] = []
    for box in sorted(pieces, key=lambda box: box.left):
        if not stacks or box.left > max(other.right for other in stacks[-1]):
            stacks.append([])
        stacks[-1].append(box)
    return [
        Box(
            " ".join(box.text for box in sorted(stack, key=lambda box: box.middle)),
            stack[0].left,
            max(box.right for box in stack),
            stack[0].middle,
            stack[0].height,
        )
        for stack in stacks
    ]


def _figures(code: Box, line: Line, page: Page, code_title: Box, titles: list[Box]) -> list[str]:
    boxes = (
        _in_ruled_row(code, line, page, code_title)
        or [box for box in line.boxes if box.left > code.right]
        or _set_off(code, page.lines, code_title)
    )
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


def _in_ruled_row(code: Box, line: Line, page: Page, code_title: Box) -> list[Box]:
    """What stands right of the code, however tall its row; nothing unless it is that row's only code."""
    top, bottom = (line.column_at(code.centre) and page.row_of(code)) or (0, 0)
    inside = [other for other in page.lines if other.rules and top < other.boxes[0].middle < bottom]
    if sum(bool(_code_box(other, code_title)) for other in inside) != 1:
        return []
    boxes = [
        box
        for other in inside
        for box in other.boxes
        # Words on another line have overflowed from a neighbouring row.
        if code.right < box.left < line.rules[-1] and (other is line or not re.search(r"[^\W\d]", box.text))
    ]
    # In reading order, but for the blank's brackets, which may stand at another level than the figure.
    return sorted(boxes, key=lambda box: (box.text == ")") - (box.text == "("))


def _set_off(code: Box, page: list[Line], code_title: Box) -> list[Box]:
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
