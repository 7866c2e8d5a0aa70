"""An assessment in the making, and which question comes next."""

from decimal import Decimal
from typing import Self

from pydantic import BaseModel, Field

from bot.wizard.lines import as_questions
from scoring.reg351 import Editions, Standing
from scoring.statement import Form, Statement, section_of
from scoring.statement.forms import INSURANCE_LINES

SIZE_MEASURES = ("size.revenue", "size.assets", "size.employees")
RECORD_STEPS = ("overdue", "register", "bankrupt")
_BEFORE = {
    "size.revenue": "size",
    "size.assets": "size.revenue",
    "size.employees": "size.assets",
    "sole": "size",
    "activity.all": "activity",
    "overdue": "standing",
    "register": "overdue",
    "bankrupt": "register",
}


class Draft(BaseModel):
    """A step is "size", "activity", "period", a line's code, "review", "standing" or a sub-step of one."""

    form: Form | None = None
    kved: str | None = None
    months: int | None = None
    year: int | None = None
    lines: dict[int, Decimal] = Field(default_factory=dict)
    previous: dict[int, Decimal] = Field(default_factory=dict)
    complete: bool = False
    company_name: str | None = None
    company_code: str | None = None
    sole_proprietor: bool = False
    scenario: bool = False
    title: str | None = None
    # An upload that the owner has confirmed needs no second review.
    reviewed: bool = False
    standing: Standing = Standing()
    sizes: dict[str, Form] = Field(default_factory=dict)
    # The step that the user went to on purpose, in place of the first unanswered one.
    at: str | None = None
    # Message id -> the line it answered, so that editing the message corrects the answer.
    typed: dict[int, int] = Field(default_factory=dict)
    # Lines that still hold another period's amounts.
    outdated: list[int] = Field(default_factory=list)
    # The draft that /new pushed aside, until this one gets its first answer.
    replaced: "Draft | None" = None

    @classmethod
    def of(cls, statement: Statement) -> Self:
        return cls(**statement.model_dump())

    def statement(self) -> Statement:
        return Statement(**self.model_dump(include=set(Statement.model_fields)))

    def needed_lines(self, editions: Editions) -> frozenset[int]:
        if not (self.form and self.kved):
            return frozenset()
        section = section_of(self.kved)
        lines = editions.model_for(self.form, section).lines
        return lines if section == "K" else lines - INSURANCE_LINES

    def questions(self, editions: Editions) -> list[int]:
        return as_questions(self.form, self.needed_lines(editions)) if self.form else []

    def answer(self, lines: dict[int, Decimal]) -> None:
        self.lines |= lines
        self.outdated = [line for line in self.outdated if line not in lines]

    def step(self, editions: Editions) -> str:
        if self.at:
            return self.at
        if self.form is None:
            return "size"
        if self.kved is None:
            return "activity"
        if self.months is None:
            return "period"
        answered = self.lines.keys() - self.outdated
        if not self.complete and (missing := self.needed_lines(editions) - answered):
            return str(as_questions(self.form, missing)[0])
        return "standing" if self.reviewed else "review"

    def step_before(self, editions: Editions) -> str:
        step = self.step(editions)
        if step in _BEFORE:
            return _BEFORE[step]
        order = ["size", "activity", "period", *map(str, self.questions(editions)), "review", "standing"]
        # A filed statement's form is a fact, not a question.
        return order[max(order.index(step) - 1, int(self.complete))] if step in order else "size"
