"""A message to forward to the accountant, who has the files."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.screen import Screen, paragraphs
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Topic
from bot.topics.statement.choices import periods
from bot.wording.assessment import period
from scoring.reg351 import clock
from scoring.statement.forms import blank_expected


async def write_to_accountant(_: CallbackQuery, talk: Talk) -> None:
    t, spans = talk.t, list(periods(clock.today()).values())
    usual, latest = spans[0], max(spans, key=lambda span: span[::-1])
    wanted = t("accountant.and").join(period(*span, t) for span in dict.fromkeys((usual, latest)))
    months, year = latest
    either_blank = t("forms.accountant") if blank_expected(year, months, clock.today()) else None
    # It must stand alone, to be forwarded.
    talk.place = None
    await talk.show(Screen(paragraphs(t("accountant.letter", periods=wanted), either_blank)))
    talk.note(t("accountant.how"))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(write_to_accountant, opens("letter"))
    return routes


TOPIC = Topic(router)
