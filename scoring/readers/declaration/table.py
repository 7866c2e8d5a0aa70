"""The cells of a printed declaration's tables, found by the column of row codes."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from scoring.readers.declaration.heading import CELL_NAME
from scoring.readers.declaration.rows import TOTAL_ROW, is_amount
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.sheet import APART, words

_CODE = re.compile(r"[0-2]\d(?:\.\d)?")
_CODE_TITLE = re.compile(r"код(?: ?ряд\S*)?(?: обсяг.*| сума.*)?")
# The annexes number their rows from 01 again.
_END = re.compile(r"\W*додаток ?№? ?\d(?! [\"«“])|відомості про суми нарахованого|дата подання декларації:")
_ADVANCES = re.compile(r"авансові внески(?! військ)")
_AFTER_ADVANCES = re.compile(r"назва показника|\bкод\b|обсяг|показники")
_COLUMN_NUMBERS = "1234"
# A footnote's mark, a page's number or address, and the end of the column's title.
_NO_CELL = re.compile(
    r"[1-9]|(?:стор\w*\.? )?\d+ ?(?:/|з|із) ?\d+|стор\w*\.? \d+|\w+://.*|[(грнкоп., ]+\) ?\d?"
)
# In heights of the text: how far a code may stand from its column's title, and an amount from its code.
_ASIDE, _APART = 2.5, 3


def read_rows(pages: Sequence[Page]) -> dict[str, str]:
    """Each row's cell as printed. None at all where the rows are numbered otherwise, as before 2016."""
    rows: dict[str, str] = {}
    title: Box | None = None
    for page in pages:
        lines = list(takewhile(lambda line: not (rows and _END.match(words(line.text))), page.lines))
        titles, codes = [], []
        for line in lines:
            if found := next((box for box in line.boxes if _CODE_TITLE.fullmatch(words(box.text))), None):
                titles.append(title := found.words[0])
            elif title and (code := _code(line, title)):
                codes.append(code)
        for code in codes:
            if (row := code.text) not in rows:
                rows[row] = _cell(page, code, [*titles, *codes])
                if row == TOTAL_ROW and "загальна сума доходу" not in _caption(page, code):
                    return {}
        if len(lines) < len(page.lines):
            break
    return rows


def read_advances(lines: Sequence[Line]) -> Iterator[str]:
    """The cells under the four quarters of groups 1 and 2."""
    is_announced = is_inside = False
    for line in lines:
        text = words(line.text)
        if _AFTER_ADVANCES.search(text):
            is_announced = is_inside = False
        is_announced |= bool(_ADVANCES.search(text))
        if is_announced and "квартал" in text:
            is_inside = True
        elif is_inside and text.replace(" ", "") != _COLUMN_NUMBERS:
            yield from filter(None, map(_filled, line.boxes))


def _code(line: Line, title: Box) -> Box | None:
    codes = [box for box in line.boxes if _CODE.fullmatch(box.text)]
    # The levy's months are numbered along a line.
    if len(codes) > 2:
        return None
    reach = _ASIDE * title.height
    left, right = line.column_at(title.centre) or (title.left - reach, title.right + 2 * reach)
    return next((box for box in codes if left < box.centre < right), None)


def _cell(page: Page, code: Box, anchors: Sequence[Box]) -> str:
    """What stands to the right of the code, and nearer to it than to another code or to a title."""
    reach = _APART * code.height
    ruled = page.row_of(code)
    top, bottom = ruled or (code.middle - reach, code.middle + reach)
    rivals = [other for other in anchors if not ruled or top < other.middle < bottom]
    own = [
        box
        for line in page.lines
        for box in line.boxes
        if box.left > code.right
        and top < box.middle < bottom
        and min(rivals, key=lambda other: abs(other.middle - box.middle)) is code
    ]
    cells = list(filter(None, map(_filled, own)))
    # A stamp's words may lie over the amount.
    return APART.join(list(filter(is_amount, cells)) or cells)


def _filled(box: Box) -> str:
    text = CELL_NAME.sub("", box.text).strip()
    return "" if _NO_CELL.fullmatch(text.lower()) else text


def _caption(page: Page, code: Box) -> str:
    near = (line.text for line in page.lines if abs(line.middle - code.middle) < _APART * code.height)
    return words(" ".join(near))
