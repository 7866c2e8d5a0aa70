"""What a topic gives the application."""

from collections.abc import Callable
from typing import NamedTuple

from aiogram import Router


class Topic(NamedTuple):
    router: Callable[[], Router]
    # Its commands for Telegram's menu.
    menu: tuple[str, ...] = ()
    # It sees messages that are no commands, such as files, before the open question does.
    listens: bool = False
