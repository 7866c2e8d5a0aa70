"""The column of line codes: it shows which side of a page is up, and where each row stands."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from statistics import median

import cv2
import numpy as np
from numpy.typing import NDArray

from scoring.readers.part import Unreadable
from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.page import Box, Page, around, runs, windowed
from scoring.readers.pictures.recogniser import Reading, recognise
from scoring.readers.pictures.straighten import Floats, is_level, straighten
from scoring.statement import LINES
from scoring.statement.forms import CASH_FLOW_LINES, INCOME_LINES

KNOWN_LINES = frozenset().union(*LINES.values())
# Form 5's rows from section XI on, but for those whose codes a balance has too.
_NOTES_LINES = frozenset(
    {1150, 1210, 1220, 1225, 1230, 1235, *range(1240, 1244), *range(1250, 1254), *range(1310, 1318)}
    | {1413, 1414, *range(1421, 1425), *range(1511, 1515), *range(1516, 1520), *range(1536, 1540)}
)
# Its section XI, which has only one code of its own.
_CONTRACTS_LINES = frozenset(range(1110, 1161, 10))
# Any page of a balance has one of them, and form 5 has none.
_BALANCE_TOTALS = (1095, 1195, 1495, 1595, 1695, 1900)
# With those of the cash flow and equity statements, which end the search of a page as well.
_ANY_LINES = KNOWN_LINES.union(_NOTES_LINES, range(CASH_FLOW_LINES.start, 4400, 5))
_SURE = 0.8
_STACKS_TRIED = 7
# Lines of other print that may part two codes: a table's head, a section's title.
_MOST_MISSES = 4


@dataclass(frozen=True)
class Code:
    box: Box
    reading: Reading

    @property
    def number(self) -> int:
        """Zero unless it has four digits."""
        return int(self.reading.digits) if len(self.reading.digits) == 4 else 0


def upright_page(ink: Pixels) -> Page | None:
    """None unless the straightened ink has a column of a balance's or an income statement's codes.

    Raises Unreadable for the codes of forms 3 to 5.
    """
    sideways = _stands_on_its_side(ink)
    for turned in (sideways, not sideways):
        page = Page(np.asarray(cv2.rotate(ink, cv2.ROTATE_90_CLOCKWISE)) if turned else ink)
        for stack in _stacks(page):
            as_it_is, inverted = _sample(page, stack), _sample(page, stack, upside_down=True)[::-1]
            # The model reads many codes upside down too, so their order has a say.
            numbers = max(as_it_is, inverted, key=_weight)
            if len(numbers) >= 2:
                if not KNOWN_LINES.isdisjoint(numbers):
                    return _set_upright(page, stack, inverted=numbers is inverted)
                if len(set(numbers)) < 3 or numbers != sorted(numbers):
                    return None
                paper = {1: "notes", 3: "cash", 4: "equity"}[numbers[0] // 1000]
                raise Unreadable("picture_no_statement", paper=paper)
    return None


def are_of_the_notes(columns: list[list[Code]]) -> bool:
    numbers = {code.number for codes in columns for code in codes if code.reading.confidence > _SURE}
    own, shared = len(numbers & _NOTES_LINES), numbers & KNOWN_LINES
    is_no_balance = 2 * own >= len(shared) or shared.isdisjoint(_BALANCE_TOTALS)
    return (own > 1 and is_no_balance) or (own > 0 and shared <= _CONTRACTS_LINES)


def _stands_on_its_side(ink: Pixels) -> bool:
    """Seen from afar, lines of text and the rules between them are stripes."""
    small = cv2.resize(ink, None, fx=0.125, fy=0.125, interpolation=cv2.INTER_AREA).astype(np.int16)
    return bool(np.abs(np.diff(small, axis=1)).sum() > np.abs(np.diff(small, axis=0)).sum())


def _weight(numbers: list[int]) -> int:
    return len(numbers) + sum((lower > upper) - (lower < upper) for upper, lower in combinations(numbers, 2))


def _set_upright(page: Page, stack: list[Box], *, inverted: bool) -> Page:
    """Where the desk's own lines have misled the straightening, it is done again by the table alone."""
    ink, codes, size = page.ink, around(stack), round(median(word.height for word in stack))
    if inverted:
        ink, (height, width) = np.asarray(cv2.flip(ink, -1)), ink.shape
        codes = Box(width - codes.right, height - codes.bottom, width - codes.left, height - codes.top)
    table = Box(
        codes.left - 35 * size, codes.top - 6 * size, codes.right + 26 * size, codes.bottom + 2 * size
    )
    if not is_level(table.cut(ink)) and (again := straighten(ink, by=table)) is not None:
        return Page(again)
    return Page(ink) if inverted else page


def _stacks(page: Page) -> list[list[Box]]:
    """Lone words of four digits' shape that stand under one another, the tallest stacks first."""
    stacks: list[list[Box]] = []
    for word in sorted(page.words, key=lambda word: word.top):
        if not (1.6 <= word.width / word.height <= 4.6 and _stands_alone(page, word)):
            continue
        if above := [stack for stack in stacks if _is_under(word, stack[-1])]:
            max(above, key=len).append(word)
        else:
            stacks.append([word])
    return sorted((stack for stack in stacks if len(stack) > 1), key=len, reverse=True)[:_STACKS_TRIED]


def _stands_alone(page: Page, word: Box) -> bool:
    """Unlike a word of a sentence, or the grain of a desk."""
    beyond = word._replace(left=word.right + 3, right=word.right + word.height).cut(page.text)
    return bool(beyond.size and beyond.mean() < 0.27 * word.cut(page.text).mean())


