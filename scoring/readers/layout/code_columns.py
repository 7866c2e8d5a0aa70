"""Where the line codes stand on a page."""

import re
from collections.abc import Callable
from itertools import pairwise
from statistics import median

from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.sheet import any_code, line_code
from scoring.statement import LINES

# In heights of the text.
_WIDEST_CODE_COLUMN = 14
_YEAR_REACH, _STRAY_REACH = 3, 20
_FEWEST_CODES = 3
_TOP_LINES = 8
_CLOSING_LINES = ("1300", "1900", "2350")
# Points by which the margins of facing pages may differ.
WIDEST_MARGIN = 60


def _codes_in(line: Line, read_code: Callable[[str], int | None] = line_code) -> list[Box]:
    """A year in a sentence, or a code in a caption's formula, has more words after it."""
    return [
        word
        for box in line.boxes
        for word, after in zip(box.words, [*box.words[1:], None], strict=True)
        if read_code(word.text)
        and not re.search("[.,]", word.text)
        and (not after or re.fullmatch(r"[-−–—\d.,()]+", after.text))
    ]


def codes_under(title: Box, lines: list[Line]) -> dict[Line, Box]:
    """With codes that no form has, where they stand in line with the known ones and near them."""
    known = {line: code for line in lines if (code := code_under(title, line))}
    found = {}
    for line in lines if known else ():
        code = known.get(line) or code_under(title, line, any_code)
        if code and (line in known or any(_is_in_line(code, other) for other in known.values())):
            found[line] = code
    return found


def _is_in_line(code: Box, known: Box) -> bool:
    # A title's year may stand there too, but further off.
    reach = _YEAR_REACH if code.text.startswith("20") else _STRAY_REACH
    return abs(code.left - known.left) < 1 and abs(code.middle - known.middle) < reach * code.height


def code_under(title: Box, line: Line, read_code: Callable[[str], int | None] = line_code) -> Box | None:
    if not (codes := _codes_in(line, read_code)):
        return None
    code = min(codes, key=lambda word: abs(word.centre - title.centre))
    left, right = line.column_at(title.centre) or (0, 0)
    if 0 < right - left <= _WIDEST_CODE_COLUMN * title.height:
        return code if left < code.centre < right else None
    # With no ruled cell to itself, the code is what stands nearest under the heading.
    distance = abs(code.centre - title.centre)
    nearest = min(line.boxes, key=lambda box: abs(box.centre - title.centre))
    alone = nearest.words[0] is code and not nearest.has_letters
    return code if distance < (4.5 if alone else 1.5) * code.height else None


def code_columns(page: Page) -> list[list[Box]]:
    """Codes one under another, from left to right. Unlike amounts that look like codes, they rise."""
    columns: list[list[Box]] = []
    for line in page.lines:
        for code in _codes_in(line):
            column = next((own for own in columns if own[0].left < code.centre < own[0].right), None)
            if column:
                column.append(code)
            else:
                columns.append([code])
    return sorted((column for column in columns if _are_codes(column, page)), key=centre_of)


def _are_codes(column: list[Box], page: Page) -> bool:
    centre, top, bottom = centre_of(column), column[0].middle, column[-1].middle
    figures = sum(
        word.left < centre < word.right and not word.has_letters
        for line in page.lines
        if top - 1 <= line.middle <= bottom + 1
        for word in line.words
    )
    rises = sum(upper.text < lower.text for upper, lower in pairwise(column))
    return rises + 1 >= max(_FEWEST_CODES, 0.7 * len(column), 0.6 * figures)


def next_code(page: Page, last: Box) -> list[Box]:
    """A code that follows this one on the blank, where a form's last rows are too few to make a column."""
    number = line_code(last.text)
    later = (lines[lines.index(number) + 1 :] for lines in LINES.values() if number in lines)
    expected = {str(line) for lines in later for line in lines if str(line)[0] == last.text[0]}
    codes = [
        code for line in page.lines[:_TOP_LINES] for code in _codes_in(line)[:1] if code.text in expected
    ]
    # An amount in the next table may look like a code, but the form's last line is bound to come.
    near = [code for code in codes if abs(code.centre - last.centre) < WIDEST_MARGIN]
    return (near or [code for code in codes if code.text in _CLOSING_LINES])[:1]


def centre_of(column: list[Box]) -> float:
    return median(code.centre for code in column)
