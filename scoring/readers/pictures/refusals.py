"""Why a picture could not be read, so that the owner is told how to take a better one."""

import cv2
import numpy as np

from scoring.readers.part import Unreadable
from scoring.readers.pictures.images import Pixels

# Below these a whole page's digits are about five pixels high, and a row's less than two.
_SMALL_SIDE, _TINY_SIDE = 1000, 300


def too_unclear(picture: Pixels) -> Unreadable:
    return Unreadable("picture_too_small" if max(picture.shape) < _SMALL_SIDE else "picture_blurred")


def nothing_found(picture: Pixels, flat: Pixels | None) -> Unreadable:
    """For a picture in which no line codes were found. `flat` is its straightened ink."""
    side = max(picture.shape)
    if side < _TINY_SIDE or (
        flat is not None and _is_striped(flat) and (side < _SMALL_SIDE or _is_soft(flat))
    ):
        return too_unclear(picture)
    return Unreadable("picture_no_statement")


def _is_striped(flat: Pixels) -> bool:
    """Lines of print show from afar, however blurred."""
    small = cv2.resize(flat, None, fx=0.125, fy=0.125, interpolation=cv2.INTER_AREA).astype(float)
    low, high = sorted(float(np.square(np.diff(_middle(small), axis=axis)).mean()) for axis in (0, 1))
    return high > max(1.5 * low, 1)


def _is_soft(flat: Pixels) -> bool:
    """Sharp print loses much of its darkness to a little blur, and blurred print has lost it already."""
    fine, coarse = (np.percentile(cv2.GaussianBlur(_middle(flat), (0, 0), radius), 99.5) for radius in (1, 3))
    return bool(fine < 1.45 * coarse)


def _middle(pixels: Pixels) -> Pixels:
    """Clear of the desk."""
    height, width = pixels.shape
    return pixels[height // 6 : height * 5 // 6, width // 6 : width * 5 // 6]
