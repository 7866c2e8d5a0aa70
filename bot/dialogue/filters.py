"""Filters as coroutines: aiogram runs plain functions, `F` included, in a thread."""

from collections.abc import Awaitable, Callable
from typing import Any

from aiogram.types import CallbackQuery

from bot.dialogue.screen import Open, unpack


def opens(view: str) -> Callable[[CallbackQuery], Awaitable[dict[str, Any] | bool]]:
    """Matches `Open(view=view)`, and hands the handler `number`."""

    async def matches(press: CallbackQuery) -> dict[str, Any] | bool:
        action = unpack(Open, press.data or "")
        return {"number": action.number} if action and action.view == view and action.number >= 0 else False

    return matches
