"""From a photo to the ink of a flat page: shadows out, and the table's rules level and upright.

Which side is up is left open; only the line codes can tell.
"""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.page import Box

Floats = NDArray[np.floating[Any]]
_SMALLEST_SIDE = 2400
# Wider than any stroke of print, narrower than a shadow.
_STROKE_LIMIT = np.ones((25, 25), np.uint8)
# Powers (along a rule, across it) of the terms by which rules may stray from straight.
_PERSPECTIVE = ((1, 0), (1, 1))
_BENDS = (*_PERSPECTIVE, (1, 2), (2, 0), (2, 1), (3, 0), (3, 1), (4, 0), (2, 2))
_GRID_STEP = 16


def ink_of(page: Pixels) -> Pixels:
    """How much darker each pixel is than the paper around it, from 0 to 255."""
    if (scale := _SMALLEST_SIDE / max(page.shape)) > 1:
        page = np.asarray(cv2.resize(page, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC))
    paper = cv2.morphologyEx(cv2.blur(page, (5, 5)), cv2.MORPH_CLOSE, _STROKE_LIMIT)
    # What is far darker than the page is the desk, whose noise must not be raised to the print's level.
    dimmest = max(int(0.55 * np.percentile(paper[::16, ::16], 90)), 1)
    ink = cv2.divide(cv2.subtract(paper, page), np.maximum(paper, dimmest), scale=255)
    return np.asarray(ink, np.uint8)


def is_level(ink: Pixels) -> bool:
    """Whether the lines in this piece of a page run along its edges."""
    steps = np.abs(np.diff(_segments(ink), axis=1))[:, 0]
    for run, rise, most in ((*steps.T, 0.008), (*steps.T[::-1], 0.02)):
        along = rise < 0.35 * run
        if run[along & (rise > most * run)].sum() > 0.4 * run[along].sum() + max(ink.shape) / 4:
            return False
    return True


def straighten(ink: Pixels, by: Box | None = None) -> Pixels | None:
    """By the lines in that box, or else by all. None for a picture with no lines of any kind."""
    height, width = ink.shape
    centre, radius = np.array([width, height]) / 2, max(width, height) / 2
    found = _segments(by.cut(ink)) + np.maximum(by[:2], 0) if by else _segments(ink)
    segments = (found - centre) / radius
    if len(segments) < 8:
        return None
    turn = _main_turn(segments)
    segments = segments @ turn
    run, rise = np.abs(segments[:, 1] - segments[:, 0]).T
    down = _Bend(segments[rise < 0.35 * run])
    across = _Bend(segments[run < 0.35 * rise][..., ::-1])

    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * centre / radius @ turn
    low, high = corners.min(0), corners.max(0)
    flat_x, flat_y = np.meshgrid(
        *(np.arange(a, b, _GRID_STEP / radius) for a, b in zip(low, high, strict=True))
    )
    x, y = flat_x, flat_y
    for _ in range(6):
        x, y = flat_x - across.shift(y, x), flat_y - down.shift(x, y)
    source = (np.dstack([x, y]) @ turn.T * radius + centre).astype(np.float32)
    x_map, y_map = (cv2.resize(source[..., axis], None, fx=_GRID_STEP, fy=_GRID_STEP) for axis in (0, 1))
    return np.asarray(cv2.remap(ink, x_map, y_map, cv2.INTER_CUBIC), np.uint8)


def _segments(ink: Pixels) -> Floats:
    """Straight edges as pairs of ends: of the rules and, seen from afar, of the lines of text."""
    found = [np.empty((0, 2, 2))]
    # The grain of a desk is broader than print.
    ink = np.asarray(cv2.morphologyEx(ink, cv2.MORPH_TOPHAT, np.ones((9, 9), np.uint8)))
    for scale, shortest in ((0.4, 22), (0.125, 12)):
        small = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        lines = cv2.createLineSegmentDetector(cv2.LSD_REFINE_NONE).detect(small)[0]
        if lines is not None:
            ends = lines.reshape(-1, 2, 2).astype(float)
            found.append(ends[np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > shortest] / scale)
    return np.concatenate(found)


def _main_turn(segments: Floats) -> Floats:
    """The rotation, of 45 degrees at most, that squares most of the segments with the axes."""
    steps = (segments[:, 1] - segments[:, 0]) @ np.array([1, 1j])
    fourfold = np.exp(4j * np.angle(steps))
    trials = np.exp(4j * np.radians(np.arange(-45, 45)))
    agreeing = (fourfold / trials[:, None]).real > np.cos(np.radians(4 * 6))
    votes = agreeing * np.abs(steps)
    angle = np.angle(votes[votes.sum(1).argmax()] @ fourfold) / 4
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


class _Bend:
    """The smooth shift across a family of segments that brings both ends of each to one level."""

    def __init__(self, segments: Floats) -> None:
        self._powers: tuple[tuple[int, int], ...] = _PERSPECTIVE
        self._weights: Floats = np.zeros(len(_PERSPECTIVE))
        self._bounds = np.percentile(segments, (0, 100), axis=(0, 1)) if len(segments) else np.zeros((2, 2))
        start, end = segments[:, 0].T, segments[:, 1].T
        length = np.abs(end[0] - start[0])
        slope = left = (end[1] - start[1]) / length
        # The desk, a signature and a stamp have edges too, so each round trusts outliers less.
        for tolerance in (0.1, 0.05, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005):
            self._powers = _PERSPECTIVE if tolerance > 0.025 else _BENDS
            terms = (self._terms(*end) - self._terms(*start)) / length[:, None]
            trusted = terms.T * length / (1 + (left / tolerance) ** 2) ** 2
            stiffness = np.diag([1e-3 if each in _PERSPECTIVE else 1e-2 for each in self._powers])
            self._weights = np.linalg.solve(trusted @ terms + stiffness, -trusted @ slope)
            left = slope + terms @ self._weights

    def shift(self, along: Floats, across: Floats) -> Floats:
        return self._terms(along, across) @ self._weights

    def _terms(self, along: Floats, across: Floats) -> Floats:
        # A polynomial runs wild beyond its data.
        along = along.clip(self._bounds[0, 0] - 0.1, self._bounds[1, 0] + 0.1)
        across = across.clip(self._bounds[0, 1] - 0.1, self._bounds[1, 1] + 0.1)
        square = along * along
        lengthwise, crosswise = (
            (1, along, square, square * along, square * square),
            (1, across, across * across),
        )
        return np.stack([lengthwise[i] * crosswise[j] for i, j in self._powers], axis=-1)
