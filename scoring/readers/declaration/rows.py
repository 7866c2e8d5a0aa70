"""From a declaration's cells, however they were found, to its figures."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from scoring.readers.part import Unreadable
from scoring.statement import AmountError, parse_amount
from scoring.statement.declaration import Declaration, Tax

TOTAL_ROW = "08"
_INCOME_ROWS = ("01", "02", "03", "04", "05", "06", "07")
_TAX_BY_RATE_ROWS, _TAX_ROW, _LAND_ROW = ("09", "10", "11"), "12", "14.2"
_CONTRIBUTION_ROW, _LEVY_ROWS = "21", ("22", "23")
ROWS = (*_INCOME_ROWS, TOTAL_ROW, *_TAX_BY_RATE_ROWS, _TAX_ROW, _LAND_ROW, _CONTRIBUTION_ROW, *_LEVY_ROWS)
# Until the middle of 2015 the form had other rows under the same numbers.
_FIRST_YEAR = 2016
_BLANK = re.compile(r"[-−–—_\s]*|[xх]", re.IGNORECASE)
_HRYVNIAS = re.compile(r"\+?([0-9][0-9\s.,'’]*)(?:грн\.?|₴)?")
# A hundred times what the single tax allows in a year.
_MOST = Decimal(10**6)
_HRYVNIA = Decimal("0.001")


class Period(NamedTuple):
    months: int | None = None
    year: int | None = None


def declaration_of(
    rows: Mapping[str, str], advances: Iterable[str], period: Period, kved: str | None, *, amends: bool
) -> Declaration:
    """`advances` are the cells with the fixed tax of groups 1 and 2. Raises Unreadable."""
    if period.year and period.year < _FIRST_YEAR:
        raise Unreadable("declaration_old_form")
    amounts = {row: _amount(rows.get(row, ""), "declaration_bad_amount", row=row) for row in ROWS}
    fixed = sum(_amount(cell, "declaration_bad_advance") for cell in advances)

    def total(own: Iterable[str]) -> Decimal:
        return sum((amounts[row] for row in own), Decimal(0))

    # A reference copy leaves the section with the totals empty.
    by_rows = total(_INCOME_ROWS)
    if not (income := amounts[TOTAL_ROW] or by_rows):
        raise Unreadable("declaration_no_income")
    taxes = {
        Tax.SINGLE: (amounts[_TAX_ROW] or total(_TAX_BY_RATE_ROWS)) + fixed,
        Tax.LAND: amounts[_LAND_ROW],
        Tax.LEVY: total(_LEVY_ROWS),
        Tax.CONTRIBUTION: amounts[_CONTRIBUTION_ROW],
    }
    return Declaration(
        months=period.months,
        year=period.year,
        kved=kved,
        income=income,
        income_by_rows=by_rows if by_rows and abs(by_rows - income) >= _HRYVNIA else None,
        taxes={tax: amount for tax, amount in taxes.items() if amount},
        amends=amends,
    )


def best_of(declarations: Sequence[Declaration]) -> Declaration:
    """Raises Unreadable where two have an equal claim and other figures."""
    best = max(declarations, key=lambda each: each.merit)
    if any(each.merit == best.merit and each.income != best.income for each in declarations):
        raise Unreadable("declaration_two_versions")
    return best


def only(found: set[int | None]) -> int | None:
    return next(iter(found)) if len(found) == 1 else None


def month_in(cell: str | None) -> int | None:
    return int(cell) if cell and re.fullmatch("0?[1-9]|1[0-2]", cell) else None


def is_amount(cell: str) -> bool:
    return bool(_HRYVNIAS.fullmatch(cell))


def _amount(cell: str, refusal: str, **details: str) -> Decimal:
    if _BLANK.fullmatch(cell):
        return Decimal(0)
    if written := _HRYVNIAS.fullmatch(cell):
        with suppress(AmountError):
            if (amount := parse_amount(written[1]) / 1000) < _MOST:
                return amount
    raise Unreadable(refusal, value=cell, **details)
