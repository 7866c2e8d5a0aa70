"""What would make a loan fit. A change is offered only if the check itself finds it comfortable."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

from scoring.loan.data import assumptions
from scoring.loan.means import Means
from scoring.loan.programmes import CheapLoan
from scoring.loan.terms import Loan, as_decimal, floored, rounded_down
from scoring.statement import Frozen

Change = Literal["amount", "months", "programme"]


class Remedy(Frozen):
    change: Change
    loan: Loan
    payment: Decimal


def largest_loan(means: Means, loan: Loan) -> Decimal:
    return floored(min(means.limits(loan).values()))


def find_remedies(means: Means, loan: Loan, cheap: CheapLoan | None) -> Iterator[Remedy]:
    if not loan.amount or means.verdict(loan) == "comfortable":
        return
    longer = sorted(months for months in assumptions().terms[loan.purpose] if months > loan.months)
    smaller = rounded_down(largest_loan(means, loan))
    tried: dict[Change, Iterable[Loan]] = {
        "amount": [loan.but(amount=smaller)] if smaller >= assumptions().least_loan else [],
        "months": (loan.but(months=months) for months in longer),
    }
    if cheap and cheap.loan.amount == loan.amount and cheap.loan.rate < loan.rate:
        allowed = [cheap.loan.months, *(months for months in longer if months <= cheap.longest)]
        tried["programme"] = (cheap.loan.but(months=months) for months in allowed)
    for change, loans in tried.items():
        if fitting := next((each for each in loans if means.verdict(each) == "comfortable"), None):
            yield Remedy(change=change, loan=fitting, payment=as_decimal(means.payment(fitting)))
