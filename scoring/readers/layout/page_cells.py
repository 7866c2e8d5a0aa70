"""The figures beside each code on a page, put under their columns' headings."""

import math
import re
from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise

from scoring.readers.layout.page import LETTER_GAP, WORD_GAP, Box, Line, Page
from scoring.readers.layout.sheet import APART

_WORDS = re.compile(r"[^\W\d_]{4}|^ЕП\b|\d\d\.\d\d\.20\d\d|(?=\d*[A-F])[\dA-F]{12}")
_LEADING_GROUP = re.compile(r"[-−–(]*\d{1,3}")
_NEXT_GROUP = re.compile(r"\d{3}(?:[.,]\d+)?\)?")
_SIGN = re.compile("[-−–]")
# Points by which a border may enter a word.
_SLACK = 0.3
_WHOLE_FIGURE = re.compile(r"\(? ?[-−–]? ?(?:\d{1,3}(?:[ .,]\d{3})+|\d+)(?:[.,]\d\d?)? ?\)?")
# In heights of the text: the furthest that a cell's next line may be.
_LEADING = 1.8
# Where the rest of a figure may be: nowhere, on the line below its code's, or on the line above.
WRAPS = (0, 1, -1)


@dataclass
class _Row:
    # Each holds the words of one figure.
    figures: list[Box]
    # The vertical rules right of the code.
    rules: list[float]


def cells_beside(codes: dict[Line, Box], titles: tuple[Box, ...], page: Page) -> list[list[list[str]]]:
    """For each of the `WRAPS`, a row for each code, with a cell for each title."""
    beside = {line: _words_beside(line, codes, page) for line in codes}
    rows = [
        _Row(_figures(beside[line]), [rule for rule in line.rules if rule > code.centre])
        for line, code in codes.items()
    ]
    unruled = [row for row in rows if None in _ruled_borders(row, titles)]
    gaps = [_gap(unruled, titles, place) for place in range(1, len(titles))]
    borders = {
        line: [rule or gap for rule, gap in zip(_ruled_borders(row, titles), gaps, strict=True)]
        for line, row in zip(codes, rows, strict=True)
    }
    plain = {line: _cells(row.figures, borders[line]) for line, row in zip(codes, rows, strict=True)}

    def unwrapped(step: int) -> list[list[str]]:
        cells = {line: list(own) for line, own in plain.items()}
        for line, code in codes.items():
            levels = [word.middle for word in beside[line]]
            if levels and max(levels) - min(levels) > 0.8 * code.height:
                # Both its lines are beside the code already.
                cells[line] = [_joined(*own.rpartition(" ")[::2]) or own for own in cells[line]]
            further = [word for word in _words_further(line, step, codes, page) if word not in beside[line]]
            # The next row may have taken them for its own figure, or for a half of it.
            rivals = [other for other in codes if any(word in beside[other] for word in further)]
            for column, piece in enumerate(_cells(_figures(further), borders[line]) if further else ()):
                whole = _joined(*(plain[line][column], piece)[::step])
                takers = [other for other in rivals if piece in plain[other][column]]
                if whole and all(plain[other][column] == piece for other in takers):
                    cells[line][column] = whole
                    for other in takers:
                        cells[other][column] = ""
        return list(cells.values())

    return [unwrapped(step) if step else list(plain.values()) for step in WRAPS]


def _joined(upper: str, lower: str) -> str | None:
    """A line breaks at a space or, where the groups have none or an unbreakable one, at any digit."""
    wholes = (f"{upper}{space}{lower}" for space in ("", " "))
    return next(filter(_WHOLE_FIGURE.fullmatch, wholes), None) if upper and lower else None


def _words_further(line: Line, step: int, codes: dict[Line, Box], page: Page) -> list[Box]:
    """The figures on the nearest line below or above, unless that is another row's."""
    code, index = codes[line], page.lines.index(line)
    for other in page.lines[index + 1 :] if step > 0 else page.lines[:index][::-1]:
        if (
            other in codes
            or _numbers_columns(other)
            or abs(other.middle - line.middle) > _LEADING * code.height
        ):
            break
        if words := _words_on(other, code, is_own=False):
            top, bottom = page.row_of(code) or (-math.inf, math.inf)
            return words if top < other.middle < bottom else []
    return []


def _words_on(line: Line, code: Box, *, is_own: bool) -> list[Box]:
    # Words, dates and certificates' numbers are a stamp's, or have overflowed from a caption.
    phrases = ([word for word in box.words if word.left > code.centre] for box in line.boxes)
    return [
        word
        for phrase in phrases
        if not any(_WORDS.search(word.text) or (not is_own and word.has_letters) for word in phrase)
        for word in phrase
    ]


