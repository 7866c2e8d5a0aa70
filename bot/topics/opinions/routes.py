"""Showing the second opinions, and asking for their figures a round at a time."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.question import Question
from bot.dialogue.screen import Once, Screen, back, lines, reply
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.opinions.questions import is_of_last_year, next_round, questions_for
from bot.topics.opinions.screens import AnswerFor, opinions_screen
from bot.topics.result.inquiry import Ask, Inquiry
from scoring.loan.figures import WEAR


class EarlierAnswerFor(Once, prefix="!view"):
    """The buttons of a screen that was left open in format 1."""

    number: int
    method: str
    first_year: bool | None = None


class Round(Inquiry):
    kind = "opinions"
    may_be_left = True

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await talk.show(opinions_screen(saved, talk.t))


class WasThereLastYear(Question):
    kind = "opinions.last_year"
    number: int
    method: str

    async def show(self, talk: Talk) -> None:
        t, statement = talk.t, (await talk.result(self.number)).report.statement
        answers = [[reply(t(f"opinions.last_year.{answer}"), answer)] for answer in ("yes", "no")]
        where = None if statement.sole_proprietor else t("opinions.last_year.where")
        await talk.prompt(
            Screen(lines(t("opinions.last_year"), where), [*answers, [back(t)]], as_caption=True)
        )

    async def pressed(self, talk: Talk, value: str) -> None:
        saved = await talk.result(self.number)
        asks = questions_for(saved.report, self.method)
        if value == "yes":
            await _begin_round(talk, self.number, asks)
        elif value == "no":
            this_year = [each for each in asks if not is_of_last_year(each)]
            await _begin_round(talk, self.number, this_year, first_year=True)
        else:
            await talk.show(opinions_screen(saved, talk.t))


async def _begin_round(talk: Talk, number: int, asks: list[Ask], *, first_year: bool = False) -> None:
    now = next_round(asks)
    await talk.ask(Round(number=number, asks=now, later=len(asks) - len(now), first_year=first_year))


async def show_opinions(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(opinions_screen(await talk.result(number), talk.t))


async def ask(_: CallbackQuery, callback_data: AnswerFor | EarlierAnswerFor, talk: Talk) -> None:
    report = (await talk.result(callback_data.number)).report
    asks = questions_for(report, callback_data.method)
    if any(map(is_of_last_year, next_round(asks))) and report.statement.previous.keys() <= {WEAR}:
        await talk.ask(WasThereLastYear(number=callback_data.number, method=callback_data.method))
    else:
        await _begin_round(talk, callback_data.number, asks)


async def ask_earlier(press: CallbackQuery, callback_data: EarlierAnswerFor, talk: Talk) -> None:
    if callback_data.first_year is None:
        await ask(press, callback_data, talk)
    else:
        question = WasThereLastYear(number=callback_data.number, method=callback_data.method)
        await question.pressed(talk, "no" if callback_data.first_year else "yes")


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_opinions, opens("opinions"))
    routes.callback_query.register(ask, AnswerFor.filter())
    routes.callback_query.register(ask_earlier, EarlierAnswerFor.filter())
    return routes
