"""Whether «5-7-9» and the state guarantee may be open to a borrower. The bank decides."""

import datetime as dt
from decimal import Decimal
from typing import Literal, NamedTuple

from scoring.loan.data import CheapActivity, ProgrammeRules, programme_rules, row_for
from scoring.loan.means import Means
from scoring.loan.terms import Loan, Purpose, as_decimal
from scoring.statement import SECTIONS, Frozen, section_of

Size = Literal["sole", "small", "medium", "large"]
Obstacle = Literal["class", "first_year", "overdue", "amount", "months"]
# An owner who names only this section is taken for a farmer, as most in it are.
_FARMING = {"A": "01"}


class Applicant(NamedTuple):
    kved: str
    size: Size
    borrower_class: int
    overdue_days: int
    bankrupt: bool
    first_year: bool | None


class CheapLoan(Frozen):
    activity: CheapActivity
    limit: Decimal
    # In months.
    longest: int
    # The loan sought at the programme's rate, cut to its limit and its longest term.
    loan: Loan
    payment: Decimal
    comfortable: bool


class Guarantee(Frozen):
    limit: Decimal
    share: Decimal
    obstacles: tuple[Obstacle, ...]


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
    cheap: CheapLoan | None = None
    guarantee: Guarantee | None = None

    def open_cheap_loan(self, on: dt.date) -> CheapLoan | None:
        """Unless the firm is large, or the support for its activity has ended."""
        if not self.cheap or self.size == "large" or on > (self.cheap.activity.last_day or on):
            return None
        return self.cheap


def find_programmes(who: Applicant, loan: Loan, means: Means) -> Programmes:
    found = screen_applicant(who, loan.amount, loan.months)
    who = who._replace(kved=_FARMING.get(who.kved, who.kved))
    return found if found.bar else found.model_copy(update={"cheap": _cheap_loan(who, loan, means)})


def screen_applicant(who: Applicant, amount: Decimal = Decimal(0), months: int = 0) -> Programmes:
    """All that can be told without the borrower's earnings, which leaves `cheap` out."""
    rules, kved = programme_rules(), _FARMING.get(who.kved, who.kved)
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
        guarantee=_guarantee(who._replace(kved=kved), amount, months),
    )


def _lies_in(code: str, wider: str) -> bool:
    """Whether the code is only a part of that section or division."""
    if code in SECTIONS or code == wider:
        return False
    return section_of(code) == wider if wider in SECTIONS else code.startswith(wider)


def _cheap_loan(who: Applicant, sought: Loan, means: Means) -> CheapLoan:
    rules = programme_rules().cheap_loans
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
    )


def _guarantee(who: Applicant, amount: Decimal, months: int) -> Guarantee:
    rules = programme_rules().guarantee
    activity = row_for(rules.activities, who.kved)
    tests: dict[Obstacle, bool] = {
        "class": who.borrower_class > (rules.worst_sole_class if who.size == "sole" else rules.worst_class),
        "first_year": bool(who.first_year),
        "overdue": who.overdue_days > 0,
        "amount": amount > activity.limit,
        "months": months > rules.months,
    }
    obstacles = tuple(code for code, fails in tests.items() if fails)
    return Guarantee(limit=activity.limit, share=activity.share, obstacles=obstacles)
