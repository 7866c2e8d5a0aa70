"""What a corrections file holds, and loading them; correction_rules/2026.toml describes it."""

import datetime as dt
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from scoring.reg351.datafiles import EditionError, read_folder
from scoring.reg351.schema import LINES_BY_SIZE, Day, LineSum, Sections, Size
from scoring.statement import SECTIONS, Frozen
from scoring.statement.sums import lines_in

# The folder, inside that of the operator's editions, whose files outrank the built-in ones.
CORRECTIONS_FOLDER = "corrections"
_BUILT_IN = Path(__file__).with_name("correction_rules")

# Each has its wording in the catalogues, so a file cannot bring new ones.
CapCode = Literal["thin_equity", "negative_equity", "heavy_debt", "long_losses", "first_year"]
CAP_CODES: tuple[CapCode, ...] = get_args(CapCode)
Fact = Literal["negative_three_years", "heavy_debt_before_war", "losses_twelve_months", "first_year"]
BorrowerClass = Annotated[int, Field(ge=1, le=10, strict=True)]


class Cited(Frozen):
    source: str = Field(min_length=1)


class Dated(Cited):
    text_of: Day


class Ceiling(Cited):
    best_class: BorrowerClass


class Overdue(Ceiling):
    from_days: int = Field(ge=1)


class Comparison(Frozen):
    """`sum` is strictly above or below `times` × `of`; with no `of`, above or below zero."""

    sum: str
    side: Literal["above", "below"] = Field(alias="is")
    times: Decimal = Field(default=Decimal(1), ge=Decimal("0.001"), le=1000)
    of: str | None = None

    @property
    def sums(self) -> tuple[str, ...]:
        return (self.sum, self.of) if self.of else (self.sum,)

    @model_validator(mode="after")
    def _times_needs_of(self) -> Self:
        if self.times != 1 and not self.of:
            raise ValueError("times needs of")
        return self


class Cap(Ceiling):
    """It holds where the firm's figures pass every test and the fact is true."""

    code: CapCode
    sections: Sections = "".join(SECTIONS)
    tests: tuple[Comparison, ...] = ()
    fact: Fact | None = None
    # The day before which the debt must have been heavy too, so that earlier statements can answer it.
    as_of: Day | None = None
    warns_only: bool = False

    @model_validator(mode="after")
    def _has_a_ground(self) -> Self:
        if not (self.tests or self.fact):
            raise ValueError("a cap needs tests or a fact")
        return self


class Drop(Frozen):
    listed_class: BorrowerClass
    down: int = Field(ge=1)
    not_past: BorrowerClass


class Suspension(Dated):
    last_day: Day


class CreditRegister(Cited):
    drops: tuple[Drop, ...]
    suspension: Suspension | None = None

    def suspended_until(self, on: dt.date) -> dt.date | None:
        return self.suspension.last_day if self.suspension and on <= self.suspension.last_day else None


class Rules(Frozen):
    id: str = Field(min_length=1)
    text_of: Day
    sources: tuple[str, ...] = Field(min_length=1)
    sums: dict[str, dict[Size, LineSum]] = Field(default_factory=dict)
    overdue: tuple[Overdue, ...]
    caps: tuple[Cap, ...] = ()
    credit_register: CreditRegister
    bankruptcy: Ceiling

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        for name, formulas in self.sums.items():
            for size, on_forms in LINES_BY_SIZE.items():
                if size not in formulas:
                    raise ValueError(f"the sum {name} has no formula for {size}")
                if foreign := lines_in(formulas[size]) - on_forms:
                    raise ValueError(f"the sum {name} uses line {min(foreign)}, which the {size} forms lack")
        for cap in self.caps:
            if unknown := {name for test in cap.tests for name in test.sums} - self.sums.keys():
                raise ValueError(f"{cap.code}: {min(unknown)} is not among the sums")
        by_days = [step.best_class for step in sorted(self.overdue, key=lambda step: step.from_days)]
        if by_days != sorted(by_days):
            raise ValueError("overdue: more days must not give a better class")
        for name, entries in (
            ("from_days", self.overdue),
            ("code", self.caps),
            ("listed_class", self.credit_register.drops),
        ):
            if len({getattr(entry, name) for entry in entries}) < len(entries):
                raise ValueError(f"two entries have the same {name}")
        return self


@cache
def load_rules(editions_dir: Path | None = None) -> dict[str, Rules]:
    """The corrections by id."""
    folder = editions_dir / CORRECTIONS_FOLDER if editions_dir else _BUILT_IN
    own: dict[str, Rules] = {}
    for path, rules in read_folder(folder, Rules) if folder.exists() else ():
        if own.setdefault(rules.id, rules) is not rules:
            raise EditionError(f"{path}: there are already corrections {rules.id}")
    return load_rules() | own if editions_dir else own
