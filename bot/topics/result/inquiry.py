"""A short run of amount questions about a result that is already saved."""

from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar

from pydantic import Field

from bot.dialogue.amounts import AmountQuestion, Setting, Unit, unit_line
from bot.dialogue.cells import Cell, Column, amount_said, cell_echo, cell_question
from bot.dialogue.screen import Screen, back, lines, paragraphs, reply
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.result.saving import reassessed
from bot.topics.result.screens import result_screen
from scoring.readers import Dossier
from scoring.statement import LINES, Form, Frozen, Statement
from scoring.statement.pairs import as_questions, lines_answered, signed_answer

LOAN_PROMPT = "opinions.ask.loan"
OPERATING_CASH, LOANS_REPAID = 3195, 3350


class Ask(Frozen):
    """A statement's `cell`, or a free amount whose question is the catalogue key `prompt`, or both."""

    cell: Cell | None = None
    prompt: str | None = None
    optional: bool = False
    positive: bool = False
    # A free amount that covers the statement's period.
    flow: bool = False
    # What a per cent of a free amount is taken of.
    whole: Decimal | None = None
    # The firm's real figure, saved as soon as it is given, so that leaving an inquiry loses nothing.
    fact: bool = False

    @property
    def point(self) -> str:
        return self.cell.point if self.cell else self.prompt or ""


def asks_for(form: Form, lines: Iterable[int], column: Column = Column.CURRENT) -> list[Ask]:
    return [Ask(cell=Cell(line=line, column=column), fact=True) for line in as_questions(form, lines)]


def loan_ceiling(statement: Statement) -> Decimal:
    """A loan above both a year's revenue and the assets was likelier typed in hryvnias."""
    lines = statement.lines
    return max(lines.get(2000, Decimal(0)) * 12 / statement.months, lines.get(1300, Decimal(0)))


def said_first_year(statement: Statement) -> bool:
    """Whether last year's zeros stand for that answer, and not for figures that were given."""
    previous = statement.previous
    return (
        not statement.complete
        and not statement.missing(LINES[statement.form], previous=True)
        and not any(previous.values())
    )


