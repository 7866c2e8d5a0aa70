"""The figure in one cell, and how sure its reading is."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.page import Box, Page, runs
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
        regular = bool(_FIGURE.fullmatch(self.text)) and fixed_decimals in (0, self.decimals)
        regular &= len(self.digits) <= _LONGEST
        return self.clear and (regular or not self.digits.strip("0"))


def fixed_decimals(figures: Iterable[Figure]) -> int:
    """1 for a table that prints tenths even on round figures, where a comma lost to blur is still there."""
    amounts = [figure for figure in figures if figure.digits.strip("0")]
    with_tenths = [figure for figure in amounts if figure.decimals == 1]
    return int(len(with_tenths) > 0.7 * len(amounts) and any(each.digits[-1] == "0" for each in with_tenths))


def has_lost_its_tenths(column: Collection[Figure], other: Collection[Figure]) -> bool:
    """Figures that all lack their comma, or their last digit, may still add up."""
    own, others = ([each.decimals for each in side if each.digits.strip("0")] for side in (column, other))
    return len(own) > 3 and not any(own) and sum(map(bool, others)) > 0.7 * len(others)


def read_figure(page: Page, cell: Box, digit_width: float) -> Figure:
    size = cell.height
    area = Box(cell.left + 2, cell.top - size // 4, cell.right - 2, cell.bottom + size // 4)
    marks, ink = area.cut(page.marks), area.cut(page.text)
    if not marks.any():
        return Figure("")
    line = marks[size // 4 : size // 4 + size]
    groups = runs(line.sum(0) > 1, gap=0.8 * size)
    # A dash or a speck inks few of the line's rows.
    printed = [(start, end) for start, end in groups if (line[:, start:end].sum(1) > 0).mean() > 0.52]
    bracketed = len(printed) > 1 and all(end - start < 0.6 * size for start, end in (printed[0], printed[-1]))
    if bracketed:
        printed = printed[1:-1]
    if not printed:
        return Figure("-" if groups else "")
    margin = size // 4
    spans = [slice(max(start - margin, 0), end + margin) for start, end in printed]
    strip = np.hstack([ink[:, span] for span in spans])
    reading = recognise(strip, size, digit_width)
    if not _is_clear(reading):
        # Taking the rules out may have taken some of the digits with them.
        untouched = cell._replace(left=area.left, right=area.right).cut(page.ink)
        again = np.hstack([untouched[:, span] for span in spans])
        reading = max(reading, recognise(again, size * 0.9, digit_width * 0.8), key=_merit)
    text = reading.text.replace(" ", "")
    narrow = sum(end - start for start, end in printed) < 2.4 * size
    if not reading.digits:
        # Wider ink that says nothing may be a blot over a figure.
        return Figure("-", clear=narrow)
    if narrow and len(reading.digits) == 1 and not _is_clear(reading) and _is_hollow(strip):
        return Figure("-", clear=False)
    return Figure(f"({text.strip('()')})" if bracketed else text, _is_clear(reading))


def _is_hollow(strip: Pixels) -> bool:
    """As "(-)" is, which the model may take for "(1)"."""
    middle = np.array_split(strip, 5, axis=1)[2]
    return bool(middle.size and (middle.max(1) > strip.max() / 2).mean() < 0.3)


def _merit(reading: Reading) -> float:
    return reading.confidence + bool(_FIGURE.fullmatch(reading.text.replace(" ", "")))


def _is_clear(reading: Reading) -> bool:
    return reading.confidence > _SURE and (not reading.digits or _merit(reading) > 1)
