"""Whether «5-7-9» and the state guarantee may be open to a borrower. The bank decides."""

import datetime as dt
from decimal import Decimal
from typing import Literal, NamedTuple

from scoring.loan.data import (
    CheapActivity,
    CheapLoans,
    GuaranteeRules,
    ProgrammeRules,
    RepaidArrears,
    programme_rules,
    row_for,
)
from scoring.loan.means import Means
from scoring.loan.terms import Loan, Purpose, as_decimal
from scoring.reg351 import Proprietor, Standing
from scoring.statement import SECTIONS, Form, Frozen, Statement, section_of
from scoring.statement.size import UAH_PER_EUR

Size = Literal["sole", "small", "medium", "large"]
Obstacle = Literal["class", "first_year", "overdue", "amount", "months"]
_REVENUE = 2000
# An owner who names only this section is taken for a farmer, as most in it are.
_FARMING = {"A": "01"}


class Applicant(NamedTuple):
    kved: str
    size: Size
    borrower_class: int
    overdue_days: int
    bankrupt: bool
    first_year: bool | None
    # A firm's, thousand UAH a year.
    revenue: Decimal = Decimal(0)


class CheapLoan(Frozen):
    activity: CheapActivity
    limit: Decimal
    # In months.
    longest: int
    # The loan sought at the programme's rate, cut to its limit and its longest term.
    loan: Loan
    payment: Decimal
    comfortable: bool
    needs_register: bool = False


class Guarantee(Frozen):
    limit: Decimal
    share: Decimal
    obstacles: tuple[Obstacle, ...]
    # Its main trade is one that may bring only a small share of the receipts.
    is_restricted: bool = False
    # The exception, where it holds for this borrower on that day.
    repaid_arrears: RepaidArrears | None = None


class Programmes(Frozen):
    """It keeps the rules that it was worked out by, since they change."""

    rules: ProgrammeRules
    size: Size
    # The reason that bars the borrower from both, and then neither is worked out.
    bar: str | None = None
    # Reasons that may bar it, though its code does not show whether they do.
    doubts: tuple[str, ...] = ()
    # The code is too short to settle the rate and the limit.
    code_is_vague: bool = False
    # It files a small form, but by its revenue the programmes take it for medium.
    outgrows_its_form: bool = False
    cheap: CheapLoan | None = None
    guarantee: Guarantee | None = None

    def open_cheap_loan(self, on: dt.date) -> CheapLoan | None:
        """Unless the firm is large, or the support for its activity has ended."""
        return None if self.size == "large" or self.has_ended(on) else self.cheap

    def has_ended(self, on: dt.date) -> bool:
        """Of the cheap loans for its activity."""
        return bool(self.cheap and on > (self.cheap.activity.last_day or on))


def firm_applicant(statement: Statement, borrower_class: int, standing: Standing) -> Applicant:
    """The form stands for the size, since a statement gives neither the staff nor the group."""
    revenue = statement.on_annual_basis().get(_REVENUE, Decimal(0)) / statement.annual_scale
    size: Size = "medium" if statement.form is Form.FULL else "small"
    facts = standing.overdue_days, standing.bankrupt, standing.first_year
    return Applicant(statement.kved, size, borrower_class, *facts, revenue)


def sole_applicant(person: Proprietor, borrower_class: int) -> Applicant:
    facts = person.overdue_days, person.bankrupt, person.first_year
    return Applicant(person.kved, "sole", borrower_class, *facts)


def find_programmes(who: Applicant, loan: Loan, means: Means, on: dt.date) -> Programmes:
    found = screen_applicant(who, on, loan.amount, loan.months)
    if found.bar:
        return found
    who = who._replace(kved=_FARMING.get(who.kved, who.kved))
    return found.model_copy(update={"cheap": _cheap_loan(found.rules.cheap_loans, who, loan, means)})


def screen_applicant(
    who: Applicant, on: dt.date, amount: Decimal = Decimal(0), months: int = 0
) -> Programmes:
    """All that can be told without the borrower's earnings, which leaves `cheap` out."""
    rules, kved = programme_rules(on), _FARMING.get(who.kved, who.kved)
    assert rules.sizes
    euros = who.revenue / UAH_PER_EUR
    if who.size == "medium" and euros > rules.sizes.medium_revenue:
        who = who._replace(size="large")
    bars = [reason for reason, codes in rules.bars.barred.items() if kved.startswith(codes)]
    if who.bankrupt or bars:
        return Programmes(rules=rules, size=who.size, bar="bankruptcy" if who.bankrupt else bars[0])
    doubts = (
        reason
        for listing in (rules.bars.barred, rules.bars.doubtful)
        for reason, codes in listing.items()
        if kved.startswith(codes) or any(_lies_in(code, kved) for code in codes)
    )
    return Programmes(
        rules=rules,
        size=who.size,
        doubts=tuple(dict.fromkeys(doubts)),
        code_is_vague=any(
            _lies_in(code, who.kved) for row in rules.cheap_loans.activities for code in row.codes
        ),
        outgrows_its_form=who.size == "small" and euros > rules.sizes.small_revenue,
        guarantee=_guarantee(rules.guarantee, who._replace(kved=kved), on, amount, months),
    )


def _lies_in(code: str, wider: str) -> bool:
    """Whether the code is only a part of that section or division."""
    if code in SECTIONS or code == wider:
        return False
    return section_of(code) == wider if wider in SECTIONS else code.startswith(wider)


def _cheap_loan(rules: CheapLoans, who: Applicant, sought: Loan, means: Means) -> CheapLoan:
    activity = row_for(rules.activities, who.kved)
    if sought.purpose is Purpose.INVESTMENT:
        usual = rules.investment_rate_medium if who.size in ("medium", "large") else rules.investment_rate
        rate = rules.investment_rate_first_year if who.first_year else usual
        limit, months = activity.investment_limit, rules.investment_months
    else:
        rate, limit = activity.working_capital_rate, activity.working_capital_limit
        months = rules.working_capital_months
    loan = sought.but(rate=rate, amount=min(sought.amount, limit), months=min(sought.months, months))
    return CheapLoan(
        activity=activity,
        limit=limit,
        longest=months,
        loan=loan,
        payment=as_decimal(means.payment(loan)),
        comfortable=means.is_comfortable(loan),
        needs_register=who.kved.startswith(rules.register_codes),
    )


def _guarantee(rules: GuaranteeRules, who: Applicant, on: dt.date, amount: Decimal, months: int) -> Guarantee:
    activity, arrears = row_for(rules.activities, who.kved), rules.repaid_arrears
    tests: dict[Obstacle, bool] = {
        "class": who.borrower_class > (rules.worst_sole_class if who.size == "sole" else rules.worst_class),
        "first_year": bool(who.first_year),
        "overdue": who.overdue_days > 0,
        "amount": amount > activity.limit,
        "months": months > rules.months,
    }
    return Guarantee(
        limit=activity.limit,
        share=activity.share,
        obstacles=tuple(code for code, fails in tests.items() if fails),
        is_restricted=who.kved.startswith(rules.restricted_codes),
        repaid_arrears=arrears if arrears and arrears.holds(on) and arrears.covers(who.kved) else None,
    )
