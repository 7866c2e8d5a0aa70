"""What the borrower's record and the regulation's caps do to the model's class."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field

from scoring.reg351 import clock
from scoring.reg351.caps import Tested, ruled_out, try_caps
from scoring.reg351.rules import Cap, CapCode, Drop, Rules, load_rules
from scoring.reg351.schema import FIRST_CORRECTIONS
from scoring.statement import Frozen, Statement

DEFAULT_CLASS = 10
Code = Literal["overdue", "register", "bankruptcy"] | CapCode


class Standing(Frozen):
    overdue_days: int = Field(default=0, ge=0)
    register_class: int | None = Field(default=None, ge=1, le=DEFAULT_CLASS)
    bankrupt: bool = False
    # The facts behind the caps; None where one is not known.
    first_year: bool | None = None
    negative_three_years: bool | None = None
    heavy_debt_before_war: bool | None = None
    losses_twelve_months: bool | None = None


class Correction(Frozen):
    code: Code
    before: int
    after: int


@dataclass(frozen=True)
class Restraints:
    """All that the rules hold against one firm on one day, whatever its model class."""

    # In the order applied: the best class still possible, or a drop.
    steps: tuple[tuple[Code, int | Drop], ...]
    # The caps that may hold, for all that is known.
    undecided: tuple[Tested, ...]
    # The last day on which the Register's drop is passed over.
    suspended_until: dt.date | None

    def apply(self, model_class: int) -> tuple[int, tuple[Correction, ...]]:
        """The corrected class, and the corrections that changed it."""
        now, changes = model_class, []
        for code, step in self.steps:
            if isinstance(step, Drop):
                step = now if self.suspended_until else min(now + step.down, step.not_past)
            if step > now:
                changes.append(Correction(code=code, before=now, after=step))
                now = step
        return now, tuple(changes)

    def class_once_resumed(self, model_class: int) -> int:
        return replace(self, suspended_until=None).apply(model_class)[0]

    def obstacles(self, model_class: int) -> tuple[Code, ...]:
        """Each restraint that lowers this class or bars the next, even behind a worse one."""
        now, changes = self.apply(model_class)
        if not changes and (model_class == 1 or self.apply(model_class - 1)[0] < now):
            return ()
        return tuple(step[0] for step in self.steps if replace(self, steps=(step,)).apply(1)[1])

    def worth_asking(self, model_class: int) -> list[Cap]:
        """The caps whose fact alone is unknown and would change the class, the worst first."""
        capped = max([model_class, *(step for _, step in self.steps if isinstance(step, int))])
        caps = [each.cap for each in self.undecided if each.passed and not each.cap.warns_only]
        return sorted((cap for cap in caps if cap.best_class > capped), key=lambda cap: -cap.best_class)


def find_restraints(
    rules: Rules, standing: Standing, statement: Statement | None, on: dt.date | None = None
) -> Restraints:
    """With no statement, the caps are left out."""
    on = on or clock.today()
    steps: list[tuple[Code, int | Drop]] = []
    undecided = []
    if overdue := [step.best_class for step in rules.overdue if standing.overdue_days >= step.from_days]:
        steps.append(("overdue", max(overdue)))
    if statement:
        for tested in try_caps(rules, statement):
            cap = tested.cap
            if tested.passed is False:
                continue
            fact = getattr(standing, cap.fact) if cap.fact else True
            if fact is False or (fact is None and cap.fact and ruled_out(cap.fact, statement, on)):
                continue
            if fact and tested.passed and not cap.warns_only:
                steps.append((cap.code, cap.best_class))
            else:
                undecided.append(tested)
    register = rules.credit_register
    steps += [("register", drop) for drop in register.drops if drop.listed_class == standing.register_class]
    if standing.bankrupt:
        steps.append(("bankruptcy", rules.bankruptcy.best_class))
    return Restraints(tuple(steps), tuple(undecided), register.suspended_until(on))


def first_restraints(standing: Standing) -> Restraints:
    """Under the corrections of the repealed editions, which need neither a statement nor a day."""
    return find_restraints(load_rules()[FIRST_CORRECTIONS], standing, None)


def correct(model_class: int, standing: Standing) -> tuple[int, tuple[Correction, ...]]:
    """The class under the repealed editions' corrections, and those that changed it, in the order applied.

    `assess` applies the corrections of the model's own edition.
    """
    return first_restraints(standing).apply(model_class)
