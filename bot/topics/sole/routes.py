"""A sole proprietor's questions, begun afresh or from a saved result. The wizard leads here too."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.talk import Talk
from bot.topics.sole.answers import Answers
from bot.topics.sole.question import SoleQuestion
from scoring.report import SoleReport


async def open_sole(_: CallbackQuery, talk: Talk, number: int) -> None:
    """With the answers that still hold; with no result, those begun. Other unfinished work waits beneath."""
    question = await _from_result(talk, number) if number else talk.state.find(SoleQuestion)
    await (question or SoleQuestion()).come_first(talk)


async def _from_result(talk: Talk, number: int) -> SoleQuestion:
    report = (await talk.any_result(number)).report
    if isinstance(report, SoleReport):
        answers = Answers.of(report.person)
    else:
        talk.note(talk.t("sole.own_scale"))
        answers = Answers(kved=report.statement.kved)
    begun = (
        each for each in talk.state.questions if isinstance(each, SoleQuestion) and each.source == number
    )
    return next(begun, None) or SoleQuestion(answers=answers, source=number)


def router() -> Router:
    routes = Router(name=__name__)
    for view in ("sole", "as_sole"):
        routes.callback_query.register(open_sole, opens(view))
    return routes
