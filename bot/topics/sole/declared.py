"""From a tax declaration's arrival to the sole proprietor's questions."""

import re

from bot.dialogue.hearing import Reading, Sureness
from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Button, Open, Screen, resume_button
from bot.dialogue.talk import Talk
from bot.topics.sole import declared_screens as screens
from bot.topics.sole.answers import Step
from bot.topics.sole.question import SoleQuestion
from bot.wording.files import refusal_text
from bot.words.figures import Figure, Measure
from bot.words.said import Said
from scoring.readers import Unreadable
from scoring.reg351 import clock
from scoring.statement.declaration import Declaration

_MONTHS = re.compile(r"([0-9]{1,2})(?: ?(?:міс|мес|month)\w*)?\.?", re.IGNORECASE)

# Papers that come with a declaration, and add nothing to it.
_NOT_NEEDED = {
    "declaration_annex": "declaration.annex_not_needed",
    "declaration_receipt": "declaration.receipt_not_needed",
}


class DeclarationQuestion(Question):
    kind = "sole.declaration"
    lasting = True

    declaration: Declaration
    asks_months: bool = False
    # The album that it came in, whose other declarations replace it only if they are better.
    album: str | None = None

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT if self.asks_months or not self.declaration.months else Expects.CHOICE

    @property
    def holds_answers(self) -> bool:
        return True

    async def show(self, talk: Talk) -> None:
        declaration, begun = self.declaration, talk.state.find(SoleQuestion)
        if not declaration.months:
            screen = screens.period_screen(declaration, talk.t)
        elif self.asks_months:
            screen = screens.months_screen(declaration.months, talk.t)
        else:
            kved = begun.answers.activity_with(declaration.kved) if begun else declaration.kved
            screen = screens.confirmation(declaration, kved, clock.today(), talk.t)
        await talk.prompt(screen)

    async def pressed(self, talk: Talk, value: str) -> None:
        if value == "drop":
            talk.close(self)
            talk.note(talk.t("declaration.dropped"))
            if not talk.state.open:
                await _offer_questions(talk)
        elif value in ("go", "activity") and self.declaration.months:
            talk.close(self)
            question = talk.state.find(SoleQuestion) or SoleQuestion()
            await question.take_declaration(talk, self.declaration, None if value == "go" else Step.ACTIVITY)
        elif value.isdecimal():
            await self.typed(talk, value, 0)
        else:
            self.asks_months = value == "months"
            await self.show(talk)

    def reads(self, text: str) -> bool:
        return self.expects is Expects.AMOUNT and bool(_MONTHS.fullmatch(text.strip()))

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        """«Я ФОП лише п'ять місяців»."""
        match list(said.figures.values()):
            case [Figure(measure=Measure.TIME, value=months, rough=False, bound=0)] if not said.asks:
                return self.answered(talk, f"{months:f} міс", message_id, Sureness.LIKELY)
        return None

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        number = _MONTHS.fullmatch(text.strip())
        if self.expects is Expects.CHOICE and (not number or text.strip().isdecimal()):
            talk.note(talk.t("chat.use_buttons"))
            return
        try:
            self.declaration = self.declaration.earned_in(int(number[1]) if number else 0)
        except ValueError:
            talk.note(talk.t("declaration.error.months", most=self.declaration.months or 12))
        else:
            self.asks_months = False
            await self.show(talk)


async def take_declaration(talk: Talk, new: Declaration) -> None:
    """Whatever else is unfinished waits beneath."""
    held, album = talk.state.find(DeclarationQuestion), talk.album and talk.album.id
    if held:
        talk.close(held)
        if album and album == held.album:
            new = max(new, held.declaration, key=lambda each: each.merit)
    await talk.ask(DeclarationQuestion(declaration=new, album=album))


def is_proprietor(talk: Talk) -> bool:
    """Whether the question on screen is one that only a sole proprietor gets."""
    return isinstance(talk.state.shown, SoleQuestion | DeclarationQuestion)


async def turn_down_paper(talk: Talk, refusal: Unreadable) -> None:
    """For a tax paper that gave no figures. The questions are always a way on."""
    reason, begun = refusal_text(refusal, talk.t), talk.state.find(SoleQuestion)
    if refusal.code not in _NOT_NEEDED:
        talk.warn(reason)
    elif talk.state.find(DeclarationQuestion) or (begun and begun.answers.declaration):
        talk.note(talk.t(_NOT_NEEDED[refusal.code]))
        await talk.resume()
        return
    else:
        # The declaration may follow in the same album, and then this is best forgotten.
        talk.note(reason)
    if not is_proprietor(talk):
        await _offer_questions(talk)


async def _offer_questions(talk: Talk) -> None:
    questions = Button(talk.t("declaration.button.questions"), Open(view="sole"))
    await talk.show(Screen("", [[questions], [resume_button(talk.t)] if talk.state.has_work else []]))
