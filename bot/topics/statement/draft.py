"""An assessment in the making, and which step comes next."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Self

from pydantic import BaseModel, Field

from bot.dialogue.amounts import Unit
from bot.dialogue.cells import Cell, Column
from bot.topics.sole.answers import Step as SoleStep
from bot.topics.statement.steps import DETOURS, Stage, Step
from scoring.loan import Terms
from scoring.open_data import Record
from scoring.readers import Dossier
from scoring.readers.doubts import Sighting
from scoring.reg351 import Editions, Standing, assess, clock
from scoring.reg351.corrections import find_restraints
from scoring.statement import Form, Statement
from scoring.statement.forms import (
    INCOME_LINES,
    LOSS_LINE_OF,
    TAKEN_FROM,
    blank_expected,
    blank_of,
    lines_after,
)
from scoring.statement.kved import NACE_FROM
from scoring.statement.model import OpenData
from scoring.statement.pairs import as_questions, lines_answered, signed_answer
from scoring.statement.totals import parts_outdated

_OPENING = (Stage.SIZE, Stage.ACTIVITY, Stage.PERIOD)
_ANSWERED_BY = {
    Stage.SIZE: "form",
    Stage.ACTIVITY: "kved",
    Stage.PERIOD: "months",
    Stage.LAST_YEAR: "rolling",
    Stage.REVIEW: "reviewed",
    Stage.STANDING: "standing_given",
}


@lru_cache
def _cells(form: Form, lines: tuple[int, ...], column: Column) -> tuple[Cell, ...]:
    return tuple(Cell(line, column) for line in as_questions(form, lines))


class Draft(BaseModel):
    form: Form | None = None
    kved: str | None = None
    months: int | None = None
    year: int | None = None
    lines: dict[int, Decimal] = Field(default_factory=dict)
    previous: dict[int, Decimal] = Field(default_factory=dict)
    last_year: dict[int, Decimal] = Field(default_factory=dict)
    complete: bool = False
    company_name: str | None = None
    company_code: str | None = None
    sole_proprietor: bool = False
    scenario: bool = False
    # Of this period's figures; last year's may come from elsewhere, and may be dropped.
    open_data: OpenData | None = None
    last_year_published: bool = False
    # The blank that a file or a saved result showed. Unless it is settled, the period may call for another.
    blank: dt.date | None = None
    blank_settled: bool = False
    # The activity code that a file or a saved result gave, and whether that one is of NACE 2.1-UA.
    stated_kved: str | None = None
    nace: bool | None = None
    strays: tuple[int, ...] = ()
    title: str | None = None
    # Whether to take last year into an interim statement; None until the owner has said.
    rolling: bool | None = None
    # An upload that the owner has confirmed needs no second review.
    reviewed: bool = False
    standing: Standing = Standing()
    standing_given: bool = False
    # The facts that the owner does not know.
    unsure: list[Stage] = Field(default_factory=list)
    sizes: dict[Stage, Form] = Field(default_factory=dict)
    habit: Unit | None = None
    # The answers that were bare numbers, taken for thousands unasked.
    unit_assumed: list[Cell] = Field(default_factory=list)
    # Lines that still hold another period's amounts.
    outdated: list[int] = Field(default_factory=list)
    # Lines answered for an earlier edition, which stay in the review.
    extra: list[int] = Field(default_factory=list)
    # The saved result that this scores again, and the loan sought in it.
    source: int | None = None
    loan: Decimal | None = None
    terms: Terms | None = None
    # What pictures showed. Only the figures that can be trusted are in the columns above; the rest are asked.
    seen: dict[Column, Sighting] = Field(default_factory=dict)
    # A month's sums that an opening sentence stated; None where there was no such sentence.
    monthly: dict[SoleStep, Decimal] | None = None

    @classmethod
    def of(cls, statement: Statement) -> Self:
        rolling, published = bool(statement.last_year) or None, statement.open_data == "whole"
        draft = cls(
            **statement.model_dump(),
            rolling=rolling,
            last_year_published=published,
            blank_settled=True,
            stated_kved=statement.kved,
        )
        # Last year was given in full once, so a line that it lacks is one that its blank lacked.
        for new, old in TAKEN_FROM[statement.form].items():
            if old in draft.last_year:
                draft.last_year.setdefault(new, Decimal(0))
        return draft

    @classmethod
    def of_dossier(cls, dossier: Dossier) -> Self:
        form = dossier.forms[0]
        draft = cls(
            **dossier.heading.model_dump(),
            form=form,
            blank=dossier.blank(form),
            strays=tuple(dossier.strays(form)),
            stated_kved=dossier.heading.kved,
            lines=dossier.lines(form),
            previous=dossier.lines(form, previous=True),
            last_year=dossier.last_year_lines(form),
            rolling=True if dossier.last_year else None,
            complete=dossier.is_complete(form),
            open_data=dossier.model_copy(update={"last_year": None}).open_data,
            last_year_published=bool(dossier.last_year and dossier.last_year.published),
        )
        for name, seen in dossier.sightings(form).items():
            draft.see(Column(name), seen)
        return draft

    def informed_by(self, record: Record, editions: Editions) -> Self:
        """A copy with the facts that the firm's published years settle and the owner has not given."""
        settled = record.facts(self.statement(), editions).model_dump(exclude_defaults=True)
        if not (facts := {fact: so for fact, so in settled.items() if getattr(self.standing, fact) is None}):
            return self
        standing = self.standing.model_copy(update=facts)
        return self.model_copy(update={"standing": standing, "open_data": self.open_data or "part"})

    def see(self, column: Column, seen: Sighting) -> None:
        self.seen[column] = seen
        setattr(self, column, seen.trusted())
        self.complete &= column is Column.LAST_YEAR or not seen.doubts()

    def doubted(self, cell: Cell) -> Decimal | None:
        """What a picture seemed to show, while the figure is still to be checked. A blot is no zero."""
        seen = self.seen.get(cell.column)
        if not seen or cell.line not in seen.lines or self.is_answered(cell):
            return None
        amount = signed_answer(seen.lines, cell.line)
        return None if not amount and seen.is_unclear(cell.line) else amount

    @property
    def is_interim(self) -> bool:
        return (self.months or 12) < 12

    def statement(self) -> Statement:
        fields = {name: getattr(self, name) for name in Statement.model_fields}
        last_year = self.last_year if self.rolling else {}
        if last_year and self.is_interim and self.last_year_published != bool(self.open_data):
            fields["open_data"] = "part"
        fields |= {"months": self.months or 12, "last_year": last_year}
        return Statement(**fields | {"blank": self._blank(), "nace": self._may_be_nace()})

    def _blank(self) -> dt.date | None:
        if self.complete or self.blank_settled:
            return self.blank
        expected = blank_expected(self.year, self.months or 12, clock.today())
        return max(filter(None, (self.blank, expected)), default=None)

    def _may_be_nace(self) -> bool:
        if self.stated_kved and self.kved == self.stated_kved:
            return bool(self.nace)
        return bool(self.nace) or clock.today() >= NACE_FROM

    def _last_years_lines(self, form: Form, flows: tuple[int, ...]) -> tuple[int, ...]:
        """That statement has a blank of its own, which may be older or newer than this one's."""
        seen = self.seen.get(Column.LAST_YEAR)
        shown = {line for line, amount in (seen.lines if seen else self.last_year).items() if amount}
        expected = blank_expected(self.year and self.year - 1, 12, clock.today())
        blank = blank_of(form, shown | (seen.unclear if seen else set()), expected)
        lines = {*flows, *(new for new, old in TAKEN_FROM[form].items() if old in flows)}
        return tuple(sorted(lines - lines_after(form, blank)))

    def steps(self, editions: Editions) -> list[Step]:
        """The main line, as far as it is known. A cap may turn out to need one more figure."""
        if not (self.form and self.kved):
            return list(_OPENING)
        statement = self.statement()
        needed = editions.model_for(self.form, statement.section).deciding_lines(statement)
        earlier: list[Step] = [Stage.LAST_YEAR] if self.is_interim else []
        if earlier and self.rolling:
            flows = tuple(statement.askable(needed.intersection(INCOME_LINES)))
            earlier += _cells(self.form, self._last_years_lines(self.form, flows), Column.LAST_YEAR)
            earlier += () if self.complete else _cells(self.form, flows, Column.PREVIOUS)
        own = _cells(self.form, tuple(statement.askable(needed.union(self.extra))), Column.CURRENT)
        return [*_OPENING, *own, *earlier, Stage.REVIEW, Stage.STANDING]

    def cells(self, editions: Editions) -> list[Cell]:
        return [step for step in self.steps(editions) if isinstance(step, Cell)]

    def amount(self, cell: Cell) -> Decimal | None:
        column = getattr(self, cell.column)
        known = cell.line in column or (self.complete and cell.column is not Column.LAST_YEAR)
        return signed_answer(column, cell.line) if known else None

    def offered(self, cell: Cell) -> Decimal | None:
        """The amount that one tap keeps."""
        return self.amount(cell) if (doubted := self.doubted(cell)) is None else doubted

    def answer(self, cell: Cell, amount: Decimal, *, unit_assumed: bool = False) -> None:
        form = self.form or Form.SMALL
        # The review does not show a total's parts, so the owner could not correct them with it.
        outdated = parts_outdated(form, getattr(self, cell.column), cell.line, amount)
        self.fill(cell.column, dict.fromkeys(outdated, Decimal(0)) | lines_answered(form, cell.line, amount))
        if unit_assumed and amount:
            self.unit_assumed.append(cell)

    def fill(self, column: Column, lines: dict[int, Decimal]) -> None:
        if seen := self.seen.get(column):
            seen.correct(lines)
            self.see(column, seen)
        if self.open_data and any(getattr(self, column).get(line) != lines[line] for line in lines):
            self.open_data = "part"
        getattr(self, column).update(lines)
        self.unit_assumed = [
            each for each in self.unit_assumed if each.column != column or each.line not in lines
        ]
        if column is Column.CURRENT:
            self.outdated = [line for line in self.outdated if line not in lines]

    def read_as_hryvnias(self) -> None:
        """Each answer leaves the list as it is given anew, so none is divided twice."""
        for cell in self.unit_assumed:
            self.answer(cell, (self.amount(cell) or Decimal(0)) / 1000)

    def is_answered(self, step: Step) -> bool:
        if isinstance(step, Cell):
            if step.column is Column.CURRENT and (self.complete or step.line in self.outdated):
                return self.complete
            column = getattr(self, step.column)
            loss_line = LOSS_LINE_OF.get(step.line) if self.form is Form.FULL else None
            return step.line in column and (loss_line or step.line) in column
        answer = getattr(self, _ANSWERED_BY[step])
        return bool(answer) if step in (Stage.REVIEW, Stage.STANDING) else answer is not None

    def first_unanswered(self, steps: Iterable[Step]) -> Step | None:
        left = (step for step in steps if not self.is_answered(step))
        first = next(left, None)
        if isinstance(first, Cell) and (seen := self.seen.get(first.column)):
            # The likeliest misreading first: once it is mended, the totals may clear the others.
            cells = (
                step for step in (first, *left) if isinstance(step, Cell) and step.column is first.column
            )
            return next((cell for cell in cells if seen.is_unclear(cell.line)), first)
        return first

    def next_fact(self, editions: Editions) -> Stage | None:
        """Once the main line is answered: a fact that could still change the class."""
        statement = self.statement()
        model = editions.model_for(statement.form, statement.section)
        restraints = find_restraints(model.rules, self.standing, statement)
        caps = restraints.worth_asking(assess(statement, model).model_class)
        return next((Stage(cap.fact) for cap in caps if cap.fact and cap.fact not in self.unsure), None)

    def step_before(self, step: Step, editions: Editions) -> Step:
        if step in DETOURS:
            return DETOURS[step]
        order = self.steps(editions)
        # A filed statement's form is a fact, not a question.
        return order[max(order.index(step) - 1, int(self.complete))] if step in order else Stage.PERIOD
