"""A straightened page's ink, parted into rules and words."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from scoring.readers.pictures.images import Pixels

# Longer than any stroke of print; a rule with gaps, longer than any figure.
_LEVEL_RULE, _BROKEN_LEVEL_RULE, _UPRIGHT_RULE, _BROKEN_UPRIGHT_RULE = 91, 201, 71, 121
# What a black-and-white scanner drops from a thin rule.
_GAP = 9
_BLACK = 190


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def cut(self, pixels: Pixels) -> Pixels:
        return pixels[max(self.top, 0) : max(self.bottom, 0), max(self.left, 0) : max(self.right, 0)]

    def grown(self, by: int) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


def around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def _blots(mask: Pixels) -> list[Box]:
    """The connected pieces of a mask."""
    outlines, _ = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    outer = (cv2.boundingRect(each) for each in outlines if cv2.contourArea(each, oriented=True) <= 0)
    return [Box(x, y, x + width, y + height) for x, y, width, height in outer]


@dataclass(frozen=True)
class Page:
    ink: Pixels

    @cached_property
    def level_rules(self) -> Pixels:
        thickened = _shaped(self.ink, cv2.MORPH_DILATE, 3, 1)
        whole = _shaped(thickened, cv2.MORPH_OPEN, 1, _LEVEL_RULE)
        return np.maximum(whole, _broken_rules(thickened, _BROKEN_LEVEL_RULE))

    @cached_property
    def upright_rules(self) -> Pixels:
        thickened = _shaped(self.ink, cv2.MORPH_DILATE, 1, 3)
        whole = _shaped(thickened, cv2.MORPH_OPEN, _UPRIGHT_RULE, 1)
        # Blurred digits under one another join up too, but unevenly: their darkest is far above their least.
        between = cv2.subtract(thickened, self.level_rules)
        whole[cv2.blur(between, (1, _UPRIGHT_RULE)) > cv2.convertScaleAbs(whole, alpha=1.35, beta=4)] = 0
        broken = _broken_rules(np.asarray(cv2.transpose(between)), _BROKEN_UPRIGHT_RULE)
        return np.asarray(cv2.max(whole, cv2.transpose(broken)))

    @cached_property
    def text(self) -> Pixels:
        return np.asarray(cv2.subtract(self.ink, cv2.max(self.level_rules, self.upright_rules)))

    @cached_property
    def darkness(self) -> float:
        """Of the usual stroke of print."""
        sample = self.text[::3, ::3]
        inked = sample[sample > cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)[0]]
        return max(float(np.percentile(inked, 75)) if inked.size else 0, 30)

    @cached_property
    def marks(self) -> Pixels:
        """Where there is print. Bold words stay apart and faint ones whole, since the level is local."""
        smooth = cv2.blur(self.text, (3, 3))
        nearby = cv2.dilate(smooth, np.ones((15, 15), np.uint8))
        noise = float(np.percentile(smooth[::5, ::5], 60))
        faintest = max(0.22 * self.darkness, 4 * noise)
        return np.greater(smooth, np.maximum(cv2.convertScaleAbs(nearby, alpha=0.45), int(faintest))).view(
            np.uint8
        )

    @cached_property
    def words(self) -> list[Box]:
        heights = [box.height for box in _blots(self.marks) if 8 <= box.height <= 70 and box.width >= 4]
        if not heights:
            return []
        size = int(np.percentile(heights, 70))
        # What is left of the rules is thin, and would join the words that it touches.
        solid = cv2.morphologyEx(self.marks, cv2.MORPH_OPEN, np.ones((3, 1), np.uint8))
        joined = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, np.ones((1, int(size * 0.6) | 1), np.uint8))
        return [box for box in _blots(np.asarray(joined)) if 0.5 * size <= box.height <= 2.5 * size]


def _shaped(ink: Pixels, operation: int, height: int, width: int) -> Pixels:
    return np.asarray(cv2.morphologyEx(ink, operation, np.ones((height, width), np.uint8)))


def _broken_rules(ink: Pixels, length: int) -> Pixels:
    """Level ones, as a black-and-white scanner leaves them."""
    mended = _shaped(_shaped(ink, cv2.MORPH_CLOSE, 1, _GAP), cv2.MORPH_OPEN, 1, length)
    # A line of text is mended into a bar too, but a thicker one.
    thin = _shaped(mended, cv2.MORPH_TOPHAT, 9, 1)
    return thin * _shaped(np.greater(thin, _BLACK).view(np.uint8), cv2.MORPH_DILATE, 5, 1)


def runs(flags: NDArray[np.bool_], gap: float = 0) -> list[tuple[int, int]]:
    """The (start, end) of each stretch of true flags, joined over gaps up to this long."""
    places = np.flatnonzero(flags)
    pieces = np.split(places, np.flatnonzero(np.diff(places) > gap + 1) + 1)
    return [(int(piece[0]), int(piece[-1]) + 1) for piece in pieces if piece.size]


def windowed(profile: NDArray[Any], length: int) -> NDArray[np.float64]:
    """The sum of the profile over this length around each place."""
    return np.convolve(profile.astype(float), np.ones(length))[length // 2 :][: len(profile)]
