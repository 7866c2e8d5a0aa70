"""From the activity to a saved result on the five-class scale."""

import re
from decimal import Decimal

from aiogram.types import Message
from pydantic import Field

from bot.dialogue.activity import (
    ALL_SECTIONS,
    activity_pressed,
    activity_screen,
    activity_sureness,
    activity_typed,
    is_a_code,
)
from bot.dialogue.amounts import InHryvnias
from bot.dialogue.edits import EditableAmounts
from bot.dialogue.hearing import Reading
from bot.dialogue.question import Expects
from bot.dialogue.screen import lines, warning_lines
from bot.dialogue.talk import Talk
from bot.topics.result.saving import save_result
from bot.topics.result.screens import result_screen
from bot.topics.result.wanted import show_new_result
from bot.topics.sole import screens
from bot.topics.sole.answers import AMOUNTS, FACTS, Answers, Step
from bot.words.said import Said
from scoring.readers import Dossier
from scoring.reg351.sole import MOST_A_MONTH
from scoring.report import SoleReport, build_sole_report
from scoring.statement.declaration import Declaration

_DAYS = re.compile(r"([0-9]{1,4}) ?(?:д\w*\.?|days?)?", re.IGNORECASE)


class SoleQuestion(EditableAmounts):
    kind = "sole"
    lasting = True

    answers: Answers = Field(default_factory=Answers)
    step: Step = Step.ACTIVITY
    # The months that the amount on screen is asked for.
    months: int = 1
    # Message id -> the step that it answered and for how many months, so that an edit corrects the answer.
    answered_by: dict[int, tuple[Step, int]] = Field(default_factory=dict)
    # The activities that the owner's words may mean, and whether the rarer sections are on screen.
    offered: list[str] = Field(default_factory=list)
    rare: bool = False
    # The question of size lies beneath, with any draft that /new pushed aside, until this gets an answer.
    displaces: bool = False
    # The saved result that this began from.
    source: int | None = None

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT if self.step in AMOUNTS else Expects.CHOICE

    @property
    def holds_answers(self) -> bool:
        return bool(self.answers.amounts)

    @property
    def label(self) -> str:
        return f"sole.{self.step}"

    @property
    def point(self) -> str:
        return f"{self.step}.{self.months}"

    def turn_to(self, talk: Talk, point: str) -> bool:
        step, _, months = point.partition(".")
        self.step, self.months = Step(step), int(months)
        return True

    async def show(self, talk: Talk) -> None:
        t, answers = talk.t, self.answers
        match self.step:
            case Step.ACTIVITY:
                screen = activity_screen(t, self.offered, rare=self.rare)
                screen = screen._replace(text=lines(screens.progress(self.step, t), screen.text))
            case Step.OVERDUE:
                screen = screens.overdue_screen(t)
            case Step.FACTS:
                screen = screens.facts_screen(answers.facts, t)
            case Step.REVIEW:
                screen = screens.review_screen(answers, t)
            case _:
                screen = screens.amount_screen(self.step, answers, self.months, t)
        await talk.prompt(screen)

    async def advance(self, talk: Talk, step: Step | None = None) -> None:
        """Go to the step, or else to the first unanswered one."""
        self.step, self.months, self.offered, self.rare = step or self.answers.next_step(), 1, [], False
        await self.show(talk)

    async def take_stated(
        self, talk: Talk, kved: str | None, offered: list[str], monthly: dict[Step, Decimal]
    ) -> None:
        """From an opening sentence, which has been echoed."""
        self.answers.amounts |= monthly
        self._forget(*monthly)
        talk.state.drop_side_questions()
        is_unknown = not self.answers.kved
        await (self._take_activity(talk, kved, offered) if kved or is_unknown else self.advance(talk))

    async def come_first(self, talk: Talk, step: Step | None = None) -> None:
        """Go on above any other unfinished work."""
        state = talk.state
        state.drop_side_questions()
        state.questions = [*(each for each in state.questions if each is not self), self]
        await self.advance(talk, step)

    async def take_declaration(self, talk: Talk, declaration: Declaration, step: Step | None) -> None:
        answers = self.answers
        answers.take(declaration)
        self._forget(Step.TAKINGS, Step.COSTS)
        talk.note(f"✅ {screens.amount_echo(Step.TAKINGS, answers, talk.t)}")
        if Step.COSTS in answers.amounts:
            talk.note(talk.t("declaration.costs_kept"))
        self._take_over(talk)
        await self.come_first(talk, step)

    async def pressed(self, talk: Talk, value: str) -> None:
        answers, step = self.answers, self.step
        if value == "back":
            await self._go_back(talk)
        elif step is Step.ACTIVITY:
            self.rare = value == ALL_SECTIONS
            await self._take_activity(talk, activity_pressed(talk, value), [])
        elif step is Step.OVERDUE:
            await self._take_overdue(talk, value)
        elif step is Step.FACTS:
            answers.facts = [fact for fact in FACTS if (fact in answers.facts) != (fact == value)]
            answers.facts_given |= value == "go"
            await self.advance(talk, None if value == "go" else step)
        elif step is Step.REVIEW and value == "go":
            await self._finish(talk)
        elif step is Step.REVIEW:
            await self.advance(talk, Step(value) if value in tuple(Step) else None)
        elif value == "zero":
            self._remember(None)
            await self.take_amount(talk, Decimal(0))
        elif value == "keep":
            await self.advance(talk)
        else:
            self.months = next((each for each in screens.SPANS if value == f"span{each}"), self.months)
            await self.show(talk)

    def reads(self, text: str) -> bool:
        if self.step is Step.OVERDUE:
            return bool(_DAYS.fullmatch(text.strip()))
        return is_a_code(text) if self.step is Step.ACTIVITY else super().reads(text)

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        if self.step is not Step.ACTIVITY:
            return await super().hears(talk, said, message_id)
        sureness = await activity_sureness(said, choosing=bool(self.offered))
        return self.answered(talk, said.text, message_id, sureness) if sureness else None

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        if self.step in AMOUNTS:
            self._remember(message_id)
            await super().typed(talk, text, message_id)
        elif self.step is Step.ACTIVITY:
            await self._take_activity(talk, *await activity_typed(talk, text))
        elif self.step is Step.OVERDUE:
            await self._take_overdue(talk, text)
        else:
            talk.note(talk.t("chat.use_buttons"))

    async def setting(self, talk: Talk) -> InHryvnias:
        return self._setting(self.step, self.months)

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        if self._record(talk, self.step, amount, self.months):
            await self.advance(talk)

    async def edited(self, talk: Talk, message: Message) -> bool:
        if message.message_id not in self.answered_by:
            return False
        step, months = self.answered_by[message.message_id]
        monthly = self.answers.as_asked(step)
        heard = self.read_again(talk, message, self._setting(step, months), monthly and monthly * months)
        if heard and self._record(talk, step, heard.readings[0], months):
            talk.state.drop_side_questions()
            if talk.state.open is self and step is self.step:
                await self.advance(talk)
        return True

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        """Text that only looks like a statement's lines must not take the answers' place."""
        talk.note(talk.t("sole.no_lines") if dossier.is_pasted else None)
        return dossier.is_pasted

    def _setting(self, step: Step, months: int) -> InHryvnias:
        takings = self.answers.amounts.get(Step.TAKINGS)
        return InHryvnias(months, takings * months if takings and step is Step.COSTS else None)

    def _remember(self, message_id: int | None) -> None:
        """An edit of an earlier answer must not undo this one."""
        self._forget(self.step)
        if message_id:
            self.answered_by[message_id] = (self.step, self.months)

    def _forget(self, *steps: Step) -> None:
        self.answered_by = {message: own for message, own in self.answered_by.items() if own[0] not in steps}

    def _take_over(self, talk: Talk) -> None:
        if self.displaces:
            talk.keep_only(self)
            self.displaces = False

    def _record(self, talk: Talk, step: Step, amount: Decimal, months: int) -> bool:
        monthly = round(amount / months, 3 if months > 1 else 5)
        if monthly < 0 or monthly > MOST_A_MONTH:
            talk.note(talk.t("sole.error.negative" if monthly < 0 else "chat.amount.error.too_large"))
            return False
        answers = self.answers
        if step is Step.TAKINGS and answers.declaration and monthly != answers.amounts[step]:
            answers.declaration = None
            # That message left the declaration's taxes out, and an edit of it would be read with them in.
            self._forget(Step.COSTS)
        total = answers.amounts[step] = monthly + answers.unasked(step)
        talk.note(f"✅ {screens.amount_echo(step, answers, talk.t)}")
        if step is Step.COSTS and total > answers.amounts.get(Step.TAKINGS, total):
            talk.note(warning_lines([talk.t("sole.review.loss")]))
        if step is Step.PAYMENTS and monthly >= self.answers.amounts.get(Step.TAKINGS, 0) > 0:
            talk.note(warning_lines([talk.t("sole.whole_debt")]))
        return True

    async def _take_activity(self, talk: Talk, kved: str | None, offered: list[str]) -> None:
        if not kved:
            self.offered = offered
            await self.show(talk)
            return
        self.answers.kved = kved
        self._take_over(talk)
        await self.advance(talk)

    async def _take_overdue(self, talk: Talk, text: str) -> None:
        if days := _DAYS.fullmatch(text.strip()):
            self.answers.overdue_days = int(days[1])
            talk.note(f"✅ {screens.overdue_echo(self.answers.overdue_days, talk.t)}")
            await self.advance(talk)
        else:
            talk.note(talk.t("chat.use_buttons"))

    async def _go_back(self, talk: Talk) -> None:
        if self.rare or self.step is not Step.ACTIVITY:
            await self.advance(talk, list(Step)[max(list(Step).index(self.step) - 1, 0)])
        elif self.displaces:
            talk.close(self)
        elif self.source and (source := await talk.account.result(self.source)):
            await talk.show(result_screen(source, talk.t))
        else:
            await talk.show(screens.way_out(talk.t))

    async def _finish(self, talk: Talk) -> None:
        source = await talk.account.result(self.source) if self.source else None
        earlier = source.report if source and isinstance(source.report, SoleReport) else None
        report = build_sole_report(
            self.answers.person(),
            talk.services.editions,
            loan=earlier.loan if earlier else None,
            terms=earlier.terms if earlier else None,
        )
        if source and report == earlier:
            number = source.number
        else:
            number = save_result(talk, report, source.title if source else talk.t("sole.untitled"))
        talk.close(self)
        if talk.place:
            talk.note(talk.t("chat.done"))
        await show_new_result(talk, number)
