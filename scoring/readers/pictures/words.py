"""Looking for a few known Ukrainian words with a model that has no Cyrillic.

It passes over such words, but beneath that silence it still ranks the Latin and Greek letters that theirs
resemble: «початок» is a faint "no4aTOK". That is too little to read by, and enough to tell known words apart.
"""

import string
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from scoring.readers.pictures.page import Box, Page, runs, windowed
from scoring.readers.pictures.recogniser import glimpse
from scoring.readers.pictures.straighten import Floats

_LOOKALIKES = {
    "а": "aAαΑ", "б": "6bδ", "в": "BbΒβs", "г": "rΓFιτ", "д": "AΔαpιz", "е": "eE", "з": "3",
    "и": "NnHΗυuιI", "і": "iIíl1", "й": "NnιiíètéI", "к": "KkκΚ", "л": "nπΠιs", "м": "MmΜ",
    "н": "HhΗníι", "о": "oOοΟ0", "п": "nπΠNιI", "р": "pPρΡ", "с": "cC", "т": "TtτΤ", "у": "yYγ",
    "х": "xXχ", "ц": "ιυuq", "ч": "4υιyq", "ь": "bι", "я": "aαgsιR", ".": ".,",
    # For the Latin «NACE».
    "n": "N", "a": "A", "c": "C", "e": "E",
    **{digit: digit for digit in string.digits},
}  # fmt: skip
_ANY = "".join(sorted({*string.ascii_letters, *"".join(_LOOKALIKES.values())}))
_GROUPS = (*_LOOKALIKES.values(), _ANY)
_COLUMNS = {letter: column for column, letter in enumerate(_LOOKALIKES)}
# One letter that was not seen at all must not outweigh the rest of its word.
_FLOOR = 0.02
# For a line too short to hold the phrase.
_NO_FIT = -1000
# In the model's steps, from one letter to the next.
_STRIDES, _STRIDES_OVER_A_SPACE = range(1, 5), range(2, 9)


@dataclass(frozen=True)
class Print:
    """A line of words."""

    # For each step along it, the logarithm of each letter's share in what the model sees there.
    letters: Floats

    @classmethod
    def read(cls, page: Page, line: Box) -> "Print":
        size = line.height
        area = line.grown(size // 3)
        ink = area.cut(page.text)
        pieces = runs(line.cut(page.marks).sum(0) > 1, gap=size)
        strip = np.hstack([ink[:, start : end + 2 * (size // 3)] for start, end in pieces] or [ink])
        chances = glimpse(strip, size, _GROUPS)
        seen = np.pad(chances[:, -1], 1) + 1e-12
        # Between two letters the model is less sure of any than on them.
        nearby = np.maximum.reduce([seen[:-2], seen[1:-1], seen[2:]])
        return cls(np.log(chances[:, :-1] / np.sqrt(nearby * seen[1:-1])[:, None] + _FLOOR))

    def likeness(self, phrase: str) -> float:
        """From 0 to about 1, where in the line the phrase fits best."""
        return float(np.exp(self._fit(phrase) / len(phrase.replace(" ", ""))))

    def likeness_after(self, caption: str, phrase: str) -> float:
        """Of the phrase alone, right after the caption. A short word fits somewhere in any long line."""
        gain = self._fit(f"{caption} {phrase}") - self._fit(caption)
        return float(np.exp(gain / len(phrase.replace(" ", ""))))

    def _fit(self, phrase: str) -> float:
        best, strides = self.letters[:, _COLUMNS[phrase[0]]], _STRIDES
        for letter in phrase[1:]:
            if letter == " ":
                strides = _STRIDES_OVER_A_SPACE
                continue
            before = [np.pad(best, (stride, 0), constant_values=-np.inf)[: len(best)] for stride in strides]
            best, strides = np.max(before, axis=0) + self.letters[:, _COLUMNS[letter]], _STRIDES
        return max(float(best.max()), _NO_FIT)


def likeness(lines: Iterable[Print], phrase: str) -> float:
    return max((line.likeness(phrase) for line in lines), default=0)


def lines_of_print(page: Page, area: Box, size: int) -> Iterator[Box]:
    """Each as high as a digit and as wide as its ink, from the bottom up."""
    area = area._replace(left=max(area.left, 0), top=max(area.top, 0))
    marks = area.cut(page.marks)
    if not marks.size:
        return
    # Small letters are about two thirds as high as digits, and stand on the same line.
    body = max(size * 2 // 3, 1)
    inked, feet = windowed(marks.sum(1), body), []
    while inked[peak := int(inked.argmax())] > 0.6 * size * body:
        feet.append(area.top + peak + body // 2)
        inked[max(peak - size * 5 // 4, 0) : peak + size * 5 // 4 + 1] = 0
    for foot in sorted(feet, reverse=True):
        line = Box(area.left, foot - size, area.right, foot)
        if line.top >= size and (own := runs(line.cut(page.marks).sum(0) > 1)):
            yield line._replace(left=max(area.left + own[0][0], size), right=area.left + own[-1][1])
