"""/history: open, rename and delete."""

from functools import partial

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import CallbackQuery, TelegramObject

from bot.dialogue.filters import opens
from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Screen, back, lines, reply, view_button
from bot.dialogue.talk import Talk
from bot.topics.history.screens import history_screen
from bot.topics.history.trend import show_trend
from bot.topics.result.screens import back_to_result, result_screen
from bot.wording.text import shorten
from bot.words.said import Said


class Rename(Question):
    kind = "history.rename"
    number: int

    @property
    def expects(self) -> Expects:
        return Expects.TEXT

    async def show(self, talk: Talk) -> None:
        await talk.prompt(
            Screen(lines(talk.t("chat.history.rename.question")), [[back(talk.t)]], as_caption=True)
        )

    async def pressed(self, talk: Talk, value: str) -> None:
        talk.close(self)
        await talk.show(result_screen(await talk.any_result(self.number), talk.t))

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading:
        """A name may hold any words, but is no question and no refusal."""
        if said.is_only("back", "stop", "same", "no"):
            return Reading(Sureness.PLAIN, Understood.BUTTON, partial(self.pressed, talk, "back"))
        return self.answered(talk, said.text, message_id, Sureness.LIKELY if said.asks else Sureness.PLAIN)

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        talk.close(self)
        await talk.any_result(self.number)
        talk.account.update_result(self.number, title=(title := shorten(text)))
        done = talk.t.html("chat.history.rename.done", title=title)
        await talk.show(Screen(done, [[back_to_result(self.number, talk.t)]]))


class Delete(Question):
    kind = "history.delete"
    number: int

    async def show(self, talk: Talk) -> None:
        t, title = talk.t, shorten((await talk.any_result(self.number)).title)
        choices = [[back(t)], [reply(t("chat.history.delete.yes"), "yes", tap_only=True)]]
        await talk.prompt(
            Screen(t.html("chat.history.delete.question", title=title), choices, as_caption=True)
        )

    async def pressed(self, talk: Talk, value: str) -> None:
        talk.close(self)
        saved, t = await talk.any_result(self.number), talk.t
        if value == "yes":
            talk.account.delete_result(self.number)
            await talk.show(
                Screen(lines(t("chat.history.delete.done")), [[view_button("history", t)]], as_caption=True)
            )
        else:
            await talk.show(result_screen(saved, t))


async def history(_: TelegramObject, talk: Talk, number: int = 0) -> None:
    await talk.show(history_screen(await talk.account.results(), number, talk.t))


async def ask_title(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.ask(Rename(number=(await talk.any_result(number)).number))


async def ask_delete(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.ask(Delete(number=(await talk.any_result(number)).number))


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(history, Command("history"))
    views = {"history": history, "rename": ask_title, "delete": ask_delete, "trend": show_trend}
    for view, handler in views.items():
        routes.callback_query.register(handler, opens(view))
    return routes
