"""A printed page: words in lines, with the rules drawn between them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from scoring.readers.layout.sheet import line_code

# In heights of the text: the widest gap inside a word, and inside a phrase.
LETTER_GAP = 0.15
WORD_GAP = 0.65
# Points. Strokes closer than this are one double or thick rule.
_RULE_WIDTH = 2.5
# How many words back a word's beginning may be, where one text is printed over another.
_OVERLAID = 3
# A heading begins with one of these, however close it stands to its neighbour.
_OPENS_A_HEADING = ("Код", "На", "За")
# Among figures, a date is a stamp's.
_DATE = re.compile(r"\d\d\.\d\d\.20\d\d")


@dataclass(frozen=True, eq=False)
class Box:
    """A word, or a phrase of `words`. Levels grow down the page."""

    text: str
    left: float
    right: float
    middle: float
    height: float
    words: tuple["Box", ...] = ()
    # The same for words that were printed one after another along a line.
    run: int = 0

    @classmethod
    def around(cls, words: list["Box"]) -> "Box":
        left, right = min(word.left for word in words), max(word.right for word in words)
        text = " ".join(word.text for word in words)
        return cls(text, left, right, words[0].middle, words[0].height, tuple(words))

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def has_letters(self) -> bool:
        return bool(re.search(r"[^\W\d_]", self.text))


class Rule(NamedTuple):
    """A line at `place` on one axis, drawn from `start` to `end` along the other."""

    place: float
    start: float
    end: float


@dataclass(eq=False)
class Line:
    boxes: list[Box]
    # Where the table's vertical rules cross this line.
    rules: list[float]

    @property
    def middle(self) -> float:
        return self.boxes[0].middle

    @property
    def text(self) -> str:
        return " ".join(box.text for box in self.boxes)

    @cached_property
    def words(self) -> list[Box]:
        return [word for box in self.boxes for word in box.words]

    def column_at(self, place: float) -> tuple[float, float] | None:
        return _between(self.rules, place)


@dataclass
class Page:
    lines: list[Line]
    # Horizontal rules.
    bars: list[Rule]
    # The middle of a sheet that is wider than tall, and so may hold two pages.
    fold: float | None = None

    @classmethod
    def of(cls, pieces: list[Box], posts: list[Rule], bars: list[Rule], fold: float | None) -> "Page":
        """From words or pieces of words in the order they were printed, and vertical and horizontal rules."""
        levels: list[list[Box]] = []
        for piece in sorted(_in_runs(pieces), key=lambda piece: piece.middle):
            if not levels or piece.middle - levels[-1][0].middle > 0.35 * piece.height:
                levels.append([])
            levels[-1].append(piece)
        lines = []
        for level in levels:
            rules = _distinct(post.place for post in posts if post.start <= level[0].middle <= post.end)
            words = _whole_words(sorted(level, key=lambda piece: piece.left), rules)
            lines.append(Line(_phrases(words, rules), rules))
        return cls(lines, bars, fold)

    def row_of(self, box: Box) -> tuple[float, float] | None:
        """The top and bottom of the box's cell, if it is ruled."""
        centre = box.centre
        return _between([level for level, left, right in self.bars if left <= centre <= right], box.middle)


def _between(rules: list[float], place: float) -> tuple[float, float] | None:
    before, after = [rule for rule in rules if rule < place], [rule for rule in rules if rule > place]
    return (max(before), min(after)) if before and after else None


def _distinct(places: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for place in sorted(places):
        if not kept or place - kept[-1] > _RULE_WIDTH:
            kept.append(place)
    return kept


def _ruled_apart(before: Box, box: Box, rules: list[float]) -> bool:
    return any(before.right - 1 <= rule <= box.left + 1 for rule in rules)


def _in_runs(pieces: list[Box]) -> Iterator[Box]:
    run = 0
    for before, piece in pairwise([*pieces[:1], *pieces]):
        run += abs(piece.middle - before.middle) > 0.1 * piece.height or not _follows(before, piece)
        yield replace(piece, run=run)


def _follows(before: Box, word: Box) -> bool:
    return -0.3 < (word.left - before.right) / word.height < WORD_GAP


def _whole_words(pieces: list[Box], rules: list[float]) -> list[Box]:
    words: list[Box] = []
    for index, piece in enumerate(pieces):
        # Bold that is made by overprinting strikes each piece again.
        reach = 0.3 * (piece.right - piece.left) / len(piece.text)
        struck = pieces[max(index - 3, 0) : index]
        if any(other.text == piece.text and piece.left - other.left < reach for other in struck):
            continue
        for at in range(len(words))[: -_OVERLAID - 1 : -1]:
            last = words[at]
            ends_figure = _ends_figure(words[at - 1] if at else None, last) and piece.text[0] in "(0123456789"
            if _same_word(last, piece) and not ends_figure and not _ruled_apart(last, piece, rules):
                words[at] = replace(last, text=last.text + piece.text, right=piece.right, run=piece.run)
                break
        else:
            words.append(piece)
    return words


def _ends_figure(before: Box | None, word: Box) -> bool:
    """A closing bracket, or a full group of digits after another, leaves no room for more."""
    if (
        before
        and before.run == word.run
        and re.fullmatch(r"[-−(]?\d{1,3} \d{3}", f"{before.text} {word.text}")
    ):
        return True
    return word.text.endswith(")")


def _same_word(before: Box, piece: Box) -> bool:
    # A footnote's mark is smaller, and a caption or a figure may run up against its line's code.
    after_code = line_code(before.text) and len(piece.text) > 1 and piece.left - before.right > 0.5
    return (
        abs(piece.left - before.right) < LETTER_GAP * piece.height
        and not after_code
        and 0.8 < piece.height / before.height < 1.25
        and (before.run == piece.run or before.has_letters == piece.has_letters)
        and (before.run == piece.run or not _DATE.search(f"{before.text} {piece.text}"))
        and not (re.fullmatch(r"\d{4}", piece.text) and before.has_letters)
    )


def _phrases(words: list[Box], rules: list[float]) -> list[Box]:
    phrases: list[list[Box]] = []
    for word in words:
        for phrase in phrases[: -_OVERLAID - 1 : -1]:
            if _same_phrase(phrase[-1], word) and not _ruled_apart(phrase[-1], word, rules):
                phrase.append(word)
                break
        else:
            phrases.append([word])
    return list(map(Box.around, phrases))


def _same_phrase(before: Box, word: Box) -> bool:
    """A stamp, or the next cell's text, may stand as close as the next word, but was printed apart."""
    together = before.run == word.run or not (
        before.has_letters or word.has_letters or _DATE.search(f"{before.text} {word.text}")
    )
    return together and _follows(before, word) and word.text not in _OPENS_A_HEADING
