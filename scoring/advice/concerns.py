"""What any lender will see in a statement, whatever the model makes of it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from scoring.advice.assumptions import assumptions
from scoring.statement import Form, Statement
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import LOSS_LINE_OF
from scoring.statement.model import ZERO
from scoring.statement.sums import add_up, signed_lines

_REVENUE, _EQUITY, _SALES, _NET_RESULT = "2000+2010", 1495, 2000, 2350
# A form -> each total's first line -> the total, and its parts.
_TOTALS = {form: {signed_lines(own)[0][1]: (own, parts) for own, parts in IDENTITIES[form]} for form in Form}


class Concern(NamedTuple):
    code: Literal["loss", "negative_equity", "revenue_fell"]
    # Thousand UAH: a year's loss, the debts beyond the assets, or the period's revenue.
    amount: Decimal
    # For a loss, a year's revenue; for a fall, the revenue of last year's same period.
    against: Decimal = ZERO
    # The net result is unknown, and the loss comes from the lines that are.
    rough: bool = False


def find_concerns(statement: Statement) -> Iterator[Concern]:
    """An unknown line raises none."""
    ours = assumptions().concerns
    revenue = max(ZERO + add_up(_REVENUE, statement.on_annual_basis()), ZERO) / statement.annual_scale
    if (result := nearest_result(statement)) and result < -ours.loss_share * revenue:
        yield Concern("loss", -result, revenue, rough=bool(statement.missing([_NET_RESULT])))
    if (equity := statement.lines.get(_EQUITY, ZERO)) < 0:
        yield Concern("negative_equity", -equity)
    now, before = (ZERO + add_up(_REVENUE, column) for column in (statement.lines, statement.previous))
    if not statement.missing([_SALES]) and before > 0 and now < ours.revenue_kept * before:
        yield Concern("revenue_fell", now, before)


def nearest_result(statement: Statement) -> Decimal | None:
    """A year's net result, or the nearest to it that the known lines give. None without the revenue."""
    if statement.missing([_SALES]):
        return None
    return _nearest(_NET_RESULT, statement, statement.on_annual_basis()) / statement.annual_scale


def _nearest(line: int, statement: Statement, figures: Mapping[int, Decimal]) -> Decimal:
    """The line, or for an unknown total the sum of its known parts. A profit line stands for its pair."""
    if line not in _TOTALS[statement.form]:
        return figures.get(line, ZERO)
    total, parts = _TOTALS[statement.form][line]
    if not statement.missing([line]):
        return ZERO + add_up(total, figures)
    terms = ((sign, part) for sign, part in signed_lines(parts) if part not in LOSS_LINE_OF.values())
    return sum((sign * _nearest(part, statement, figures) for sign, part in terms), ZERO)
