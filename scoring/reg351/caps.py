"""Whether a cap on the class holds for a firm: yes, no, or not known."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from scoring.reg351.rules import Cap, Fact, Rules
from scoring.reg351.schema import size_of
from scoring.statement import Statement
from scoring.statement.forms import INCOME_LINES, LINE_SETS
from scoring.statement.sums import add_up, lines_in


class Tested(NamedTuple):
    cap: Cap
    # None where a line is unknown.
    passed: bool | None
    # The lines of the tests that were reached; the first to fail ends the run.
    lines: frozenset[int]


def try_caps(rules: Rules, statement: Statement) -> Iterator[Tested]:
    """The figures' side of each cap that concerns the firm's section."""
    size, section, figures = size_of(statement.form), statement.section, statement.on_annual_basis()
    for cap in rules.caps:
        if section not in cap.sections:
            continue
        passed: bool | None = True
        reached: list[str] = []
        for test in cap.tests:
            formulas = [rules.sums[name][size] for name in test.sums]
            reached += formulas
            if not statement.complete and statement.missing(lines_in(*formulas)):
                passed = None
                break
            amount = add_up(formulas[0], figures)
            bound = test.times * add_up(formulas[1], figures) if test.of else 0
            if not (passed := amount > bound if test.side == "above" else amount < bound):
                break
        yield Tested(cap, passed, LINE_SETS[statement.form] & lines_in(*reached))


def ruled_out(fact: Fact, statement: Statement, on: dt.date) -> bool:
    """Whether the statement itself shows that the fact is false."""
    previous, year = statement.previous, statement.year
    if fact == "negative_three_years":
        return previous.get(1495, -1) >= 0
    if fact != "first_year":
        return False
    if year and (year + 1, statement.months) < (on.year, on.month):
        return True
    # An opening balance dates the firm to last December, which may be less than a year ago.
    year_has_passed = statement.months == 12 or bool(year and year < on.year)
    return any(amount and (year_has_passed or line in INCOME_LINES) for line, amount in previous.items())
