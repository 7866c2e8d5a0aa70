"""/history: open, rename and delete."""

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import CallbackQuery, Message

from bot.conversation.filters import opens
from bot.conversation.screen import Button, Open, Screen, lines
from bot.conversation.talk import Talk
from bot.views import history as views
from bot.views.result import back_to_result
from bot.wording.text import shorten


async def history(_: Message, talk: Talk) -> None:
    await talk.show(views.history_screen(await talk.account.results(), 0, talk.t))


async def history_page(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.replace(views.history_screen(await talk.account.results(), number, talk.t))


async def more(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(views.actions_screen(await talk.result(number), talk.t))


async def ask_title(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.result(number)
    talk.state.leave_side_questions()
    talk.state.renaming = number
    # Otherwise the buttons of a question just left would answer the draft's.
    talk.next_turn()
    await talk.show(Screen(lines(talk.t("chat.history.rename.question")), [[back_to_result(number, talk.t)]]))


async def rename(talk: Talk, number: int, text: str) -> None:
    talk.state.leave_side_questions()
    await talk.result(number)
    title = shorten(text)
    talk.account.update_result(number, title=title)
    await talk.show(
        Screen(talk.t.html("chat.history.rename.done", title=title), [[back_to_result(number, talk.t)]])
    )


async def ask_delete(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.replace(views.delete_question(await talk.result(number), talk.t))


async def delete(_: CallbackQuery, callback_data: views.DeleteResult, talk: Talk) -> None:
    await talk.result(callback_data.number)
    talk.account.delete_result(callback_data.number)
    talk.state.leave_side_questions()
    to_history = Button(talk.t("chat.view.history"), Open(view="history"))
    await talk.replace(Screen(lines(talk.t("chat.history.delete.done")), [[to_history]]))


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(history, Command("history"))
    for view, handler in {
        "history": history_page,
        "more": more,
        "rename": ask_title,
        "delete": ask_delete,
    }.items():
        routes.callback_query.register(handler, opens(view))
    routes.callback_query.register(delete, views.DeleteResult.filter())
    return routes
