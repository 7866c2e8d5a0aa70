"""A statement's side of the loan check: the firm's means, and the statement once the loan is taken."""

from decimal import Decimal
from fractions import Fraction

from scoring.advice import moves_for
from scoring.loan.data import assumptions
from scoring.loan.means import FirmMeans, InterestMeans
from scoring.loan.terms import Loan, LoanError, Purpose, Terms, as_decimal, share_of
from scoring.reg351 import Assessment, Caution
from scoring.statement import Form, Statement
from scoring.statement.checks import is_itemised
from scoring.statement.forms import BALANCE_LINES, LONG_LOANS_LINE
from scoring.statement.model import ZERO
from scoring.statement.pairs import lines_answered, signed_answer
from scoring.statement.sums import add_up, lines_in
from scoring.statement.totals import parts_following

WEAR, LONG_DEBTS = 1012, 1595
_NET_RESULT = {Form.MICRO: "2350", Form.SMALL: "2350", Form.FULL: "2350-2355"}
_OPERATING_RESULT = {Form.MICRO: "2000-2050", Form.SMALL: "2000-2050+2120-2180", Form.FULL: "2190-2195"}
_REVENUE, _DUE_THIS_YEAR, _SHORT_LOANS = "2000", "1610", "1600+1610"
# Of the full form.
_PREMIUMS, _DEPRECIATION, _INTEREST, _ALL_LOANS = "2010", "2515", "2250", "1510+1515+1600+1610"
# The lines that a year's interest raises: its expense, and the debt that it stays.
_INTEREST_RAISES = {
    Form.MICRO: (2165, 2285, 1690, 1695),
    Form.SMALL: (2270, 2285, 1690, 1695),
    Form.FULL: (2250, 1690, 1695),
}
_INTEREST_LOWERS = (2290, 2350, 1420, 1495)
_NOTHING_SAID = Terms()


def _interest_lines(form: Form) -> set[int]:
    own = (_DEPRECIATION, _INTEREST) if form is Form.FULL else (_SHORT_LOANS, str(LONG_DEBTS))
    return lines_in(_OPERATING_RESULT[form], *own)


def missing_lines(statement: Statement) -> list[int]:
    """Those that the check cannot do without. The small forms' wear is not among them."""
    form = statement.form
    return statement.missing(_interest_lines(form) | lines_in(_NET_RESULT[form], _REVENUE, _DUE_THIS_YEAR))


def knows_wear(statement: Statement) -> bool:
    """Whether a small form's depreciation can be worked out."""
    lines, opening = statement.lines, statement.previous
    if statement.complete:
        return not lines.get(WEAR) or any(amount for line, amount in opening.items() if line in BALANCE_LINES)
    return WEAR in lines and (WEAR in opening or not lines[WEAR])


class _Year:
    """A statement's sums for a full year, in thousand UAH."""

    def __init__(self, statement: Statement) -> None:
        self._statement, self._figures = statement, statement.on_annual_basis()

    def __getitem__(self, formula: str) -> Fraction:
        return Fraction(add_up(formula, self._figures)) / self._statement.annual_scale

    def depreciation(self) -> Fraction:
        statement = self._statement
        if statement.form is Form.FULL:
            return self[_DEPRECIATION]
        if not knows_wear(statement):
            return Fraction(0)
        growth = statement.amount(WEAR) - statement.previous.get(WEAR, ZERO)
        return Fraction(max(growth, ZERO)) * 12 / statement.months

    def for_interest(self, terms: Terms) -> InterestMeans:
        form = self._statement.form
        earned = self[_OPERATING_RESULT[form]] + self.depreciation()
        if form is Form.FULL:
            return InterestMeans(earned, self[_INTEREST])
        loans = self[_SHORT_LOANS] + Fraction(counted_long_loans(self._statement, terms))
        rate = terms.rate_on_present_loans(assumptions().present_rate)
        return InterestMeans(earned, loans * share_of(rate), loans)