class Inquiry(AmountQuestion):
    """A topic subclasses this and says in `finish` what the answers are for."""

    # Whether `finish` can make use of only some of the answers.
    may_be_left: ClassVar[bool] = False

    number: int
    asks: list[Ask]
    # One for each ask so far; None where it was skipped.
    answers: list[Decimal | None] = Field(default_factory=list)
    # After a reply to an earlier ask: the answers to that one and to those after it.
    standing: list[Decimal | None] = Field(default_factory=list)
    # The owner said that there was no last year.
    first_year: bool = False
    # The questions that will still be open after these.
    later: int = 0

    @property
    def label(self) -> str:
        return "amount.inquiry"

    @property
    def result_number(self) -> int:
        return self.number

    @property
    def _ask(self) -> Ask:
        return self.asks[len(self.answers)]

    @property
    def point(self) -> str:
        return self._ask.point if len(self.answers) < len(self.asks) else ""

    def turn_to(self, talk: Talk, point: str) -> bool:
        given = self.answers + self.standing
        for place, ask in enumerate(self.asks[: len(given) + 1]):
            if ask.point == point:
                self.answers, self.standing = given[:place], given[place:]
                return True
        return False

    def _answer(self, amount: Decimal | None) -> None:
        self.answers, self.standing = [*self.answers, amount, *self.standing[1:]], []

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        """Called once the inquiry is closed; `saved` already holds the facts that were given."""
        raise NotImplementedError

    async def listen_again(self, talk: Talk, outcome: Screen) -> None:
        """People answer a calculation with another amount, so its outcome stands as the same question."""
        self.answers = []
        talk.state.questions.append(self)
        await talk.prompt(outcome)

    async def show(self, talk: Talk) -> None:
        if len(self.answers) == len(self.asks):
            await self._close(talk)
            return
        t, ask, statement = talk.t, self._ask, (await talk.result(self.number)).report.statement
        done, total = len(self.answers), len(self.asks)
        progress = t("chat.progress", number=done + 1, total=total) if total > 1 else None
        later = t.plural("chat.progress.later", self.later) if self.later else None
        if ask.prompt or not ask.cell:
            question = t.html(ask.prompt or "")
        else:
            question = cell_question(ask.cell, statement.form, t, plain=statement.sole_proprietor)
        # A figure that may be unknown is more often that than zero.
        row = [reply(t("chat.button.skip"), "skip")] if ask.optional else []
        row += [] if ask.positive else [reply(t("chat.button.zero"), "zero")]
        enough = [reply(t("chat.button.enough"), "enough")] if self.may_be_left else []
        heading = " · ".join(filter(None, (progress, later)))
        text = paragraphs(lines(heading, question), unit_line(talk))
        await talk.prompt(Screen(text, [[*row, back(t)], enough], as_caption=True))

    async def pressed(self, talk: Talk, value: str) -> None:
        if value == "zero":
            await self.take_amount(talk, Decimal(0))
        elif value == "enough" and self.may_be_left:
            await self._close(talk)
        elif value == "back" and not self.answers:
            talk.close(self)
            await talk.show(result_screen(await talk.result(self.number), talk.t))
        else:
            if value == "back":
                self.answers, self.standing = self.answers[:-1], []
            elif value == "skip" and self._ask.optional:
                self._answer(None)
            await self.show(talk)

    async def setting(self, talk: Talk) -> Setting:
        statement, cell = (await talk.result(self.number)).report.statement, self._ask.cell
        months = cell.months(statement.months) if cell else statement.months if self._ask.flow else None
        line, others = cell.line if cell else None, statement.lines.values()
        ceiling = loan_ceiling(statement) if self._ask.prompt == LOAN_PROMPT else None
        return Setting(statement.form, line, months, others, Unit.THOUSANDS, self._ask.whole, ceiling)

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        await self._record(talk, [amount])

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        """Takes the pasted lines that are yet to be asked, in the column on screen."""
        if not (dossier.is_pasted and self._ask.cell):
            return False
        form, column = (await talk.result(self.number)).report.statement.form, self._ask.cell.column
        # Of two pasted columns, the one that is being asked.
        earlier = column is Column.PREVIOUS and dossier.lines(form, previous=True)
        figures = {} if dossier.undecided else earlier or dossier.lines(form)
        waiting = self.asks[len(self.answers) :]
        given = {
            ask: signed_answer(figures, ask.cell.line)
            for ask in waiting
            if ask.cell and ask.cell.line in figures and ask.cell.column is column
        }
        if given:
            self.standing = []
            self.asks[len(self.answers) :] = [*given, *(ask for ask in waiting if ask not in given)]
            await self._record(talk, given.values())
        else:
            talk.note(talk.t("chat.not_asked"))
        return True

    async def _record(self, talk: Talk, amounts: Iterable[Decimal]) -> None:
        t, form, echoes = talk.t, (await talk.result(self.number)).report.statement.form, []
        for amount in amounts:
            ask = self._ask
            if ask.positive and amount <= 0:
                talk.note(t("chat.amount.error.not_positive"))
                return
            if ask.cell:
                amount = signed_answer(lines_answered(form, ask.cell.line, amount), ask.cell.line)
            self._answer(amount)
            if ask.cell and not ask.prompt:
                echoes.append(cell_echo(ask.cell, form, amount, t))
            else:
                echoes.append(f"✅ {amount_said(amount, t)}")
        talk.note(lines(*echoes))
        if len(self.answers) < len(self.asks):
            await self._save_facts(talk)
        await self.show(talk)

    async def _close(self, talk: Talk) -> None:
        talk.close(self)
        await self._save_facts(talk)
        await self.finish(talk, await talk.result(self.number))

    async def _save_facts(self, talk: Talk) -> None:
        """None of them decides the class, so it stays."""
        pairs = zip(self.asks, self.answers, strict=False)
        facts = {ask: answer for ask, answer in pairs if ask.fact and answer is not None}
        if facts or self.first_year:
            report = (await talk.result(self.number)).report
            loan = next((answer for ask, answer in facts.items() if ask.prompt == LOAN_PROMPT), report.loan)
            changed = reassessed(
                talk, report.model_copy(update={"loan": loan}), self._with(report.statement, facts)
            )
            talk.account.update_result(self.number, report=changed)

    def _with(self, statement: Statement, facts: dict[Ask, Decimal]) -> Statement:
        lines, previous = dict(statement.lines), dict(statement.previous)
        for ask, answer in facts.items():
            if cell := ask.cell:
                column = lines if cell.column is Column.CURRENT else previous
                column.update(lines_answered(statement.form, cell.line, answer))
        if self.first_year:
            previous = dict.fromkeys(LINES[statement.form], Decimal(0))
        if LOANS_REPAID in lines:
            lines[LOANS_REPAID] = abs(lines[LOANS_REPAID])
        elif OPERATING_CASH not in statement.lines:
            # A skipped repayment is unknown, and without it the cash flow would flatter the firm.
            lines.pop(OPERATING_CASH, None)
        return statement.changed(lines=lines, previous=previous)
