"""Sums of statement lines, written as on the forms: `1595+1600-1165`."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import TypeVar

Exact = TypeVar("Exact", Decimal, int, Fraction)
_SUM = re.compile(r"-?\d{4}(?:[+-]\d{4})*")


@cache
def signed_lines(formula: str) -> tuple[tuple[int, int], ...]:
    """The (sign, line) pairs of a sum."""
    compact = formula.replace(" ", "")
    if not _SUM.fullmatch(compact):
        raise ValueError(f"{formula!r} is not a sum of four-digit lines, such as '1595+1600-1165'")
    return tuple((-1 if sign == "-" else 1, int(line)) for sign, line in re.findall(r"([+-]?)(\d+)", compact))


def lines_in(*formulas: str) -> set[int]:
    return {line for formula in formulas for _, line in signed_lines(formula)}


def add_up(formula: str, figures: Mapping[int, Exact]) -> Exact | int:
    """The sum, with absent lines as zero."""
    total: Exact | int = 0
    for sign, line in signed_lines(formula):
        if amount := figures.get(line):
            total = total - amount if sign < 0 else total + amount if total else amount
    return total
