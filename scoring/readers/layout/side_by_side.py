"""Tables that stand side by side, put one after the other."""

import math
import re
from collections import Counter
from itertools import combinations, takewhile

from scoring.readers.layout.code_columns import centre_of, code_columns
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.sheet import Row, is_code_title, is_figure, line_code
from scoring.readers.layout.titles import is_form_title

# More than the headings of a table's columns have.
_PAGE_OF_WORDS = 60
_FEWEST_LEVEL_ROWS = 3


def one_under_another(rows: list[Row]) -> list[Row]:
    if not (found := _grid_cut(rows)):
        return rows
    cut, top = found
    # Text above both tables is the left one's, unless the right one has a title of its own.
    if any(is_form_title(" ".join(map(str, row[cut:])).strip()) for row in rows[:top]):
        top = 0
    return [
        *rows[:top],
        *(row[:cut] for row in rows[top:]),
        *one_under_another([row[cut:] for row in rows[top:]]),
    ]


def _grid_cut(rows: list[Row]) -> tuple[int, int] | None:
    """The column where the second table begins, and the row of the higher headings."""
    titled: dict[int, int] = {}
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell != "" and is_code_title(cell):
                titled.setdefault(column, index)
    coded = {
        column: {index for index, row in enumerate(rows) if any(map(line_code, row[column : column + 1]))}
        for column in sorted(titled)
    }
    for left, right in combinations(coded, 2):
        captions = Counter(
            column
            for index in coded[right]
            for column in range(left + 2, right)
            if re.search(r"[^\W\d]{3}", str(rows[index][column]))
        )
        starts = [column for column, count in captions.items() if 3 * count > len(coded[right])]
        cut = min(starts, default=right)
        # Tables one under another may have their codes in different columns too.
        beneath = any(is_figure(cell) for index in coded[left] for cell in rows[index][cut : cut + 1])
        # An amount may look like a code, but seldom several, and a table has amounts after its codes.
        shared, shorter = len(coded[left] & coded[right]), min(len(coded[left]), len(coded[right]))
        level = right > left + 1 and shared >= _FEWEST_LEVEL_ROWS and 2 * shared > shorter
        if coded[left] and coded[right] and (level or (starts and not beneath)):
            return cut, min(titled[left], titled[right])
    return None


def page_panes(page: Page) -> list[Page]:
    """The page itself, or the tables or reduced pages that share its width."""
    columns = code_columns(page)
    if page.fold is not None and _parts_two_pages(page.fold, page, columns):
        return [pane for half in _cut_page(page, page.fold, -math.inf) for pane in page_panes(half)]
    for left, right in combinations(columns, 2):
        if cut := _gutter(page, left, right):
            first, second = _cut_page(page, cut, min(left[0].middle, right[0].middle))
            return [first, *page_panes(second)]
    return [page]


def _parts_two_pages(fold: float, page: Page, columns: list[list[Box]]) -> bool:
    """Nothing crosses the fold, and right of it stands more than the figures of a wide table."""
    spans = [(box.left, box.right) for line in page.lines for box in line.boxes]
    spans += [(bar.start, bar.end) for bar in page.bars]
    if any(left + 1 < fold < right - 1 for left, right in spans):
        return False
    wordy = {
        line: [word for word in line.words if word.left > fold and word.has_letters] for line in page.lines
    }
    codes = {code for column in columns for code in column if code.left > fold}
    captioned = sum(
        any(word.left < code.left for word in wordy[line])
        for line in page.lines
        for code in codes.intersection(line.words)
    )
    return 2 * captioned > len(codes) if codes else sum(map(len, wordy.values())) > _PAGE_OF_WORDS


def _gutter(page: Page, left: list[Box], right: list[Box]) -> float | None:
    """The place between the left table's figures and the right one's captions that cuts fewest words."""
    start, end = centre_of(left), min(code.left for code in right)

    def between(codes: list[Box]) -> list[list[Box]]:
        """Of each code's line, the words between the columns that are not a caption's from further left."""
        lines = (line for line in page.lines if not set(codes).isdisjoint(line.words))
        phrases = ([box for box in line.boxes if box.left > start or not box.has_letters] for line in lines)
        return [[word for box in boxes for word in box.words if start < word.left < end] for boxes in phrases]

    captions = [word.left for row in between(right) for word in [own for own in row if own.has_letters][:1]]
    figures = [word for row in between(left) for word in takewhile(lambda own: not own.has_letters, row)]
    # Otherwise one of the two holds amounts or quoted codes, or lies under the other.
    if 2 * len(captions) <= len(right) or len(figures) < 2:
        return None
    top, bottom = min(left[0].middle, right[0].middle), max(left[-1].middle, right[-1].middle)
    words = [word for line in page.lines if top - 1 <= line.middle <= bottom + 1 for word in line.words]

    def harm(place: float) -> tuple[int, float]:
        cut_off = sum(figure.left > place for figure in figures) + sum(own < place for own in captions)
        return cut_off + sum(word.left < place < word.right for word in words), -place

    return min({caption - 0.5 for caption in captions}, key=harm)


def _cut_page(page: Page, cut: float, first_code: float) -> tuple[Page, Page]:
    # Text above both tables is the left one's, unless the right one has a title of its own.
    head = [line for line in page.lines if line.middle < first_code - 1]
    headings = next((line for line in head if any(is_code_title(box.text) for box in line.boxes)), None)
    shared = [line for line in head if headings and line.middle < headings.middle - 2 * line.boxes[0].height]
    if any(is_form_title(" ".join(word.text for word in line.words if word.left > cut)) for line in shared):
        shared = []
    panes: tuple[list[Line], list[Line]] = ([], [])
    for line in page.lines:
        if line in shared:
            panes[0].append(line)
            continue
        for is_right, pane in enumerate(panes):
            phrases = ([word for word in box.words if (word.centre > cut) == is_right] for box in line.boxes)
            if boxes := [Box.around(phrase) for phrase in phrases if phrase]:
                pane.append(Line(boxes, _own_rules(line.rules, cut, is_right=bool(is_right))))
    return Page(panes[0], page.bars), Page(panes[1], page.bars)


def _own_rules(rules: list[float], cut: float, *, is_right: bool) -> list[float]:
    own = [rule for rule in rules if (rule > cut) == is_right]
    # A rule alone is the neighbour's edge.
    return own if len(own) > 1 else []
