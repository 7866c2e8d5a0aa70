"""The figure in one cell, and how sure its reading is."""

import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.page import Box, Page, blots, runs
from scoring.readers.pictures.recogniser import Reading, recognise

_SURE = 0.8
_FIGURE = re.compile(r"(?P<sign>\(-?|-)?(?P<whole>\d{1,3}(?:,\d{3})+|\d+)(?:,(?P<fraction>\d\d?))?\)?")
_LONGEST = 12


@dataclass(frozen=True)
class Figure:
    # As printed, but with no spaces and always a comma: "", "-" or such as "(1234,5)".
    text: str
    clear: bool = True

    @property
    def digits(self) -> str:
        return "".join(filter(str.isdigit, self.text))

    @property
    def decimals(self) -> int:
        match = _FIGURE.fullmatch(self.text)
        return len(match["fraction"] or "") if match else 0

    def amount(self, fixed_decimals: int) -> Decimal | None:
        """None for a blank, and for what could not be read at all."""
        if not self.digits or len(self.digits) > _LONGEST:
            return Decimal(0) if self.text == "-" and self.clear else None
        amount = Decimal(self.digits).scaleb(-(fixed_decimals or self.decimals))
        return -amount if amount and (self.text[0] in "(-" or self.text[-1] == ")") else amount

    def is_clear(self, fixed_decimals: int) -> bool:
        regular = len(self.digits) <= _LONGEST and fixed_decimals in (0, self.decimals)
        return self.clear and (regular or not self.digits.strip("0"))


def fixed_decimals(figures: list[Figure]) -> int:
    """1 for a table that prints tenths even on round figures, where a comma lost to blur is still there."""
    amounts = [figure for figure in figures if figure.digits.strip("0")]
    with_tenths = [figure for figure in amounts if figure.decimals == 1]
    return int(len(with_tenths) > 0.7 * len(amounts) and any(each.digits[-1] == "0" for each in with_tenths))


def read_figure(page: Page, cell: Box) -> Figure:
    size = cell.height
    area = Box(cell.left + 2, cell.top - size // 4, cell.right - 2, cell.bottom + size // 4)
    marks, ink = area.cut(page.marks), area.cut(page.text)
    if not marks.any():
        return Figure("")
    tall = [box for box in blots(np.ascontiguousarray(marks)) if box.height > 0.55 * size]
    groups = runs(marks[size // 4 : -(size // 4) or None].sum(0) > 1, gap=0.8 * size)
    printed = [(start, end) for start, end in groups if any(start <= box.x < end for box in tall)]
    bracketed = len(printed) > 1 and all(end - start < 0.6 * size for start, end in (printed[0], printed[-1]))
    if bracketed:
        printed = printed[1:-1]
    if not printed:
        return Figure("-" if groups else "")
    margin = size // 4
    strip = np.hstack([ink[:, max(start - margin, 0) : end + margin] for start, end in printed])
    reading = recognise(strip, size)
    if not _is_clear(reading):
        reading = max(reading, recognise(strip, size * 0.85, stretch=1.1), key=_merit)
    text = reading.text.replace(" ", "")
    narrow = sum(end - start for start, end in printed) < 2.4 * size
    if not reading.digits or (narrow and not _is_clear(reading) and _is_hollow(strip)):
        # Wider ink that says nothing may be a blot over a figure.
        return Figure("-", clear=narrow)
    return Figure(f"({text})" if bracketed else text, _is_clear(reading))


def _is_hollow(strip: Pixels) -> bool:
    """As "(-)" is, which the model may take for "(1)"."""
    middle = np.array_split(strip, 5, axis=1)[2]
    return bool(middle.size and (middle.max(1) > strip.max() / 2).mean() < 0.3)


def _merit(reading: Reading) -> float:
    return reading.confidence + bool(_FIGURE.fullmatch(reading.text.replace(" ", "")))


def _is_clear(reading: Reading) -> bool:
    return reading.confidence > _SURE and (not reading.digits or _merit(reading) > 1)
