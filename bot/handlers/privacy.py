"""/privacy, /export and /delete."""

import json

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import CallbackQuery, Message

from bot.conversation.screen import Button, Once, Screen, lines
from bot.conversation.state import State
from bot.conversation.talk import Talk
from bot.storage import limits


class Erase(Once, prefix="!erase"):
    confirmed: bool


async def privacy(_: Message, talk: Talk) -> None:
    text = talk.t.html(
        "chat.privacy",
        draft_days=talk.t.plural("chat.share.days", limits.DRAFT_DAYS),
        failed_days=talk.t.plural("chat.share.days", limits.SET_ASIDE_DAYS),
        results=limits.MAX_RESULTS,
    )
    await talk.show(Screen(text))


async def export(_: Message, talk: Talk) -> None:
    content = json.dumps(await talk.account.export(), ensure_ascii=False, indent=1, default=str)
    await talk.send_file(content.encode(), "kredytomir-export.json", talk.t("chat.export"))


async def ask_erase(_: Message, talk: Talk) -> None:
    keep = Button(talk.t("chat.erase.no"), Erase(confirmed=False))
    confirm = Button(talk.t("chat.erase.yes"), Erase(confirmed=True))
    await talk.show(Screen(lines(talk.t("chat.erase.question")), [[keep], [confirm]]))


async def erase(_: CallbackQuery, callback_data: Erase, talk: Talk) -> None:
    if callback_data.confirmed:
        talk.account.erase()
        talk.state = State()
    await talk.replace(
        Screen(lines(talk.t("chat.erase.done" if callback_data.confirmed else "chat.erase.kept")))
    )


def router() -> Router:
    routes = Router(name=__name__)
    for name, handler in {"privacy": privacy, "export": export, "delete": ask_erase}.items():
        routes.message.register(handler, Command(name))
    routes.callback_query.register(erase, Erase.filter())
    return routes
