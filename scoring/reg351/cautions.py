"""Warnings about a statement. None of them changes the class."""

from collections.abc import Iterator
from decimal import Decimal

from scoring.statement import Form, Frozen, Mismatch, Statement, find_mismatches
from scoring.statement.forms import may_be_negative
from scoring.statement.size import SIZE_LIMITS
from scoring.statement.sums import add_up, lines_in

# With these the class says little of the firm, so they lead a reply.
LEADING = ("scenario", "no_revenue", "no_assets")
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


def find_cautions(statement: Statement) -> Iterator[Caution]:
    lines, form, section = statement.lines, statement.form, statement.section
    revenue, assets = add_up(_REVENUE, lines), lines.get(1300, 0)
    if statement.scenario:
        yield Caution(code="scenario")
    if revenue <= 0 and not statement.missing([2000]):
        yield Caution(code="no_revenue")
    if assets <= 0 and not statement.missing([1300]):
        yield Caution(code="no_assets")
    if statement.sole_proprietor:
        yield Caution(code="sole_proprietor")
    if section == "O" or statement.kved in _BANK_CODES:
        yield Caution(code="outside_method")
    if statement.months < 12:
        yield Caution(code="interim")
        if section == "A":
            yield Caution(code="interim_farm")
    for mismatch in find_mismatches(form, lines, complete=statement.complete):
        yield Caution(code="does_not_add_up", mismatch=mismatch)
    negative = [line for line, amount in lines.items() if amount.is_signed() and amount]
    if wrong := tuple(line for line in negative if not may_be_negative(form, line)):
        yield Caution(code="negative_line", lines=wrong)
    if max(revenue, assets) > _IMPLAUSIBLE[form]:
        yield Caution(code="looks_like_hryvnias")
    # One statement shows two year-ends at most; a non-negative opening equity rules the cap out.
    if 1495 in negative and statement.previous.get(1495, -1) < 0:
        yield Caution(code="negative_equity")
    if _debt_is_heavy(statement):
        yield Caution(code="heavy_debt")
    if not statement.missing([1300], previous=True) and not any(statement.previous.values()):
        yield Caution(code="first_year")


def _debt_is_heavy(statement: Statement) -> bool:
    if statement.form is Form.FULL:
        net_debt, ebitda = "1510+1515+1600+1610-1165", "2190-2195+2515"
    else:
        net_debt, ebitda = "1595+1600+1610-1165", "2000-2050"
    if not statement.complete and statement.missing(lines_in(net_debt, ebitda, _REVENUE)):
        return False
    figures = statement.on_annual_basis()
    debt = add_up(net_debt, figures)
    return debt > 0 and 2 * debt > 5 * add_up(_REVENUE, figures) and debt > 5 * add_up(ebitda, figures)
