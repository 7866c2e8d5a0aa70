"""Warnings about a statement and its class. None of them changes the class."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal

from scoring.reg351.corrections import Restraints
from scoring.statement import Form, Frozen, Mismatch, Statement, find_mismatches
from scoring.statement.forms import INCOME_LINES, may_be_negative
from scoring.statement.size import SIZE_LIMITS
from scoring.statement.sums import add_up

# With these the class says little of the firm, so they lead a reply.
LEADING = ("scenario", "sole_proprietor", "no_revenue", "no_assets")
# These point to a mistake in the figures.
LIKELY_SLIPS = (
    "unknown_lines",
    "does_not_add_up",
    "negative_line",
    "looks_like_hryvnias",
    "last_year_too_small",
)
# Ten times the revenue that the law allows the form; a trillion hryvnias on the full form.
_IMPLAUSIBLE = {form: 10 * limits.revenue for form, limits in SIZE_LIMITS.items()} | {
    Form.FULL: Decimal(10**9)
}
_REVENUE = "2000+2010"
_BANK_CODES = ("64.11", "64.19")


class Caution(Frozen):
    code: str
    lines: tuple[int, ...] = ()
    mismatch: Mismatch | None = None
    # The class that the warning names, and the day.
    borrower_class: int | None = None
    day: dt.date | None = None
    # The yearly rate, per cent, at which the interest on present loans was worked out.
    rate: Decimal | None = None


def find_cautions(statement: Statement, scored_lines: Iterable[int] = (2000,)) -> Iterator[Caution]:
    """Those that the statement gives by itself."""
    lines, form, section = statement.lines, statement.form, statement.section
    assets = lines.get(1300, 0)
    if statement.scenario:
        yield Caution(code="scenario")
    if add_up(_REVENUE, statement.on_annual_basis()) <= 0 and not statement.missing([2000]):
        yield Caution(code="no_revenue")
    if assets <= 0 and not statement.missing([1300]):
        yield Caution(code="no_assets")
    if statement.sole_proprietor:
        yield Caution(code="sole_proprietor")
    if section == "O" or statement.kved in _BANK_CODES:
        yield Caution(code="outside_method")
    if statement.months < 12:
        yield from _interim_cautions(statement, scored_lines)
    if statement.strays:
        yield Caution(code="unknown_lines", lines=statement.strays)
    for mismatch in find_mismatches(form, lines, complete=statement.complete, blank=statement.blank):
        yield Caution(code="does_not_add_up", mismatch=mismatch)
    negative = (line for line, amount in lines.items() if amount.is_signed() and amount)
    if wrong := tuple(line for line in negative if not may_be_negative(form, line)):
        yield Caution(code="negative_line", lines=wrong)
    if max(add_up(_REVENUE, lines), add_up(_REVENUE, statement.last_year), assets) > _IMPLAUSIBLE[form]:
        yield Caution(code="looks_like_hryvnias")


def _interim_cautions(statement: Statement, scored_lines: Iterable[int]) -> Iterator[Caution]:
    whole, part = add_up(_REVENUE, statement.last_year), add_up(_REVENUE, statement.previous)
    if statement.not_rolling(scored_lines):
        yield Caution(code="interim")
    elif whole < part:
        yield Caution(code="last_year_too_small")
    elif whole and not any(amount for line, amount in statement.previous.items() if line in INCOME_LINES):
        yield Caution(code="same_period_empty")
    if statement.section == "A":
        yield Caution(code="interim_farm")


def restraint_cautions(
    restraints: Restraints, statement: Statement, model_class: int, borrower_class: int
) -> Iterator[Caution]:
    """The caps that may hold, and the class that follows the Register's suspension."""
    unknown: set[int] = set()
    for cap, passed, lines in restraints.undecided:
        if cap.warns_only:
            no_past = not statement.missing([1300], previous=True) and not any(statement.previous.values())
            if passed and (cap.tests or no_past):
                yield Caution(code=cap.code)
        elif passed is None:
            unknown |= lines if cap.best_class > borrower_class else set()
        # A cap that the figures point to matters even where it only bars the way up.
        elif cap.best_class > borrower_class or cap.tests:
            yield Caution(code=cap.code, borrower_class=cap.best_class)
    if unknown:
        yield Caution(code="caps_unchecked", lines=tuple(statement.missing(unknown)))
    dropped = any(code == "register" for code, _ in restraints.steps)
    if dropped and (later := restraints.class_once_resumed(model_class)) != borrower_class:
        yield Caution(code="register_suspended", borrower_class=later, day=restraints.suspended_until)
