"""Whether a firm or a sole proprietor can carry a loan."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from scoring.loan.data import Assumptions, Pledges, assumptions, regulation
from scoring.loan.figures import (
    after_loan,
    check_long_loans,
    firm_means,
    knows_wear,
    long_debts,
    missing_lines,
    stated_long_loans,
)
from scoring.loan.means import FirmMeans, Limit, Means, SoleMeans, Verdict
from scoring.loan.programmes import Applicant, Programmes, find_programmes, firm_applicant, sole_applicant
from scoring.loan.remedies import Remedy, find_remedies
from scoring.loan.terms import Loan, Purpose, Terms, as_decimal, checked_amount, floored, rounded_down
from scoring.reg351 import Assessment, Model, Proprietor, SoleAssessment, Standing, clock
from scoring.reg351.corrections import find_restraints
from scoring.statement import Form, Frozen, MissingLines, Statement


class Covers(Frozen):
    """A firm's side of the check. Amounts are for a month."""

    # Earnings over all that is due; None where nothing is due.
    cover: float | None
    interest_is_covered: bool
    revenue: Decimal
    # None where the statement does not show it.
    depreciation: Decimal | None
    # The operating result with depreciation, and the interest on all loans, the new one too.
    earned_for_interest: Decimal
    interest: Decimal
    # On the small forms, the whole of the present loans whose interest is worked out at their own rate.
    present_loans: Decimal | None = None


class LoanCheck(Frozen):
    """Amounts are thousand UAH. It keeps the assumptions and the law that it was worked out by."""

    terms: Terms
    # With no amount sought, this is the largest comfortable loan in round figures, which may be nothing.
    loan: Loan
    amount_sought: bool
    on: dt.date
    # These three are for a month.
    payment: Decimal
    earnings: Decimal
    owed: Decimal
    # None for a sole proprietor.
    covers: Covers | None
    largest: Decimal
    limited_by: Limit
    verdict: Verdict
    class_after: int
    remedies: tuple[Remedy, ...]
    programmes: Programmes
    pledges: Pledges
    assumptions: Assumptions
    # What a sole proprietor is to keep to live on, a month.
    living: Decimal | None = None

    @property
    def assumed(self) -> dict[str, Any]:
        """The terms that are ours and not the borrower's."""
        given = dict(self.terms) | {"amount": self.amount_sought}
        return {name: value for name, value in self.loan if not given[name]}

    @property
    def is_interest_only(self) -> bool:
        """A sole proprietor's credit line is checked with equal payments."""
        return bool(self.covers) and self.loan.purpose is Purpose.CREDIT_LINE

    def pledges_needed(self) -> dict[str, Decimal]:
        """The value of each kind of pledge that would cover the loan in full."""
        return {kind: self.loan.amount / share for kind, share in self.pledges.counted.items()}


def check_firm(
    statement: Statement,
    standing: Standing,
    model: Model,
    now: Assessment,
    amount: Decimal | None,
    terms: Terms,
    on: dt.date | None = None,
) -> LoanCheck:
    """`now` is the statement's assessment under the model, and `on` the loan's day, if it is a later one.

    Raises MissingLines and LoanError.
    """
    if missing := missing_lines(statement):
        raise MissingLines(missing)
    check_long_loans(statement, terms)

    def class_after(loan: Loan) -> int:
        changed = after_loan(statement, loan)
        model_class = model.class_of(model.z(model.read(changed.on_annual_basis())))
        return find_restraints(model.rules, standing, changed, now.on).apply(model_class)[0]

    means = firm_means(statement, terms)
    loan = _settled(means, amount, terms)
    return _check(
        means,
        loan,
        firm_applicant(statement, now.borrower_class, standing),
        on or now.on or clock.today(),
        class_after,
        terms=terms,
        amount_sought=amount is not None,
        earnings=as_decimal(means.earnings / 12),
        owed=as_decimal(means.owed / 12),
        covers=_covers(statement, means, loan),
    )


