"""The wizard's question: a draft, and the step of it that is on screen."""

from decimal import Decimal

from aiogram.types import Message
from pydantic import Field

from bot.dialogue.activity import activity_screen, activity_sureness, activity_typed, is_a_code
from bot.dialogue.amounts import Setting, Unit, unit_line
from bot.dialogue.cells import Cell, Column, cell_echo
from bot.dialogue.edits import EditableAmounts
from bot.dialogue.hearing import Reading
from bot.dialogue.question import Expects
from bot.dialogue.talk import Talk
from bot.topics.result.saving import save_result
from bot.topics.result.wanted import show_new_result
from bot.topics.sole.question import SoleQuestion
from bot.topics.statement import figures, screens
from bot.topics.statement.choices import choose
from bot.topics.statement.draft import Draft
from bot.topics.statement.steps import ACTIVITIES, DETOURS, FACTS, Stage, Step
from bot.words.said import Said
from scoring.loan.figures import terms_for
from scoring.readers import Dossier
from scoring.report import Report, build_report
from scoring.statement import Form


class DraftQuestion(EditableAmounts):
    kind = "statement"
    lasting = True

    draft: Draft = Field(default_factory=Draft)
    step: Stage | Cell = Stage.SIZE
    # Message id -> the figure it gave, so that editing the message corrects the answer.
    answered_by: dict[int, Cell] = Field(default_factory=dict)
    # The activities that the owner's words may mean.
    offered: list[str] = Field(default_factory=list)
    # The drafts that /new pushed aside lie beneath, until this one gets its first answer.
    displaces: bool = False

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT if isinstance(self.step, Cell) else Expects.CHOICE

    @property
    def holds_answers(self) -> bool:
        return bool(self.draft.lines)

    @property
    def label(self) -> str:
        return "amount" if isinstance(self.step, Cell) else self.step.value

    @property
    def point(self) -> str:
        return _point_of(self.step)

    def turn_to(self, talk: Talk, point: str) -> bool:
        steps = [self.step, *self.draft.steps(talk.services.editions), *DETOURS]
        self.step = next((each for each in steps if _point_of(each) == point), self.step)
        return self.point == point

    async def show(self, talk: Talk) -> None:
        await self._show(talk, self.draft.cells(talk.services.editions))

    async def _show(self, talk: Talk, cells: list[Cell]) -> None:
        t = talk.t
        if isinstance(self.step, Cell):
            screen = screens.cell_screen(self.draft, self.step, cells, t, unit_line(talk))
        elif self.step in ACTIVITIES:
            screen = activity_screen(t, self.offered, rare=self.step is Stage.ALL_ACTIVITIES)
        else:
            screen = screens.stage_screen(self.draft, self.step, cells, t, undo=self.displaces)
        await talk.prompt(screen)

    async def advance(self, talk: Talk, step: Step | None = None) -> None:
        """Go to the step, or else to the first unanswered one, or else to the result."""
        editions = talk.services.editions
        # Those of an opening sentence wait for their question.
        self.offered = [] if self.step in ACTIVITIES else self.offered
        steps = self.draft.steps(editions)
        draft, step = self.draft, step or self.draft.first_unanswered(steps)
        if not step and (record := await talk.services.database.filings.record(draft.company_code)):
            draft = draft.informed_by(record, editions)
        if step := step or draft.next_fact(editions):
            self.step = step
            await self._show(talk, [each for each in steps if isinstance(each, Cell)])
        else:
            await self._finish(talk, draft)

    async def pressed(self, talk: Talk, value: str) -> None:
        if value == "undo" and self.displaces:
            talk.close(self)
            return
        if (self.step, value) in ((Stage.SIZE, "sole"), (Stage.SOLE, "go")):
            await self.go_on_as_sole(talk)
            return
        self._take_over(talk)
        step, draft = self.step, self.draft
        if value == "back":
            draft.standing_given &= step not in (Stage.STANDING, *FACTS)
            await self.advance(talk, draft.step_before(step, talk.services.editions))
        elif not isinstance(step, Cell):
            await self.advance(talk, choose(talk, draft, step, value))
        elif (amount := {"zero": Decimal(0), "keep": draft.offered(step)}.get(value)) is not None:
            if value == "zero" or amount != draft.amount(step):
                self.remember(step, None)
            await self.take_amount(talk, amount, unit_assumed=step in draft.unit_assumed)
        else:
            await self.show(talk)

    async def go_on_as_sole(self, talk: Talk) -> None:
        """With what an opening sentence stated."""
        self.step, kved = Stage.SIZE, self.draft.kved if self.draft.monthly is not None else None
        talk.state.questions.append(question := SoleQuestion(displaces=True))
        await question.take_stated(talk, kved, self.offered, self.draft.monthly or {})

    def reads(self, text: str) -> bool:
        return is_a_code(text) if self.step in ACTIVITIES else super().reads(text)

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        if self.step not in ACTIVITIES:
            return await super().hears(talk, said, message_id)
        sureness = await activity_sureness(said, choosing=bool(self.offered))
        return self.answered(talk, said.text, message_id, sureness) if sureness else None

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        if isinstance(self.step, Cell):
            self.remember(self.step, message_id)
            await super().typed(talk, text, message_id)
        elif self.step in ACTIVITIES:
            await self._activity_typed(talk, text)
        else:
            talk.note(talk.t("chat.use_buttons"))

    async def setting(self, talk: Talk) -> Setting:
        assert isinstance(self.step, Cell)
        return self.setting_of(self.step)

    def learn_unit(self, unit: Unit) -> None:
        self.draft.habit = unit

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        assert isinstance(self.step, Cell)
        self._record(talk, self.step, amount, unit_assumed=unit_assumed)
        await self.advance(talk)

    async def edited(self, talk: Talk, message: Message) -> bool:
        cell = self.answered_by.get(message.message_id)
        # A draft of format 1 lists superseded messages too.
        if not cell or message.message_id < max(at for at, own in self.answered_by.items() if own == cell):
            return False
        if not (heard := self.read_again(talk, message, self.setting_of(cell), self.draft.amount(cell))):
            return True
        talk.note(talk.t("chat.edit.done"))
        self._record(talk, cell, heard.readings[0], unit_assumed=heard.bare)
        talk.state.drop_side_questions()
        if talk.state.open is self:
            await self.advance(talk, None if cell == self.step else self.step)
        return True

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        draft = self.draft
        typed = {cell: draft.amount(cell) for cell in self.answered_by.values()}
        if dossier.is_pasted:
            dossier.chosen_form = dossier.chosen_form or draft.form
            if not dossier.is_settled or not self.admits(dossier):
                return False
            self._take_over(talk)
            changed = figures.take_pasted(talk, draft, dossier, figures.column_asked(self.step))
        elif figures.is_meant_as_last_year(draft, self.step, dossier):
            changed = figures.take_last_year(talk, draft, dossier)
        else:
            return False
        for cell, amount in typed.items():
            if draft.amount(cell) != amount:
                self.remember(cell, None)
        await self.advance(talk, None if changed else self.step)
        return True

    def admits(self, pasted: Dossier) -> bool:
        code = self.draft.company_code
        return not code or pasted.heading.company_code in (None, code)

    def _take_over(self, talk: Talk) -> None:
        if self.displaces:
            talk.keep_only(self)
            self.displaces = False

    def remember(self, cell: Cell, message_id: int | None) -> None:
        """An edit of an earlier answer must not undo this one."""
        self.answered_by = {message: own for message, own in self.answered_by.items() if own != cell}
        if message_id:
            self.answered_by[message_id] = cell

    def setting_of(self, cell: Cell) -> Setting:
        draft = self.draft
        own = cell.line if cell.column is Column.CURRENT else None
        others = [amount for line, amount in draft.lines.items() if line != own]
        return Setting(
            draft.form or Form.SMALL, cell.line, cell.months(draft.months or 12), others, draft.habit
        )

    def _record(self, talk: Talk, cell: Cell, amount: Decimal, *, unit_assumed: bool) -> None:
        self.draft.answer(cell, amount, unit_assumed=unit_assumed)
        talk.note(
            cell_echo(cell, self.draft.form or Form.SMALL, self.draft.amount(cell) or Decimal(0), talk.t)
        )

    async def _activity_typed(self, talk: Talk, text: str) -> None:
        kved, self.offered = await activity_typed(talk, text)
        if kved:
            self.draft.kved = kved
            await self.advance(talk)
        else:
            await self.show(talk)

    async def _finish(self, talk: Talk, draft: Draft) -> None:
        t, editions = talk.t, talk.services.editions
        statement = draft.statement()
        terms = terms_for(statement, draft.terms)
        report = build_report(statement, draft.standing, editions, loan=draft.loan, terms=terms)
        source = await talk.account.result(draft.source) if draft.source else None
        earlier = source.report if source and isinstance(source.report, Report) else None
        if (
            source
            and earlier
            and (earlier.statement, earlier.assessment) == (report.statement, report.assessment)
        ):
            number = source.number
        else:
            number = save_result(talk, report, draft.title or draft.company_name or t("chat.untitled"))
        talk.close(self)
        if talk.place and not draft.source:
            # It takes the last question's place, and the card comes as a message of its own.
            talk.note(t("chat.done"))
        for fact in FACTS:
            if getattr(draft.standing, fact) and not getattr(self.draft.standing, fact):
                talk.note(t(f"lookup.known.{fact}"))
        await show_new_result(talk, number)


def _point_of(step: Step) -> str:
    return step.point if isinstance(step, Cell) else step.value


async def begin_draft(talk: Talk, draft: Draft, step: Step | None = None) -> None:
    """In place of all that was open."""
    talk.keep_only(question := DraftQuestion(draft=draft))
    await question.advance(talk, step)
