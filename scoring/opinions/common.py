"""What the opinions share: their data files, and the lines they still need."""

import tomllib
from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from scoring.statement import Frozen, Statement
from scoring.statement.sums import add_up, lines_in


def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text("utf-8"), parse_float=Decimal)


def total(formula: str, lines: Mapping[int, Decimal]) -> Fraction:
    return Fraction(add_up(formula, lines))


class Needs(Frozen):
    """Lines of this year and of last that an opinion lacks."""

    lines: tuple[int, ...]
    previous: tuple[int, ...] = ()


def needs(statement: Statement, formulas: list[str], previous_formulas: list[str]) -> Needs | None:
    if statement.complete:
        return None
    lines = statement.missing(lines_in(*formulas))
    previous = statement.missing(lines_in(*previous_formulas), previous=True)
    return Needs(lines=tuple(lines), previous=tuple(previous)) if lines or previous else None


def together(statement: Statement, parts: Collection[Needs]) -> Needs | None:
    lines = statement.askable(line for part in parts for line in part.lines)
    previous = statement.askable(line for part in parts for line in part.previous)
    return Needs(lines=tuple(lines), previous=tuple(previous)) if parts else None
