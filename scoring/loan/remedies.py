"""What would make a loan fit. A change is offered only if the check itself finds it comfortable."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from scoring.loan.data import assumptions
from scoring.loan.means import Means
from scoring.loan.programmes import CheapLoan
from scoring.loan.terms import Loan, as_decimal, rounded_down
from scoring.statement import Frozen

Change = Literal["amount", "months", "programme"]


class Remedy(Frozen):
    change: Change
    loan: Loan
    payment: Decimal


def find_remedies(means: Means, loan: Loan, largest: Decimal, cheap: CheapLoan | None) -> Iterator[Remedy]:
    """For a loan above the largest."""
    longer = sorted(months for months in assumptions().terms[loan.purpose] if months > loan.months)
    smaller = rounded_down(largest)
    # A change -> the loan with it, and the terms that it may run for.
    tried: dict[Change, tuple[Loan, list[int]]] = {
        "amount": (loan.but(amount=smaller), [loan.months] if smaller >= assumptions().least_loan else []),
        "months": (loan, longer),
    }
    if cheap and cheap.loan.amount == loan.amount and cheap.loan.rate < loan.rate:
        tried["programme"] = (
            cheap.loan,
            [cheap.loan.months, *(each for each in longer if each <= cheap.longest)],
        )
    for change, (changed, terms) in tried.items():
        # A longer term never fits worse, so most refusals are settled by the longest.
        if terms and means.is_comfortable(changed.but(months=terms[-1])):
            fitting = next(filter(means.is_comfortable, (changed.but(months=months) for months in terms)))
            yield Remedy(change=change, loan=fitting, payment=as_decimal(means.payment(fitting)))
