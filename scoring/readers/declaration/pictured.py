"""Telling a declaration in a picture. Words cannot be read there, so it goes by the column of row codes."""

from itertools import islice
from statistics import median

import cv2
import numpy as np

from scoring.readers.formats.scan import Scan
from scoring.readers.pictures.images import Pixels, open_pages
from scoring.readers.pictures.page import Box, Page
from scoring.readers.pictures.recogniser import recognise
from scoring.readers.pictures.straighten import ink_of, straighten

_PAGES_TRIED, _COLUMNS_TRIED, _MOST_ROWS = 2, 3, 16
# The rows of income on the first page, and of the tax on the second.
_RUNS = ({f"{row:02}" for row in range(1, 8)}, {f"{row:02}" for row in range(8, 14)})
_ENOUGH = 5


def shows_declaration(scans: list[Scan]) -> bool:
    return any(map(_has_its_rows, islice(open_pages(scans), _PAGES_TRIED)))


def _has_its_rows(picture: Pixels) -> bool:
    if (flat := straighten(ink_of(picture))) is None:
        return False
    for ink in (flat, np.asarray(cv2.rotate(flat, cv2.ROTATE_90_CLOCKWISE), np.uint8)):
        page = Page(ink)
        for column in _columns(page):
            # The codes follow their captions, so on the left they are upside down or number something else.
            inverted = column[0].x < median(word.x for word in page.words)
            codes = {_read(page, box, inverted) for box in column[:: -1 if inverted else 1][:_MOST_ROWS]}
            if any(len(run & codes) >= _ENOUGH for run in _RUNS):
                return True
    return False


def _columns(page: Page) -> list[list[Box]]:
    """Lone words of two digits' shape that stand under one another, the longest columns first."""
    columns: list[list[Box]] = []
    for word in sorted(page.words, key=lambda word: word.top):
        if 0.9 < word.width / word.height < 2 and _stands_alone(page, word):
            above = (column for column in columns if abs(column[-1].x - word.x) < word.height)
            if column := next(above, None):
                column.append(word)
            else:
                columns.append([word])
    return sorted((each for each in columns if len(each) >= _ENOUGH), key=len, reverse=True)[:_COLUMNS_TRIED]


def _stands_alone(page: Page, word: Box) -> bool:
    around = word._replace(left=word.left - word.height, right=word.right + word.height)
    return bool(around.cut(page.marks).sum() < 1.25 * word.cut(page.marks).sum())


def _read(page: Page, box: Box, inverted: bool) -> str:
    strip = box.grown(box.height // 5).cut(page.text)
    return recognise(strip[::-1, ::-1] if inverted else strip, box.height, box.width / 2).digits
