"""A company's code in place of its statement."""

import re

from aiogram import Router
from aiogram.types import CallbackQuery, Message

from bot.dialogue.allowance import Allowance
from bot.dialogue.filters import opens
from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Button, Open, Screen, accountant_button, resume_button
from bot.dialogue.talk import Refusal, Talk
from bot.dialogue.topic import Topic
from bot.topics.sole.question import SoleQuestion
from bot.topics.statement.question import DraftQuestion
from bot.topics.upload.question import take_dossier, turn_down
from bot.topics.upload.screens import other_ways
from bot.wording.open_data import why_not_found
from bot.words.said import Said
from scoring.open_data.codes import CODE_DIGITS, PERSONAL_DIGITS, TypedCode, read_code

LOOKUPS_A_MINUTE = 20
# A digit too few or too many.
_NEAR_MISS = re.compile(r"\d{7}|\d{9}")


class WhichCode(Question):
    """Whatever looks like a code is taken before it reaches this."""

    kind = "lookup"

    async def show(self, talk: Talk) -> None:
        ways = other_ways(talk.t, has_work=talk.state.has_work).buttons[:1]
        await talk.prompt(Screen(talk.t.html("lookup.ask"), [*ways, [accountant_button(talk.t)]]))

    async def pressed(self, talk: Talk, value: str) -> None:
        await self.show(talk)

    async def hears(self, talk: Talk, said: Said, message_id: int) -> None:
        return None

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        talk.note(talk.t("lookup.digits_only"))


class _Finder:
    def __init__(self) -> None:
        self._allowance = Allowance(LOOKUPS_A_MINUTE)

    async def find(self, _: Message, talk: Talk, code: TypedCode) -> None:
        t, filings = talk.t, talk.services.database.filings
        if len(code.digits) == PERSONAL_DIGITS:
            await _offer_sole(talk)
        elif not await filings.exist():
            await _lead_on(talk, t("lookup.not_imported"))
        elif len(code.digits) != CODE_DIGITS:
            await _lead_on(talk, why_not_found(code.digits, t))
        elif not self._allowance.spend(talk.account.user_id):
            raise Refusal(t("lookup.too_often", limit=LOOKUPS_A_MINUTE))
        elif record := await filings.record(code.digits):
            await take_dossier(talk, record.latest())
        else:
            await _lead_on(talk, why_not_found(code.digits, t))


async def _lead_on(talk: Talk, reason: str) -> None:
    await turn_down(talk, f"{reason}\n\n{talk.t('lookup.other_ways')}")


async def _offer_sole(talk: Talk) -> None:
    t = talk.t
    sole = [Button(t("lookup.button.sole"), Open(view="new_sole"))]
    work = [resume_button(t)] if talk.state.has_work else []
    await talk.show(Screen(t.html("lookup.person"), [sole, work]))


async def begin_sole(_: CallbackQuery, talk: Talk) -> None:
    """As if «ФОП» were pressed after /new, so that Back leads to the sizes and to any unfinished work."""
    begun = [each for each in talk.state.questions if each.holds_answers]
    talk.keep_only(*begun, DraftQuestion(displaces=bool(begun)))
    await talk.ask(SoleQuestion(displaces=True))


async def ask_code(_: CallbackQuery, talk: Talk) -> None:
    await talk.ask(WhichCode())


async def _has_code(message: Message, talk: Talk) -> dict[str, TypedCode] | bool:
    shown = talk.state.shown
    if not (code := read_code(message.text or "", labelled=isinstance(shown, WhichCode))):
        return False
    if code.labelled:
        return {"code": code}
    if shown and shown.expects is Expects.AMOUNT:
        return False
    if len(code.digits) in (CODE_DIGITS, PERSONAL_DIGITS):
        return {"code": code}
    mistyped = not talk.state.open and _NEAR_MISS.fullmatch(code.digits)
    return {"code": code} if mistyped and await talk.services.database.filings.exist() else False


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(_Finder().find, _has_code)
    routes.callback_query.register(ask_code, opens("lookup"))
    routes.callback_query.register(begin_sole, opens("new_sole"))
    return routes


TOPIC = Topic(router, listens=True)
