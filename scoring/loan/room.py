"""Whether there is anything to repay a loan from, before any loan is named."""

from scoring.loan.data import assumptions, regulation
from scoring.loan.figures import firm_means, missing_lines
from scoring.loan.means import SoleMeans
from scoring.loan.terms import Loan, Terms
from scoring.reg351 import Proprietor, SoleAssessment
from scoring.statement import Statement


def _easiest_loan() -> Loan:
    """The least that is put forward, for the longest usual term."""
    ours = assumptions()
    return Loan(
        amount=ours.least_loan, purpose=ours.purpose, months=max(ours.terms[ours.purpose]), rate=ours.rate
    )


def firm_has_room(statement: Statement, terms: Terms | None) -> bool:
    """By the payments alone, and true while a line is unknown."""
    if missing_lines(statement):
        return True
    loan = _easiest_loan()
    return firm_means(statement, terms or Terms()).limits(loan)["payments"] >= loan.amount


def sole_has_room(person: Proprietor, now: SoleAssessment) -> bool:
    return SoleMeans(person, now, regulation().minimum_wage(now.on).amount).is_comfortable(_easiest_loan())
