"""Second opinions on a saved result."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.inquiry import begin_inquiry, on_answers
from bot.conversation.results import with_answers
from bot.conversation.talk import Talk
from bot.storage import SavedResult
from bot.views import opinions as views
from bot.wizard.inquiry import Inquiry


async def show_opinions(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(views.opinions_screen(await talk.result(number), talk.t))


async def ask(_: CallbackQuery, callback_data: views.AnswerFor, talk: Talk) -> None:
    saved, first_year = await talk.result(callback_data.number), callback_data.first_year
    asks = views.questions_for(saved.report, callback_data.method)
    if first_year is None and any(each.previous for each in asks) and not saved.report.statement.previous:
        await talk.replace(views.last_year_question(saved, callback_data.method, talk.t))
    elif first_year:
        this_year = [each for each in asks if not each.previous]
        await begin_inquiry(talk, "opinions", saved, this_year, context={"first_year": "yes"})
    else:
        await begin_inquiry(talk, "opinions", saved, asks)


@on_answers("opinions")
async def answered(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    await talk.show(views.opinions_screen(await with_answers(talk, saved, inquiry), talk.t))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_opinions, opens("opinions"))
    routes.callback_query.register(ask, views.AnswerFor.filter())
    return routes
