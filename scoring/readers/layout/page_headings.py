"""The headings of a table's columns on a page, each put together from the lines it is wrapped over."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from scoring.readers.layout.code_columns import code_columns, code_under
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.sheet import is_code_title, words
from scoring.readers.layout.titles import is_form_title

_TITLE_WORDS = re.compile(
    r"почат|кінець|звітн|період|року|аналогіч|поперед|надходж|видат|прим|відхил|сума|грн|начал|конец|отчет|предыд"
    r"|переход|start|beginning|end of|period|year|notes?$|amount|^(?:станом )?(?:на|за)$"
    r"|^(?:станом )?(?:(?:на|за) )?(?:(?:\d\d[./]\d\d[./])?20\d\d(?!,?\d)"
    r"|\d\d\.\d\d\.\d\d\b|[0-3]?[01] [^\W\d]{4})"
)
_OVERFLOWN = re.compile(r"на (?:почат|кінець)|за (?:звітний|аналогічний)")
_OPENING_WORDS = re.compile(r"(?:На|За) ")
# What stands right above the table, and shares words with its headings.
_FORM_WORDS = re.compile(r"дкуд|дрпоу|квед|форма|одиниц|^\(?[ув] ти[сc]")
_LINES_ABOVE_CODES = 7


@dataclass(frozen=True)
class Headings:
    code: Box
    columns: tuple[Box, ...]
    # The phrases on the page that they were made of.
    pieces: tuple[Box, ...] = ()

    def moved(self, shift: float) -> "Headings":
        code, *columns = (
            replace(box, left=box.left + shift, right=box.right + shift) for box in (self.code, *self.columns)
        )
        return Headings(code, tuple(columns))

    def completed_by(self, earlier: "Headings | None", *, just_before: bool) -> "Headings":
        """A page's end may cut a row of headings, and leave here only their last words."""
        if not earlier:
            return self
        is_rest = just_before and not any(own.text[0].isupper() for own in self.columns)
        if len(earlier.columns) != len(self.columns):
            return earlier if is_rest and self.code.text == "рядка" else self
        pairs = list(zip(earlier.columns, self.columns, strict=True))
        if all(words(whole.text).endswith(f" {words(own.text)}") for whole, own in pairs):
            return replace(self, columns=tuple(replace(own, text=whole.text) for whole, own in pairs))
        if is_rest:
            joined = (replace(own, text=f"{start.text} {own.text}") for start, own in pairs)
            return replace(self, columns=tuple(joined))
        return self


def headings_on(page: Page) -> dict[Line, Headings]:
    """Each row of headings, by the line of its heading for codes."""
    found: dict[Line, Headings] = {}
    level = -math.inf
    for index, line in enumerate(page.lines):
        code = next((box for box in line.boxes if is_code_title(box.text)), None)
        # «Код рядка» may be wrapped over two lines.
        if not code or line.middle - level < 3 * code.height or _FORM_WORDS.search(words(line.text)):
            continue
        if headings := _beside(code, page, index):
            found[line], level = headings, line.middle
    return found | dict(_over_unheaded_codes(page, found))


def _over_unheaded_codes(page: Page, headed: Collection[Line]) -> Iterator[tuple[Line, Headings]]:
    """Where the codes' own column has no heading that is known, those of the figures tell the row."""
    column = set(max(code_columns(page), key=len, default=()))
    above: list[int] = []
    for index, line in enumerate(page.lines):
        if not (code := next(filter(column.__contains__, line.words), None)):
            above.append(index)
            continue
        if not any(page.lines[at] in headed for at in above):
            for at in above[::-1][:_LINES_ABOVE_CODES]:
                row = page.lines[at]
                # Headings of two lines and of three, each centred in its cell, share no line.
                level = (own for own in page.lines if 0 <= row.middle - own.middle < code.height)
                titles = [
                    box
                    for own in level
                    for box in own.boxes
                    if box.left > code.right and _TITLE_WORDS.search(words(box.text))
                ]
                if len(_stacked(titles)) > 1 and (
                    headings := _beside(replace(code, middle=row.middle), page, at)
                ):
                    yield row, headings
                    break
        above = []


def _beside(code: Box, page: Page, index: int) -> Headings | None:
    pieces = _pieces(code, page, index)
    # Form 3-н has two columns under each period; the narrower, lower headings mark the columns.
    flows = [box for box in pieces if re.fullmatch("надходження|видаток", words(box.text))]
    columns = _stacked([box for box in pieces if box not in flows])
    if flows:
        periods = [box.text for box in columns] + [""] * len(flows)
        columns = [
            replace(box, text=f"{periods[place // 2]} {box.text}")
            for place, box in enumerate(sorted(flows, key=lambda box: box.left))
        ]
    return Headings(code, tuple(columns), tuple(pieces)) if columns else None


def _pieces(code: Box, page: Page, index: int) -> list[Box]:
    """The lines of the headings to the right of the code's."""
    own, band = page.lines[index], [page.lines[index]]
    top, bottom = (own.rules and page.row_of(code)) or (0, 0)
    for neighbours in (page.lines[:index][::-1], page.lines[index + 1 :]):
        for line in neighbours:
            in_row = line.rules and top < line.middle < bottom
            if abs(line.middle - code.middle) > (8 if in_row else 4) * code.height or code_under(code, line):
                break
            if not in_row and (_FORM_WORDS.search(words(line.text)) or is_form_title(line.text)):
                break
            band.append(line)

    def belongs(box: Box, line: Line) -> bool:
        text = words(box.text)
        if own.rules and not line.rules:
            # Above a ruled table stands the form's title, but a heading may overflow its row too.
            return bool(_OVERFLOWN.match(text))
        in_cell = line is own or (line.rules and top < box.middle < bottom)
        return bool((in_cell and box.has_letters) or _TITLE_WORDS.search(text))

    return [box for line in band for box in line.boxes if box.left > code.right and belongs(box, line)]


def _stacked(pieces: list[Box]) -> list[Box]:
    stacks: list[list[Box]] = []
    for box in sorted(pieces, key=lambda box: box.left):
        if not stacks or box.left > max(other.right for other in stacks[-1]):
            stacks.append([])
        stacks[-1].append(box)
    return [
        Box.around(sorted(own, key=lambda box: (round(box.middle), box.left)))
        for stack in stacks
        for own in _parted(stack)
    ]


def _parted(stack: list[Box]) -> list[list[Box]]:
    """Headings whose lower lines run together: each word goes to the first line nearest to it."""
    firsts = [box for box in stack if _OPENING_WORDS.match(box.text)]
    if len(firsts) < 2 or firsts[0].right > firsts[1].left:
        return [stack]
    parts: dict[Box, list[Box]] = {first: [] for first in firsts}
    for word in (word for box in stack for word in box.words):
        parts[min(firsts, key=lambda box: max(box.left - word.centre, word.centre - box.right))].append(word)
    return list(parts.values())