def _is_under(word: Box, upper: Box) -> bool:
    drop = word.y - upper.y
    return (
        0.8 < drop / upper.height < 16
        and abs(word.x - upper.x) < 0.5 * upper.height + 0.04 * drop
        and 0.7 < word.width / upper.width < 1.43
    )


def _read(page: Page, box: Box, *, upside_down: bool = False) -> Code:
    strip = box.grown(box.height // 5).cut(page.text)
    return Code(box, recognise(strip[::-1, ::-1] if upside_down else strip, box.height, box.width / 4))


def _sample(page: Page, stack: list[Box], *, upside_down: bool = False) -> list[int]:
    """The codes among a few of the words, from the top down. It gives up early on other print."""
    numbers: dict[int, int] = {}
    misses = 0
    for place in dict.fromkeys(len(stack) * eighths // 8 for eighths in (4, 2, 6, 7, 1)):
        box = _whole_word(page, stack[place])
        if (number := _read(page, box, upside_down=upside_down).number) in _ANY_LINES:
            numbers[place] = number
        else:
            misses += 1
        if len(numbers) == 3 or misses > len(numbers) + (len(stack) > 8):
            break
    return [numbers[place] for place in sorted(numbers)]


def read_columns(page: Page) -> Iterator[list[Code]]:
    """Each column of codes from the top down, with whatever other print stands in it."""
    found: list[Box] = []
    for stack in _stacks(page):
        fresh = [word for word in stack if not _shares_a_row(word, found)]
        if len(fresh) < 2 or len(KNOWN_LINES.intersection(_sample(page, fresh))) < 2:
            continue
        boxes = [box for box in _boxes_along(page, fresh) if not _shares_a_row(box, found)]
        above = [box for box in boxes if box.bottom < fresh[0].top]
        below = [box for box in boxes if box.top > fresh[-1].bottom]
        codes = [
            *reversed(list(_while_codes(page, reversed(above)))),
            *(_read(page, box) for box in boxes[len(above) : len(boxes) - len(below)]),
            *_while_codes(page, below),
        ]
        known = [place for place, code in enumerate(codes) if code.number in KNOWN_LINES]
        found += [code.box for code in codes[known[0] : known[-1] + 1]] if known else []
        yield codes
    if found:
        yield from _lone_first_row(page, max(found, key=lambda box: box.top))


def _lone_first_row(page: Page, last: Box) -> Iterator[list[Code]]:
    """A page may end with the first row of the income statement, and one code makes no stack."""
    below = [word for word in page.words if word.top > last.bottom and abs(word.x - last.x) < 4 * last.width]
    alike = [word for word in below if 0.8 < word.width / last.width < 1.25 and _stands_alone(page, word)]
    for word in sorted(alike, key=lambda word: word.top)[:_STACKS_TRIED]:
        if (code := _read(page, _whole_word(page, word))).number == INCOME_LINES.start:
            yield [code]
            return


def _shares_a_row(word: Box, codes: list[Box]) -> bool:
    """A row's figures may look like codes, but another table's codes are further off."""
    return any(abs(word.y - code.y) < code.height and abs(word.x - code.x) < 9 * code.width for code in codes)


def _while_codes(page: Page, boxes: Iterable[Box]) -> Iterator[Code]:
    misses = 0
    for box in boxes:
        yield (code := _read(page, box))
        misses = 0 if code.number in KNOWN_LINES or code.number in _NOTES_LINES else misses + 1
        if misses == _MOST_MISSES:
            return


def _boxes_along(page: Page, stack: list[Box]) -> list[Box]:
    """Every line of print in the stack's track, so that a code under a stamp or a blot is not lost."""
    height, width = round(median(word.height for word in stack)), round(median(word.width for word in stack))
    levels = np.arange(page.ink.shape[0])
    middles = _trend([word.y for word in stack], [word.x for word in stack], levels)
    columns = (middles[:, None] + np.arange(width) - width / 2).astype(int).clip(0, page.ink.shape[1] - 1)
    track = levels[:, None], columns
    inked = windowed((page.text[track] * page.marks[track]).sum(1), height)
    usual = median(inked[round(word.y)] for word in stack)
    boxes = []
    while inked[peak := int(inked.argmax())] > 0.3 * usual:
        top = peak - height // 2
        boxes.append(
            _whole_word(page, Box(int(columns[peak, 0]), top, int(columns[peak, -1]) + 1, top + height))
        )
        inked[max(peak - height, 0) : peak + height + 1] = 0
    return sorted(boxes, key=lambda box: box.top)


def _whole_word(page: Page, box: Box) -> Box:
    """A thin 1 stands apart from the other digits."""
    left = max(box.left - box.height, 0)
    inked = Box(left, box.top, box.right + box.height, box.bottom).cut(page.marks).sum(0) > 2
    own = [(left + start, left + end) for start, end in runs(inked, gap=0.65 * box.height)]
    own = [(start, end) for start, end in own if start < box.right and end > box.left]
    return box._replace(left=min(box.left, own[0][0]), right=max(box.right, own[-1][1])) if own else box


def _trend(levels: list[float], values: list[float], at: NDArray[np.int_]) -> Floats:
    """A straight line that a few split or joined words do not bend (Theil and Sen's)."""
    pairs = combinations(zip(levels, values, strict=True), 2)
    slope = median((b - a) / (lower - upper) for (upper, a), (lower, b) in pairs) if len(levels) > 5 else 0
    return np.asarray(at * slope + median(value - slope * y for y, value in zip(levels, values, strict=True)))
