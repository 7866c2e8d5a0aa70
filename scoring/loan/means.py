"""What a borrower has to pay a loan from, and so how much is too much. The arithmetic is exact."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal

from scoring.loan.data import assumptions, regulation
from scoring.loan.terms import Loan, Purpose, annuity
from scoring.reg351 import Proprietor, SoleAssessment
from scoring.reg351.sole import WORST_SOLE_CLASS

Verdict = Literal["comfortable", "tight", "not_covered"]
Limit = Literal["payments", "interest", "revenue", "living"]


class Means(ABC):
    @abstractmethod
    def payment_on_one(self, loan: Loan) -> Fraction:
        """A month's payment on each unit borrowed."""

    @abstractmethod
    def limits(self, loan: Loan) -> dict[Limit, Fraction]:
        """The largest amount that each test finds comfortable on the loan's other terms."""

    @abstractmethod
    def can_pay(self, loan: Loan) -> bool:
        """Even with nothing to spare."""

    def payment(self, loan: Loan) -> Fraction:
        return Fraction(loan.amount) * self.payment_on_one(loan)

    def is_comfortable(self, loan: Loan) -> bool:
        return 0 < Fraction(loan.amount) <= min(self.limits(loan).values())

    def verdict(self, loan: Loan) -> Verdict:
        if self.is_comfortable(loan):
            return "comfortable"
        return "tight" if loan.amount and self.can_pay(loan) else "not_covered"


@dataclass(frozen=True)
class InterestMeans:
    """The two sides of the NBU's interest cover, for a year."""

    # The operating result with depreciation.
    earned: Fraction
    present_interest: Fraction
    # What that interest was worked out from, on the small forms; the full one states it.
    loans: Fraction = Fraction(0)

    @cached_property
    def room(self) -> Fraction:
        """The interest that could still be added; below zero where the cover is short already."""
        return self.earned / Fraction(regulation().interest_cover.least) - self.present_interest


@dataclass(frozen=True)
class FirmMeans(Means):
    """For a year."""

    earnings: Fraction
    # Part of the earnings.
    depreciation: Fraction
    owed: Fraction
    revenue: Fraction
    # An insurer's, which no credit line is repaid from.
    premiums: Fraction
    for_interest: InterestMeans

    def payment_on_one(self, loan: Loan) -> Fraction:
        if loan.purpose is Purpose.CREDIT_LINE:
            return loan.yearly_share / 12
        return annuity(loan.rate, loan.months)

    def limits(self, loan: Loan) -> dict[Limit, Fraction]:
        found: dict[Limit, Fraction] = {
            "payments": self._spare_a_month / self.payment_on_one(loan),
            "interest": self.for_interest.room / loan.yearly_share,
        }
        if loan.purpose is Purpose.CREDIT_LINE:
            found["revenue"] = self.revenue * Fraction(assumptions().credit_line_share)
        return found

    @cached_property
    def _spare_a_month(self) -> Fraction:
        return (self.earnings / Fraction(assumptions().comfortable_cover) - self.owed) / 12

    def can_pay(self, loan: Loan) -> bool:
        return self.earnings >= self.due(loan) and self.covers_interest(loan)

    def due(self, loan: Loan) -> Fraction:
        return self.owed + 12 * self.payment(loan)

    def covers_interest(self, loan: Loan) -> bool:
        return loan.interest <= self.for_interest.room


@dataclass(frozen=True)
class SoleMeans(Means):
    person: Proprietor
    assessment: SoleAssessment
    # What must be left to live on, a month.
    living: Decimal

    def payment_on_one(self, loan: Loan) -> Fraction:
        return annuity(loan.rate, loan.months)

    def limits(self, loan: Loan) -> dict[Limit, Fraction]:
        income, share = self.person.income, self.assessment.scale.classes[0].payments_up_to
        most: dict[Limit, Decimal] = {"payments": share * income, "living": income - self.living}
        on_one = self.payment_on_one(loan)
        return {limit: Fraction(payments - self.person.payments) / on_one for limit, payments in most.items()}

    def can_pay(self, loan: Loan) -> bool:
        return self.class_after(loan) < WORST_SOLE_CLASS

    def class_after(self, loan: Loan) -> int:
        payments = Fraction(self.person.payments) + self.payment(loan)
        by_payments = self.assessment.scale.class_by_payments(payments, self.person.income)
        return max(by_payments, self.assessment.class_by_record)
