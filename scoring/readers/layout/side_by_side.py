"""Tables that stand side by side, put one after the other."""

import re
from collections import Counter
from itertools import combinations
from statistics import median

from scoring.readers.layout.code_columns import centre_of, code_columns
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.sheet import Row, is_code_title, line_code
from scoring.readers.layout.titles import is_form_title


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
        level = sum(not coded[left].isdisjoint(range(index - 1, index + 2)) for index in coded[right])
        if right - left > 1 and 2 * level > min(len(coded[left]), len(coded[right])):
            captions = Counter(
                column
                for index in coded[right]
                for column in range(left + 2, right)
                if re.search(r"[^\W\d]{3}", str(rows[index][column]))
            )
            starts = (column for column, count in captions.items() if 3 * count > len(coded[right]))
            return min(starts, default=right), min(titled[left], titled[right])
    return None


def page_panes(page: Page) -> list[Page]:
    """The page itself, or the tables or reduced pages that share its width."""
    for left, right in combinations(code_columns(page), 2):
        top, bottom = max(left[0].middle, right[0].middle), min(left[-1].middle, right[-1].middle)
        if top < bottom and (cut := _gutter(page, left, right)):
            first, second = _cut_page(page, cut, min(left[0].middle, right[0].middle))
            return [first, *page_panes(second)]
    return [page]


def _gutter(page: Page, left: list[Box], right: list[Box]) -> float | None:
    """The place between the left table's figures and the right one's captions that cuts fewest words."""
    start, end = centre_of(left), min(code.left for code in right)

    def between(codes: list[Box]) -> list[list[Box]]:
        lines = (line.words for line in page.lines if not set(codes).isdisjoint(line.words))
        return [[word for word in words if start < word.left < end] for words in lines]

    captions = [word.left for row in between(right) for word in [own for own in row if own.has_letters][:1]]
    figures = [row[0] for row in between(left) if row and not row[0].has_letters]
    # Otherwise one of the two is a column of amounts, or of captions that quote codes.
    if 2 * len(captions) <= len(right) or len(figures) < 2:
        return None
    indent = median(captions)
    top, bottom = min(left[0].middle, right[0].middle), max(left[-1].middle, right[-1].middle)
    words = [word for line in page.lines if top - 1 <= line.middle <= bottom + 1 for word in line.words]
    places = {word.left - 0.5 for word in words if start < word.left <= indent and word.has_letters}
    return min(places, key=lambda place: (sum(word.left < place < word.right for word in words), -place))


def _cut_page(page: Page, cut: float, first_code: float) -> tuple[Page, Page]:
    # Text above both tables is the left one's, unless the right one has a title or is a page of its own.
    head = [line for line in page.lines if line.middle < first_code - 1]
    headings = next((line for line in head if any(is_code_title(box.text) for box in line.boxes)), None)
    shared = [line for line in head if headings and line.middle < headings.middle - 2 * line.boxes[0].height]
    titles = [box for line in shared for box in line.boxes if is_form_title(box.text)]
    if any(box.left > cut for box in titles):
        shared = [line for line in shared if any(box.left < cut < box.right for box in line.boxes)]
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
