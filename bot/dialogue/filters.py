"""Filters as coroutines: aiogram runs plain functions, `F` included, in a thread."""

from collections.abc import Awaitable, Callable
from typing import Any

from aiogram.types import CallbackQuery

from bot.dialogue.screen import Open


def opens(view: str) -> Callable[[CallbackQuery], Awaitable[dict[str, Any] | bool]]:
    """Matches `Open(view=view)`, and hands the handler `number`."""
    start = f"{Open.__prefix__}:{view}:"

    async def matches(press: CallbackQuery) -> dict[str, Any] | bool:
        data = press.data or ""
        number = data.removeprefix(start)
        return {"number": int(number)} if data.startswith(start) and number.isdecimal() else False

    return matches
