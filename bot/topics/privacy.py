"""/privacy, /export and /delete."""

import json

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import Message

from bot.dialogue.question import Question
from bot.dialogue.screen import Screen, lines, reply
from bot.dialogue.state import State
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Topic
from bot.storage import limits


class Erase(Question):
    kind = "privacy.erase"

    async def show(self, talk: Talk) -> None:
        choices = [
            [reply(talk.t("chat.erase.no"), "no")],
            [reply(talk.t("chat.erase.yes"), "yes", tap_only=True)],
        ]
        await talk.prompt(Screen(lines(talk.t("chat.erase.question")), choices))

    async def pressed(self, talk: Talk, value: str) -> None:
        talk.close(self)
        if value == "yes":
            talk.account.erase()
            talk.state = State()
        talk.note(talk.t("chat.erase.done" if value == "yes" else "chat.erase.kept"))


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
    # A message that was set aside may hold half a surrogate pair; this writes it as JSON does.
    await talk.send_file(
        content.encode(errors="backslashreplace"), "kredytomir-export.json", talk.t("chat.export")
    )


async def ask_erase(_: Message, talk: Talk) -> None:
    await talk.ask(Erase())


def router() -> Router:
    routes = Router(name=__name__)
    for name, handler in {"privacy": privacy, "export": export, "delete": ask_erase}.items():
        routes.message.register(handler, Command(name))
    return routes


TOPIC = Topic(router, menu=("privacy", "export", "delete"))
