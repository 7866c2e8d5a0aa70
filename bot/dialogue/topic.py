"""What a topic gives the application."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from aiogram import Router

from bot.dialogue.hearing import Reading
from bot.dialogue.talk import Talk
from bot.words.said import Said

Hearer = Callable[[Talk, Said], Awaitable[Reading | None]]


class Topic(NamedTuple):
    router: Callable[[], Router]
    # Its commands for Telegram's menu.
    menu: tuple[str, ...] = ()
    # It sees messages that are no commands, such as files, before the open question does.
    listens: bool = False
    # What it makes of a typed text. It is asked whatever question is open.
    hears: Hearer | None = None
