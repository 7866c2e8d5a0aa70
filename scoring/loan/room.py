"""Whether there is anything to repay a loan from, before any loan is named."""

from fractions import Fraction
from typing import Literal

from scoring.advice.concerns import nearest_result
from scoring.loan.data import assumptions, regulation
from scoring.loan.figures import firm_means, missing_lines
from scoring.loan.means import SoleMeans
from scoring.loan.terms import Loan, Terms, annuity
from scoring.reg351 import Proprietor, SoleAssessment
from scoring.statement import Statement


def _easiest_loan() -> Loan:
    """The least that is put forward, for the longest usual term."""
    ours = assumptions()
    return Loan(
        amount=ours.least_loan, purpose=ours.purpose, months=max(ours.terms[ours.purpose]), rate=ours.rate
    )


def firm_room(statement: Statement, terms: Terms | None) -> Literal["none", "little", "enough"]:
    """By the payments alone. While the check's lines are unknown, the nearest result stands for earnings."""
    ours, loan = assumptions(), _easiest_loan()
    if not missing_lines(statement):
        largest = firm_means(statement, terms or Terms()).limits(loan)["payments"]
    elif (result := nearest_result(statement)) is not None:
        largest = Fraction(result / ours.comfortable_cover) / 12 / annuity(loan.rate, loan.months)
    else:
        return "enough"
    return "none" if largest < ours.least_loan else "little" if largest < ours.worthwhile_loan else "enough"


def sole_has_room(person: Proprietor, now: SoleAssessment) -> bool:
    return SoleMeans(person, now, regulation().minimum_wage(now.on).amount).is_comfortable(_easiest_loan())
