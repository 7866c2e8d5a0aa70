"""A sole proprietor's questions, begun from a saved result. The wizard's first question leads here too."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.talk import Talk
from bot.topics.sole.answers import Answers
from bot.topics.sole.question import SoleQuestion
from scoring.report import SoleReport


async def open_sole(_: CallbackQuery, talk: Talk, number: int) -> None:
    """With the answers that still hold. Other unfinished work waits beneath."""
    report, state = (await talk.any_result(number)).report, talk.state
    if isinstance(report, SoleReport):
        answers = Answers.of(report.person)
    else:
        talk.note(talk.t("sole.own_scale"))
        answers = Answers(kved=report.statement.kved)
    state.drop_side_questions()
    begun = (each for each in state.questions if isinstance(each, SoleQuestion) and each.source == number)
    question = next(begun, None) or SoleQuestion(answers=answers, source=number)
    state.questions = [*(each for each in state.questions if each is not question), question]
    await question.advance(talk)


def router() -> Router:
    routes = Router(name=__name__)
    for view in ("sole", "as_sole"):
        routes.callback_query.register(open_sole, opens(view))
    return routes