def _words_beside(line: Line, codes: dict[Line, Box], page: Page) -> list[Box]:
    code = codes[line]

    def on(other: Line) -> list[Box]:
        return _words_on(other, code, is_own=other is line)

    top, bottom = (line.column_at(code.centre) and page.row_of(code)) or (0, 0)
    inside = [other for other in page.lines if other.rules and top < other.middle < bottom]
    if [other for other in inside if other in codes] == [line] and not any(map(_numbers_columns, inside)):
        # The code has a ruled row to itself, however tall. A last column may lack its outer rule.
        edge = line.rules[-1] if sum(rule > code.centre for rule in line.rules) > 2 else float("inf")
        return [word for other in inside for word in on(other) if word.left < edge]
    own = on(line)
    # Figures a little above or below their code, as in a tall row whose cells are aligned differently.
    return own + [
        word
        for other in page.lines
        if abs(other.middle - line.middle) < 1.3 * code.height
        and min(codes, key=lambda coded: abs(coded.middle - other.middle)) is line
        and not _numbers_columns(other)
        for word in on(other)
        if not any(word.left < level.right and level.left < word.right for level in own)
    ]


def _numbers_columns(line: Line) -> bool:
    return bool(re.fullmatch(r"1 2(?: \d)+", line.text))


def _figures(words: list[Box]) -> list[Box]:
    figures: list[list[Box]] = []
    for word in sorted(words, key=lambda word: word.left):
        if figures and _continues(figures[-1][-1], word):
            figures[-1].append(word)
        else:
            figures.append([word])
    return list(map(Box.around, figures))


def _continues(before: Box, word: Box) -> bool:
    # The blank prints brackets at the two edges of a cell.
    if before.text == "(" or word.text == ")":
        return True
    if (gap := (word.left - before.right) / word.height) > WORD_GAP:
        return False
    if _SIGN.fullmatch(before.text):
        return word.text[0].isdigit()
    # Groups of digits have a space between them; those that touch are of two figures.
    return gap > LETTER_GAP and bool(
        _LEADING_GROUP.fullmatch(before.text) and _NEXT_GROUP.fullmatch(word.text)
    )


def _ruled_borders(row: _Row, titles: tuple[Box, ...]) -> list[float | None]:
    if len(row.rules) == len(titles) + 1:
        # By count, since a table that goes on over the page may change its widths.
        return list(row.rules[1:-1])
    return [
        next((rule for rule in row.rules if left.centre < rule < right.centre), None)
        for left, right in pairwise(titles)
    ]


def _gap(rows: list[_Row], titles: tuple[Box, ...], place: int) -> float:
    """The border before this column that suits the figures best, as near to its heading as they allow."""
    start, heading, end = titles[place - 1].left, titles[place].left, titles[place].right
    figures = [figure for row in rows for figure in row.figures]
    words = [word for figure in figures for word in figure.words]
    full = [row.figures for row in rows if len(row.figures) == len(titles)]

    def harm(border: float) -> tuple[int, bool, float]:
        cut_words = sum(word.left + _SLACK < border < word.right - _SLACK for word in words)
        cut_figures = sum(figure.left + _SLACK < border < figure.right - _SLACK for figure in figures)
        misplaced = sum(not row[place - 1].centre < border < row[place].centre for row in full)
        return 10 * cut_words + 5 * misplaced + cut_figures, border > heading, abs(border - heading)

    edges = {round(edge, 1) for word in words for edge in (word.left, word.right)}
    return min([heading, *(edge for edge in edges if start < edge < end)], key=harm)


def _cells(figures: list[Box], borders: list[float]) -> list[str]:
    cells: list[list[Box]] = [[] for _ in range(len(borders) + 1)]
    for figure in figures:
        places = [bisect(borders, word.centre) for word in figure.words]
        if figure.words[0].text == "(" and figure.words[-1].text == ")":
            # Brackets may have ruled cells of their own, and then go with what they enclose.
            inner = places[1:-1] or [bisect(borders, figure.centre)]
            places = [inner[0], *places[1:-1], inner[-1]]
        for place, word in zip(places, figure.words, strict=True):
            cells[place].append(word)
    return list(map(_text, cells))


def _text(words: list[Box]) -> str:
    # In reading order, but for the blank's brackets, which may stand at another level than the figure.
    level = min((word.middle for word in words), default=0)
    ordered = sorted(
        words,
        key=lambda word: (
            (word.text == ")") - (word.text == "("),
            round((word.middle - level) / word.height),
        ),
    )
    text = ordered[0].text if ordered else ""
    for before, word in pairwise(ordered):
        # Two figures in one cell must not pass for the groups of one.
        apart = (
            word.left - before.right > 1.2 * word.height and before.text[-1].isdigit() and word.text != ")"
        )
        text += (APART if apart else " ") + word.text
    return text