def long_debts(statement: Statement) -> Decimal:
    return max(statement.lines.get(LONG_DEBTS, ZERO), ZERO)


def stated_long_loans(statement: Statement) -> Decimal | None:
    """None unless a small form itemises its long debts."""
    form, lines = statement.form, statement.lines
    if not (line := LONG_LOANS_LINE[form]) or not is_itemised(form, LONG_DEBTS, lines):
        return None
    return max(lines.get(line, ZERO), ZERO) if statement.complete or line in lines else None


def counted_long_loans(statement: Statement, terms: Terms) -> Decimal:
    """As the borrower said, or else as the statement does, or else all the long debts."""
    said = (terms.long_loans, stated_long_loans(statement), long_debts(statement))
    return next(amount for amount in said if amount is not None)


def check_long_loans(statement: Statement, terms: Terms) -> None:
    """Raises LoanError."""
    if (terms.long_loans or 0) > long_debts(statement) and not statement.missing([LONG_DEBTS]):
        raise LoanError("long_loans", "above_line")


def terms_for(statement: Statement, terms: Terms | None) -> Terms | None:
    """The terms of another statement's check, for this one, whose long debts may be smaller."""
    if terms and terms.long_loans:
        return terms.changed(long_loans=min(terms.long_loans, long_debts(statement)))
    return terms


def firm_means(statement: Statement, terms: Terms) -> FirmMeans:
    year, payments = _Year(statement), terms.payments
    depreciation = year.depreciation()
    return FirmMeans(
        earnings=year[_NET_RESULT[statement.form]] + depreciation,
        depreciation=depreciation,
        owed=max(year[_DUE_THIS_YEAR], Fraction(0)) if payments is None else 12 * Fraction(payments),
        revenue=year[_REVENUE],
        premiums=year[_PREMIUMS],
        for_interest=year.for_interest(terms),
    )


def with_interest_warning(
    assessment: Assessment, statement: Statement, terms: Terms | None = None
) -> Assessment:
    """Adds `interest_uncovered` for a firm whose present loans fail the NBU's test.

    Long debts are often an owner's own money, so here they count only as far as they were called loans.
    """
    said, is_full = terms or _NOTHING_SAID, statement.form is Form.FULL
    long_loans = ZERO if is_full else said.long_loans or ZERO
    loans = add_up(_ALL_LOANS if is_full else _SHORT_LOANS, statement.lines) + long_loans
    if loans <= 0 or statement.missing(_interest_lines(statement.form)):
        return assessment
    means = _Year(statement).for_interest(said.model_copy(update={"long_loans": long_loans}))
    if means.present_interest <= 0 or means.room >= 0:
        return assessment
    rate = None if is_full else said.rate_on_present_loans(assumptions().present_rate)
    warnings = (*assessment.warnings, Caution(code="interest_uncovered", rate=rate))
    return assessment.model_copy(update={"warnings": warnings})


def after_loan(statement: Statement, loan: Loan) -> Statement:
    """With what the loan bought and a year's interest, unpaid. What it will earn is left out."""
    move = "borrow_for_equipment" if loan.purpose is Purpose.INVESTMENT else "borrow_for_stock"
    form, lines, interest = statement.form, dict(statement.lines), as_decimal(loan.interest)
    changes = [(line, sign * loan.amount) for line, sign in moves_for(form)[move].signs.items()]
    for sign, changed in ((1, _INTEREST_RAISES[form]), (-1, _INTEREST_LOWERS)):
        # A line that is scaled up to a year takes only its own months' part.
        changes += [
            (line, sign * interest * statement.months / statement.annual_weight(line)) for line in changed
        ]
    lines |= parts_following(form, lines, dict(changes))
    for line, change in changes:
        if statement.complete or line in lines:
            lines |= lines_answered(form, line, signed_answer(lines, line) + change)
    return statement.model_copy(update={"lines": lines})
