"""A PDF's pages as lines of text boxes, with the rules drawn between them."""

import io
import logging
from dataclasses import dataclass
from typing import Any

from scoring.readers.layout.sheet import tidy
from scoring.readers.limits import MAX_PAGES
from scoring.readers.part import Unreadable


@dataclass
class Box:
    text: str
    left: float
    right: float
    middle: float
    height: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


@dataclass
class Line:
    boxes: list[Box]
    # Where the table's vertical rules cross this line.
    rules: list[float]

    def column_at(self, place: float) -> tuple[float, float] | None:
        return _between(self.rules, place)


@dataclass
class Page:
    lines: list[Line]
    # Horizontal rules: level, left end, right end.
    bars: list[tuple[float, float, float]]

    def row_of(self, box: Box) -> tuple[float, float] | None:
        """The top and bottom of the box's cell, if it is ruled."""
        return _between(
            [level for level, left, right in self.bars if left <= box.centre <= right], box.middle
        )


def _between(rules: list[float], place: float) -> tuple[float, float] | None:
    before, after = [rule for rule in rules if rule < place], [rule for rule in rules if rule > place]
    return (max(before), min(after)) if before and after else None


def read_pages(content: bytes) -> list[Page]:
    # Imported here because it is slow to load, and most files are not PDF.
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError
    from pdfplumber.utils.exceptions import PdfminerException
    from pdfplumber.utils.text import extract_words

    # Its warnings quote the file.
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    if b"%%EOF" not in content[-4096:]:
        raise Unreadable("damaged")
    pages = []
    try:
        with pdfplumber.open(io.BytesIO(content)) as document:
            if len(document.pages) > MAX_PAGES:
                raise Unreadable("too_many_pages")
            for page in document.pages:
                found = extract_words(_legible(page.chars), x_tolerance=1.5)
                bars = [(edge["top"], edge["x0"], edge["x1"]) for edge in page.horizontal_edges]
                pages.append(Page(_lines(found, page.vertical_edges), bars))
                page.close()
    except PdfminerException as error:
        raise Unreadable("password" if isinstance(error.args[0], PDFEncryptionError) else "damaged") from None
    if not any(page.lines for page in pages):
        raise Unreadable("scan")
    return pages


def _legible(chars: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Without slanted watermarks, and without the second strike of bold that is made by overprinting."""
    kept = []
    struck: dict[tuple[str, int], list[float]] = {}
    for char in chars:
        if abs(char["matrix"][1]) > 0.1 * abs(char["matrix"][0]):
            continue
        level = round(char["top"])
        near = (left for step in (-1, 0, 1) for left in struck.get((char["text"], level + step), ()))
        if all(abs(left - char["x0"]) > 0.3 * char["width"] for left in near):
            struck.setdefault((char["text"], level), []).append(char["x0"])
            kept.append(char)
    return kept


def _lines(found: list[dict[str, Any]], edges: list[dict[str, Any]]) -> list[Line]:
    boxes = [
        Box(tidy(word["text"]), word["x0"], word["x1"], (word["top"] + word["bottom"]) / 2, word["height"])
        for word in found
    ]
    groups: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.middle):
        if not groups or box.middle - groups[-1][0].middle > 0.35 * box.height:
            groups.append([])
        groups[-1].append(box)
    lines = []
    for group in groups:
        rules = sorted(edge["x0"] for edge in edges if edge["top"] <= group[0].middle <= edge["bottom"])
        cells: list[Box] = []
        for box in sorted(group, key=lambda box: box.left):
            if cells and _same_cell(cells[-1], box, rules):
                cells[-1].text, cells[-1].right = f"{cells[-1].text} {box.text}", box.right
            else:
                cells.append(box)
        lines.append(Line(cells, rules))
    return lines


def _same_cell(before: Box, box: Box, rules: list[float]) -> bool:
    if any(before.right - 1 <= rule <= box.left + 1 for rule in rules):
        return False
    # The blank prints brackets at the two edges of a cell.
    return box.left - before.right < 0.65 * box.height or before.text == "(" or box.text == ")"
