"""The routers put together. Telegram and the terminal both feed this dispatcher."""

from aiogram import Bot, Dispatcher
from aiogram.types import BotCommand

from bot.conversation.middleware import TalkMiddleware
from bot.conversation.talk import Services
from bot.handlers import (
    advice,
    answers,
    follow_ups,
    history,
    opinions,
    privacy,
    result,
    share,
    start,
    trend,
    upload,
    what_if,
)
from bot.i18n import translator

__all__ = ["Services", "build_dispatcher", "set_commands"]

_MENU = ("new", "history", "example", "template", "help", "cancel", "language", "privacy", "export", "delete")


def build_dispatcher(services: Services) -> Dispatcher:
    """Feed it with `account=`, the sender's, and commit that account afterwards."""
    dispatcher = Dispatcher(disable_fsm=True)
    dispatcher.update.outer_middleware(TalkMiddleware(services))
    # `answers` takes whatever is left, so it comes last.
    topics = (
        start,
        history,
        privacy,
        upload,
        result,
        trend,
        share,
        advice,
        what_if,
        opinions,
        follow_ups,
        answers,
    )
    dispatcher.include_routers(*(topic.router() for topic in topics))
    return dispatcher


async def set_commands(bot: Bot) -> None:
    for client_language, language in ((None, "uk"), ("en", "en")):
        t = translator(language)
        menu = [BotCommand(command=name, description=t(f"chat.command.{name}")) for name in _MENU]
        await bot.set_my_commands(menu, language_code=client_language)