def long_loans_matter(statement: Statement, amount: Decimal | None, terms: Terms) -> bool:
    """Whether the answer depends on how much of the long debts is owed to banks and lessors."""
    if stated_long_loans(statement) is not None:
        return False

    def answer(long_loans: Decimal) -> tuple[Decimal, Verdict, bool]:
        means = firm_means(statement, terms.changed(long_loans=long_loans))
        loan = _settled(means, amount, terms)
        return floored(min(means.limits(loan).values())), means.verdict(loan), means.covers_interest(loan)

    return answer(Decimal(0)) != answer(long_debts(statement))


def check_sole(
    person: Proprietor, now: SoleAssessment, amount: Decimal | None, terms: Terms, on: dt.date | None = None
) -> LoanCheck:
    """`on` is the loan's day, if it is later than the assessment's. Raises LoanError."""
    on = on or now.on
    means = SoleMeans(person, now, regulation().minimum_wage(on).amount)
    return _check(
        means,
        _settled(means, amount, terms),
        sole_applicant(person, now.borrower_class),
        on,
        means.class_after,
        terms=terms,
        amount_sought=amount is not None,
        earnings=person.income,
        owed=person.payments,
        covers=None,
        living=means.living,
    )


def _settled(means: Means, amount: Decimal | None, terms: Terms) -> Loan:
    ours = assumptions()
    loan = Loan(
        amount=Decimal(0) if amount is None else checked_amount(amount),
        purpose=terms.purpose or ours.purpose,
        months=terms.months or ours.months,
        rate=terms.rate or ours.rate,
    )
    return loan if amount else loan.but(amount=rounded_down(floored(min(means.limits(loan).values()))))


def _check(
    means: Means, loan: Loan, who: Applicant, on: dt.date, class_after: Callable[[Loan], int], **own: Any
) -> LoanCheck:
    programmes, limits = find_programmes(who, loan, means, on), means.limits(loan)
    largest, verdict = floored(min(limits.values())), means.verdict(loan)
    too_much = loan.amount and verdict != "comfortable"
    return LoanCheck(
        **own,
        loan=loan,
        on=on,
        payment=as_decimal(means.payment(loan)),
        largest=largest,
        limited_by=min(limits, key=limits.__getitem__),
        verdict=verdict,
        class_after=class_after(loan),
        remedies=tuple(find_remedies(means, loan, largest, programmes.open_cheap_loan(on)))
        if too_much
        else (),
        programmes=programmes,
        pledges=regulation().pledges.for_loan(loan, who.kved, on),
        assumptions=assumptions(),
    )


def _covers(statement: Statement, means: FirmMeans, loan: Loan) -> Covers:
    earned, due = means.for_interest.earned, means.due(loan)
    interest = means.for_interest.present_interest + loan.interest
    shown = statement.form is Form.FULL or knows_wear(statement)
    return Covers(
        cover=float(means.earnings / due) if due > 0 else None,
        interest_is_covered=means.covers_interest(loan),
        revenue=as_decimal((means.revenue + means.premiums) / 12),
        depreciation=as_decimal(means.depreciation / 12) if shown else None,
        earned_for_interest=as_decimal(earned / 12),
        interest=as_decimal(interest / 12),
        present_loans=None if statement.form is Form.FULL else as_decimal(means.for_interest.loans),
    )


def loan_json(check: LoanCheck) -> dict[str, Any]:
    def number(value: Any) -> Any:
        return (int(value) if value == int(value) else float(value)) if isinstance(value, Decimal) else value

    found = check.programmes
    cheap, guarantee = None if found.has_ended(check.on) else found.cheap, found.guarantee
    return {
        "payment": float(check.payment),
        **({"cover": check.covers.cover} if check.covers else {}),
        "largest": float(check.largest),
        "verdict": check.verdict,
        "class_after": check.class_after,
        "programmes": {
            "5-7-9": cheap and {"rate": number(cheap.loan.rate), "limit": number(cheap.limit)},
            "guarantee": bool(guarantee and not guarantee.obstacles),
        },
        **({"assumed": {name: number(own) for name, own in check.assumed.items()}} if check.assumed else {}),
    }
