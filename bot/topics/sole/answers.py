"""What a sole proprietor has said so far, and which question comes next."""

from decimal import Decimal
from enum import StrEnum
from typing import Self

from pydantic import BaseModel, Field

from scoring.reg351 import Proprietor
from scoring.reg351.sole import WORST_SOLE_CLASS, Earnings


class Step(StrEnum):
    """In the order asked."""

    ACTIVITY = "activity"
    TAKINGS = "takings"
    COSTS = "costs"
    OTHER_INCOME = "other_income"
    PAYMENTS = "payments"
    OVERDUE = "overdue"
    FACTS = "facts"
    REVIEW = "review"


AMOUNTS = (Step.TAKINGS, Step.COSTS, Step.OTHER_INCOME, Step.PAYMENTS)
FACTS = ("first_year", "register", "bankrupt")


class Answers(BaseModel):
    kved: str | None = None
    # Thousand UAH a month, as everywhere in the code.
    amounts: dict[Step, Decimal] = Field(default_factory=dict)
    overdue_days: int | None = None
    # Those that are true.
    facts: list[str] = Field(default_factory=list)
    facts_given: bool = False

    @classmethod
    def of(cls, person: Proprietor) -> Self:
        amounts = dict(person.earnings or ()) | {Step.PAYMENTS: person.payments}
        true = (person.first_year, person.register_class == WORST_SOLE_CLASS, person.bankrupt)
        return cls(
            kved=person.kved,
            amounts={Step(name): amount for name, amount in amounts.items()},
            overdue_days=person.overdue_days,
            facts=[fact for fact, holds in zip(FACTS, true, strict=True) if holds],
            facts_given=True,
        )

    def next_step(self) -> Step:
        given = {
            Step.ACTIVITY: bool(self.kved),
            Step.OVERDUE: self.overdue_days is not None,
            Step.FACTS: self.facts_given,
        }
        return next(step for step in Step if not given.get(step, step in self.amounts))

    def person(self) -> Proprietor:
        """Once only the review is left."""
        earnings = Earnings(**{name: self.amounts[Step(name)] for name in Earnings.model_fields})
        return Proprietor(
            kved=self.kved or "",
            income=earnings.net,
            payments=self.amounts[Step.PAYMENTS],
            earnings=earnings,
            overdue_days=self.overdue_days or 0,
            register_class=WORST_SOLE_CLASS if "register" in self.facts else None,
            bankrupt="bankrupt" in self.facts,
            first_year="first_year" in self.facts,
        )
