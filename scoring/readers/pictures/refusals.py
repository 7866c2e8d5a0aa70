"""Why a picture could not be read, so that the owner is told how to take a better one."""

import cv2
import numpy as np

from scoring.readers.part import Unreadable
from scoring.readers.pictures.images import Pixels

# Below this a whole page's digits are about five pixels high.
_SMALL_SIDE = 1000
# Of the shorter side: no table fits.
_TINY_SIDE = 150


def is_tiny(picture: Pixels) -> bool:
    return bool(min(picture.shape) < _TINY_SIDE)


def too_unclear(picture: Pixels) -> Unreadable:
    return Unreadable("picture_too_small" if max(picture.shape) < _SMALL_SIDE else "picture_blurred")


def nothing_found(picture: Pixels) -> Unreadable:
    """For a picture in which no line codes were found."""
    if is_tiny(picture):
        return Unreadable("picture_too_small")
    if _is_striped(picture) and (max(picture.shape) < _SMALL_SIDE or _is_soft(picture)):
        return too_unclear(picture)
    return Unreadable("picture_no_statement")


def of_most(codes: list[str]) -> str:
    """Of a file's pages. Among sharp ones, a cover or a page that is nearly bare may seem soft."""
    return next((code for code in codes if 2 * codes.count(code) > len(codes)), "picture_no_statement")


def _is_striped(picture: Pixels) -> bool:
    """Lines of print show from afar however blurred, as edges that mostly face one way."""
    ink = _ink(picture, side=300, stroke=9)
    edges = cv2.Scharr(ink, cv2.CV_32F, 1, 0) + 1j * cv2.Scharr(ink, cv2.CV_32F, 0, 1)
    return bool(
        np.percentile(ink, 99) > 4 and abs(np.square(edges).sum()) > 0.2 * np.square(abs(edges)).sum()
    )


def _is_soft(picture: Pixels) -> bool:
    """Sharp print loses much of its darkness to a little blur, and blurred print has lost it already."""
    ink = _ink(picture, side=1200, stroke=21)
    fine, coarse = (cv2.GaussianBlur(ink, (0, 0), radius) for radius in (0.6, 2))
    # The large letters of a cover lose little either, but their edges are steep.
    edges = np.hypot(*np.gradient(fine.astype(np.float32)))
    darkness, blurred, steepness = (np.percentile(each, 99.5) for each in (fine, coarse, edges))
    return bool(darkness < 1.45 * blurred and steepness < 0.3 * darkness)


def _ink(picture: Pixels, side: int, stroke: int) -> Pixels:
    """Of the middle, which is clear of the desk."""
    (height, width), scale = picture.shape, side / max(picture.shape)
    middle = picture[height // 6 : height * 5 // 6, width // 6 : width * 5 // 6]
    small = cv2.resize(middle, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    return np.asarray(cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, np.ones((stroke, stroke), np.uint8)))
