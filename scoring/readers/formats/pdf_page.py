"""A PDF page's words and rules, from pdfium."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from ctypes import c_double, c_float, c_int, c_void_p, cast
from itertools import pairwise

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix, PdfObject, PdfPage, PdfTextPage

from scoring.readers.layout.page import Box, Page, Rule
from scoring.readers.layout.sheet import tidy

# Points. A filled shape or a picture thinner than this is a rule.
_THIN = 3
_SAMPLED_LETTERS = 50
_SAMPLED_TEXT = 1000
# In sizes of the text. After a wider gap a rule may pass, which the page is left to judge.
_KERNING = 0.03
# pdfium's marks for a hyphen that ends a line, and the soft hyphen that some fonts give for every dash.
_HYPHENS = {0x02: "-", 0xAD: "-", 0xFFFE: "-"}
# Old printer drivers label Cyrillic letters as the Western ones with the same bytes.
_MISLABELLED = {
    byte: bytes([byte]).decode("cp1251") for byte in (*b"\xaa\xaf\xb2\xb3\xb9\xba\xbf", *range(192, 256))
}
_Point = tuple[float, float]


def read_page(page: PdfPage) -> Page:
    """Turned so that most of the text is upright; the rest, such as a watermark, is left out."""
    text = page.get_textpage()
    count = text.count_chars()
    # The spaces and line ends that pdfium adds are always upright.
    printed = [index for index in range(count) if not pdfium.FPDFText_IsGenerated(text.raw, index)]
    sampled = printed[:: max(len(printed) // _SAMPLED_LETTERS, 1)]
    turns = Counter(round(_setting(text, index)[0] / 90) % 4 for index in sampled)
    angle = 90 * max(turns, key=turns.__getitem__, default=0)
    upright = PdfMatrix().rotate(angle).scale(1, -1)
    posts, bars = [], []
    for start, end in _strokes(page, upright):
        (left, right), (top, bottom) = (sorted(pair) for pair in zip(start, end, strict=True))
        if right - left < _THIN < bottom - top:
            posts.append(Rule((left + right) / 2, top, bottom))
        elif bottom - top < _THIN < right - left:
            bars.append(Rule((top + bottom) / 2, left, right))
    left, top, right, bottom = upright.on_rect(*page.get_bbox())
    fold = (left + right) / 2 if right - left > bottom - top else None
    return Page.of(list(_pieces(text, angle, upright)), posts, bars, fold)


def page_text(page: PdfPage) -> str:
    """In the order it was printed, which is quick to get and says nothing of columns."""
    text: str = page.get_textpage().get_text_range()
    if _is_shredded(text):
        return "\n".join(line.text for line in read_page(page).lines)
    return text.translate(_MISLABELLED) if _is_mislabelled(text) else text


def _is_shredded(text: str) -> bool:
    """Whether this may be a table whose letters were placed one by one, and came out parted."""
    sample = text[:_SAMPLED_TEXT]
    pieces = re.findall(r"[^\W\d]+", sample)
    lone = sum(len(piece) == 1 for piece in pieces)
    return 3 * lone > len(pieces) and 20 * sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def _is_mislabelled(text: str) -> bool:
    return sum(map(text.count, "àèíîò")) > sum(map(text.count, "аинот"))


def drawn(page: PdfPage, *kinds: int) -> Iterator[tuple[PdfObject, PdfMatrix]]:
    """Objects of these kinds, each with the matrix from the space it lies in to the page's."""

    def inside(group: PdfObject | None, outer: PdfMatrix) -> Iterator[tuple[PdfObject, PdfMatrix]]:
        for found in page.get_objects(max_depth=1, form=group):
            if found.type == pdfium.FPDF_PAGEOBJ_FORM:
                yield from inside(found, found.get_matrix().multiply(outer))
            elif found.type in kinds:
                yield found, outer

    return inside(None, PdfMatrix())


def _setting(text: PdfTextPage, index: int) -> tuple[float, float]:
    """A letter's angle in degrees, and its size."""
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(text, index, matrix)
    size = pdfium.FPDFText_GetFontSize(text, index)
    angle = math.degrees(math.atan2(matrix.b * size, matrix.a * size))
    return angle, abs(size) * math.hypot(matrix.c, matrix.d)


def _object_at(text: PdfTextPage, index: int) -> int | None:
    return cast(pdfium.FPDFText_GetTextObject(text.raw, index), c_void_p).value


def _pieces(text: PdfTextPage, angle: int, upright: PdfMatrix) -> Iterator[Box]:
    """Letters printed in one go. Going by the order of printing keeps a stamp apart from what it covers."""
    letters = _HYPHENS | (_MISLABELLED if _is_mislabelled(text.get_text_range()) else {})
    handle, box, x, y = text.raw, pdfium.FS_RECTF(), c_double(), c_double()
    piece, left, right, baseline, size, slanted = "", 0.0, 0.0, 0.0, 0.0, False

    def finished() -> Iterator[Box]:
        if not slanted and right > left and (word := tidy(piece)):
            # A bitmap font may state any size.
            width = (right - left) / len(piece)
            height = size if 0.12 * size < width < 2 * size else 2 * width
            yield Box(word, left, right, baseline - 0.3 * height, height)

    for index in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        letter = letters.get(code) or chr(code)
        if letter.isspace():
            yield from finished()
            piece = ""
            continue
        pdfium.FPDFText_GetLooseCharBox(handle, index, box)
        pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
        start, level = upright.on_point(x.value, y.value)
        end = max(upright.on_point(box.left, box.top)[0], upright.on_point(box.right, box.bottom)[0])
        adjoins = -0.3 * size < start - right < _KERNING * size and abs(level - baseline) < 0.2 * size
        # Figures in neighbouring cells may touch, but each is an object of its own.
        if piece and adjoins and (letter.isalpha() or _object_at(text, index) == _object_at(text, index - 1)):
            piece, right = piece + letter, end
        else:
            yield from finished()
            own_angle, size = _setting(text, index)
            slanted = abs((own_angle - angle + 180) % 360 - 180) > 6
            piece, left, right, baseline = letter, start, end, level
    yield from finished()


def _strokes(page: PdfPage, upright: PdfMatrix) -> Iterator[tuple[_Point, _Point]]:
    """Opposite corners of whatever may be a rule."""
    fill, stroke = c_int(), c_int()
    for found, outer in drawn(page, pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE):
        left, bottom, right, top = found.get_bounds()
        corners = outer.on_point(left, bottom), outer.on_point(right, top)
        start, end = (upright.on_point(*corner) for corner in corners)
        if min(abs(start[0] - end[0]), abs(start[1] - end[1])) < _THIN:
            yield start, end
        elif pdfium.FPDFPath_GetDrawMode(found, fill, stroke):
            for points in _outlines(found, found.get_matrix().multiply(outer).multiply(upright)):
                if stroke.value:
                    yield from pairwise(points)
                else:
                    xs, ys = zip(*points, strict=True)
                    yield (min(xs), min(ys)), (max(xs), max(ys))


def _outlines(path: PdfObject, matrix: PdfMatrix) -> list[list[_Point]]:
    outlines: list[list[_Point]] = []
    x, y = c_float(), c_float()
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or pdfium.FPDFPathSegment_GetType(segment) != pdfium.FPDF_SEGMENT_LINETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return outlines
