"""A sole proprietor's class. The regulation treats a ФОП as an individual: five classes, and no Z."""

import datetime as dt
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from scoring.reg351 import clock
from scoring.reg351.catalogue import Editions
from scoring.reg351.datafiles import read_file
from scoring.reg351.rules import Dated, load_rules
from scoring.statement import Frozen, parse_kved, section_of
from scoring.statement.amounts import MAX_AMOUNT
from scoring.statement.declaration import Declaration

# What stands for a statement's form, in a table's row and in storage.
SOLE: Literal["sole"] = "sole"
WORST_SOLE_CLASS = 5
# A billion hryvnias; far enough below the limit on amounts for their sums to stay under it.
MOST_A_MONTH = Decimal(10**6)
Holder = Literal["no_income", "payments", "overdue", "register", "bankruptcy"]
_HRYVNIA = Decimal("0.001")


class Limits(Frozen):
    """The most that a class allows."""

    payments_up_to: Decimal
    overdue_up_to: int
    pd: tuple[Decimal, Decimal]


class Scale(Dated):
    edition: str
    default_pd: tuple[Decimal, Decimal]
    classes: tuple[Limits, ...] = Field(min_length=WORST_SOLE_CLASS - 1, max_length=WORST_SOLE_CLASS - 1)

    def class_by_payments(self, payments: Decimal | Fraction, income: Decimal) -> int:
        fitting = (payments <= each.payments_up_to * income and income > 0 for each in self.classes)
        return next((number for number, fits in enumerate(fitting, 1) if fits), WORST_SOLE_CLASS)

    def class_by_overdue(self, days: int) -> int:
        return 1 + sum(days > each.overdue_up_to for each in self.classes)


@cache
def sole_scale() -> Scale:
    return read_file(Path(__file__).with_name("sole.toml"), Scale)


class Earnings(Frozen):
    """What a net income was worked out from."""

    takings: Decimal
    costs: Decimal
    other_income: Decimal

    @property
    def net(self) -> Decimal:
        return self.takings - self.costs + self.other_income


class Proprietor(Frozen):
    """Amounts are thousand UAH a month, as the average of the last twelve."""

    kved: Annotated[str, AfterValidator(parse_kved)]
    income: Decimal = Field(gt=-MAX_AMOUNT, lt=MAX_AMOUNT)
    # On all loans, personal ones too.
    payments: Decimal = Field(default=Decimal(0), ge=0, lt=MAX_AMOUNT)
    earnings: Earnings | None = None
    # Where the takings came from, unless the owner named them. Its taxes are among the costs.
    declaration: Declaration | None = None
    overdue_days: int = Field(default=0, ge=0)
    register_class: int | None = Field(default=None, ge=1, le=WORST_SOLE_CLASS)
    bankrupt: bool = False
    # It bears on the state programmes only.
    first_year: bool | None = None

    @property
    def section(self) -> str:
        return section_of(self.kved)


class NextClass(Frozen):
    """Either change to the figures is enough. Both are None where the figures are not in the way."""

    less_payments: Decimal | None = None
    more_income: Decimal | None = None


class SoleAssessment(Frozen):
    """The best class that the figures allow, with the scale that gave it."""

    scale: Scale
    on: dt.date
    borrower_class: int
    # The class with no payments counted, which no change of the figures can better.
    class_by_record: int
    # Each is enough to give the class; none in class 1.
    held_by: tuple[Holder, ...]
    next_class: NextClass | None
    # The last day on which class 5 in the Credit Register is passed over, for one who has it there.
    register_suspended_until: dt.date | None

    @property
    def edition(self) -> str:
        return self.scale.edition

    @property
    def pd(self) -> tuple[Decimal, Decimal]:
        return self.pd_of(self.borrower_class)

    def pd_of(self, number: int) -> tuple[Decimal, Decimal]:
        return self.scale.classes[number - 1].pd if number < WORST_SOLE_CLASS else self.scale.default_pd


def assess_sole(person: Proprietor, editions: Editions, on: dt.date | None = None) -> SoleAssessment:
    """Under the rules of the day `on`, today by default. The worst of the tests decides (§77)."""
    scale, on = sole_scale(), on or clock.today()
    register = load_rules(editions.extra_dir)[editions.by_id[scale.edition].corrections].credit_register
    listed = person.register_class == WORST_SOLE_CLASS
    suspended_until = register.suspended_until(on) if listed else None
    record: dict[Holder, int] = {
        "bankruptcy": WORST_SOLE_CLASS if person.bankrupt else 1,
        "register": WORST_SOLE_CLASS if listed and not suspended_until else 1,
        "overdue": scale.class_by_overdue(person.overdue_days),
    }
    by_payments = scale.class_by_payments(person.payments, person.income)
    tests = record | {"payments" if person.income > 0 else "no_income": by_payments}
    number = max(tests.values())
    next_class = None
    if number > 1:
        in_the_way = by_payments == number
        next_class = _reaching(person, scale.classes[number - 2]) if in_the_way else NextClass()
    return SoleAssessment(
        scale=scale,
        on=on,
        borrower_class=number,
        class_by_record=max(record.values()),
        held_by=tuple(code for code, own in tests.items() if own == number > 1),
        next_class=next_class,
        register_suspended_until=suspended_until,
    )


def _reaching(person: Proprietor, limits: Limits) -> NextClass:
    def whole_hryvnias(amount: Decimal) -> Decimal:
        return amount.quantize(_HRYVNIA, ROUND_CEILING)

    share = limits.payments_up_to
    less = min(whole_hryvnias(person.payments - share * person.income), person.payments)
    return NextClass(
        less_payments=less if person.income > 0 else None,
        more_income=whole_hryvnias(max(person.payments / share, _HRYVNIA) - person.income),
    )
