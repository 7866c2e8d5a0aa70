"""What a sole proprietor has said so far, and which question comes next."""

from decimal import Decimal
from enum import StrEnum
from typing import Self

from pydantic import BaseModel, Field

from scoring.reg351 import Proprietor
from scoring.reg351.sole import WORST_SOLE_CLASS, Earnings
from scoring.statement import section_of
from scoring.statement.declaration import Declaration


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
    # For as long as the takings are its own. The costs among the amounts always include its taxes.
    declaration: Declaration | None = None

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
            declaration=person.declaration,
        )

    def unasked(self, step: Step) -> Decimal:
        """The part of the step's amount that a declaration gave, and its question leaves out."""
        return self.declaration.monthly_taxes if self.declaration and step is Step.COSTS else Decimal(0)

    def as_asked(self, step: Step) -> Decimal | None:
        return self.amounts[step] - self.unasked(step) if step in self.amounts else None

    def activity_with(self, declared: str | None) -> str | None:
        """The owner named what brings most income, and a declaration only the registered activity."""
        is_finer = (
            declared and self.kved and (self.kved == section_of(declared) or declared.startswith(self.kved))
        )
        return declared if is_finer else self.kved or declared

    def take(self, new: Declaration) -> None:
        """Costs that were already given stay, with each tax in them once."""
        old, costs = self.declaration, self.amounts.pop(Step.COSTS, None)
        if costs is not None:
            if old:
                both = [tax for tax in new.taxes if tax in old.taxes]
                costs += new.a_month(*map(new.taxes.__getitem__, both))
                costs -= old.a_month(*map(old.taxes.__getitem__, both))
            if costs >= new.monthly_taxes:
                self.amounts[Step.COSTS] = costs
        self.amounts[Step.TAKINGS] = new.monthly_takings
        self.kved, self.declaration = self.activity_with(new.kved), new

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
            declaration=self.declaration,
            overdue_days=self.overdue_days or 0,
            register_class=WORST_SOLE_CLASS if "register" in self.facts else None,
            bankrupt="bankrupt" in self.facts,
            first_year="first_year" in self.facts,
        )
