"""Printed figures: brackets, dashes, and separators judged by the rest of the file."""

import re
from collections.abc import Sequence
from decimal import Decimal

from scoring.readers.layout.sheet import Cell
from scoring.readers.part import Unreadable
from scoring.statement import AmbiguousAmount, AmountError, parse_amount
from scoring.statement.amounts import MAX_AMOUNT

_BLANK = re.compile(r"[()\s_]*|[xх×]|null", re.IGNORECASE)
_DASH = re.compile(r"[(\s]*[-−–—‒‑‐―][-−–—‒‑‐―)\s]*")
# parse_amount also takes sums; in a printout "12-5" is damage.
_INNER_SIGN = re.compile(r"\d\s*[-+−–—]\s*\d")
_ENOUGH_TO_JUDGE = 4


def decimal_mark(cells: Sequence[Cell]) -> str | None:
    """The mark that the figures which can be read only one way agree on."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str):
            if found := re.search(r"\d([.,])\d\d?\D*$", cell):
                marks.add(found[1])
            elif found := re.search(r"\d([.,])\d{3}\1\d{3}", cell):
                marks.add("," if found[1] == "." else ".")
    if not marks:
        marks = _marks_beside_groups([cell.strip("()-−– ") for cell in cells if isinstance(cell, str)])
    return marks.pop() if len(marks) == 1 else None


def _marks_beside_groups(figures: list[str]) -> set[str]:
    """A mark that every figure from a thousand up has, and none below, groups digits."""
    marked = [figure for figure in figures if re.fullmatch(r"\d+[.,]\d{3}", figure)]
    plain = [figure for figure in figures if re.fullmatch(r"[1-9][\d ]*", figure)]
    if min(len(marked), len(plain)) < _ENOUGH_TO_JUDGE or max(map(len, plain)) > 3:
        return set()
    if not all(re.match(r"[1-9]\d{0,2}[.,]", figure) for figure in marked):
        return set()
    return {"," if figure[-4] == "." else "." for figure in marked}


def read_figure(cell: Cell, line: int, mark: str | None, unit: Decimal) -> Decimal | None:
    """In thousand UAH; None for a blank."""
    if isinstance(cell, Decimal):
        amount = cell * unit
    elif _BLANK.fullmatch(cell):
        return None
    elif _DASH.fullmatch(cell):
        return Decimal(0)
    else:
        # A figure with a unit of its own has already been converted.
        amount = _parse(cell, line, mark) * (1 if re.search(r"[^\W\d]|₴", cell) else unit)
    if not amount.is_finite() or abs(amount) >= MAX_AMOUNT:
        raise Unreadable("bad_amount", line=line, value=cell)
    return amount


def _parse(cell: str, line: int, mark: str | None) -> Decimal:
    if _INNER_SIGN.search(cell):
        raise Unreadable("bad_amount", line=line, value=cell)
    try:
        return parse_amount(re.sub(r"^([\d\s.,]+)-$", r"-\1", cell.lstrip("'")))
    except AmbiguousAmount as doubt:
        if mark is None:
            raise Unreadable("ambiguous_amount", line=line, value=cell) from None
        as_grouped, as_fraction = doubt.readings
        return as_fraction if mark in cell else as_grouped
    except AmountError:
        raise Unreadable("bad_amount", line=line, value=cell) from None
