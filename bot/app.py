"""The topics put together. Telegram and the terminal both feed this dispatcher."""

from functools import partial
from importlib import import_module

from aiogram import Bot, Dispatcher
from aiogram.types import BotCommand

from bot.dialogue import answers
from bot.dialogue.captions import Captions
from bot.dialogue.middleware import TalkMiddleware
from bot.dialogue.talk import Services
from bot.dialogue.topic import Topic
from bot.first_format import convert_dialogue
from bot.i18n import translator

__all__ = ["Services", "build_dispatcher", "set_commands"]

# In the order of the command menu.
TOPIC_NAMES = (
    "statement",
    "history",
    "lookup",
    "upload",
    "start",
    "result",
    "advice",
    "loan",
    "sole",
    "what_if",
    "opinions",
    "follow_ups",
    "share",
    "privacy",
    "opening",
    "faq",
    "accountant",
)
_TOPICS: list[Topic] = [import_module(f"bot.topics.{name}").TOPIC for name in TOPIC_NAMES]


def build_dispatcher(services: Services) -> Dispatcher:
    """Feed it with `account=`, the sender's, and commit that account afterwards."""
    dispatcher = Dispatcher(disable_fsm=True)
    convert = partial(convert_dialogue, editions=services.editions)
    dispatcher.update.outer_middleware(TalkMiddleware(services, convert))
    hearers = [topic.hears for topic in _TOPICS if topic.hears]
    dispatcher.message.outer_middleware(Captions(hearers))
    dispatcher.include_routers(
        *(topic.router() for topic in _TOPICS if topic.listens),
        answers.router(hearers),
        *(topic.router() for topic in _TOPICS if not topic.listens),
        answers.leftovers(),
    )
    return dispatcher


async def set_commands(bot: Bot) -> None:
    names = [name for topic in _TOPICS for name in topic.menu]
    for client_language, language in ((None, "uk"), ("en", "en")):
        t = translator(language)
        menu = [BotCommand(command=name, description=t(f"chat.command.{name}")) for name in names]
        await bot.set_my_commands(menu, language_code=client_language)
