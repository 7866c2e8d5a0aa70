"""What a firm's other statements say of the facts behind the caps."""

import datetime as dt
from collections.abc import Sequence

from scoring.reg351 import clock
from scoring.reg351.caps import ruled_out, try_caps
from scoring.reg351.corrections import Standing, find_restraints
from scoring.reg351.rules import Cap, Rules
from scoring.statement import Statement

_EQUITY = 1495


def facts_from_the_past(
    rules: Rules, statement: Statement, others: Sequence[Statement], on: dt.date | None = None
) -> Standing:
    """Only the facts that the statement leaves open; those that the others cannot settle stay unknown."""
    on = on or clock.today()
    facts: dict[str, bool | None] = {}
    for cap, _, _ in find_restraints(rules, Standing(), statement, on).undecided:
        if cap.fact == "first_year":
            facts[cap.fact] = False if any(ruled_out(cap.fact, each, on) for each in others) else None
        elif cap.fact == "negative_three_years":
            facts[cap.fact] = _negative_three_years(statement, others)
        elif cap.fact and cap.as_of:
            facts[cap.fact] = _held_before(cap.as_of, cap, rules, [*others, statement])
    return Standing.model_validate(facts)


def _negative_three_years(statement: Statement, others: Sequence[Statement]) -> bool | None:
    if not statement.year:
        return None
    # A year's own closing balance outranks the next one's opening, and the statement outranks both.
    negative: dict[int, bool] = {}
    for group in (others, [statement]):
        dated = [(each.year, each) for each in group if each.year]
        for year, each in dated:
            if _EQUITY in each.previous and any(each.previous.values()):
                negative[year - 1] = each.previous[_EQUITY] < 0
        for year, each in dated:
            if each.months == 12 and not each.missing([_EQUITY]):
                negative[year] = each.amount(_EQUITY) < 0
    last = statement.year - (statement.months < 12)
    ends = [negative.get(last - back) for back in range(3)]
    return False if False in ends else None if None in ends else True


def _held_before(day: dt.date, cap: Cap, rules: Rules, statements: Sequence[Statement]) -> bool | None:
    """By the last year-end before the day: that year's statement, or else the next one's earlier column."""
    candidates = [*statements, *(each.year_before() for each in statements)]
    then = (each for each in candidates if each and (each.year, each.months) == (day.year - 1, 12))
    tests = (tested.passed for each in then for tested in try_caps(rules, each) if tested.cap == cap)
    return next((passed for passed in tests if passed is not None), None)
