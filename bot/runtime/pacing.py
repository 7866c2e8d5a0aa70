"""Keeping under Telegram's rates, overall and in each chat."""

import asyncio
import time

_PRIVATE_GAP, _GROUP_GAP = 1.0, 3.0
_CHAT_BURST = 3


class Pacer:
    """Each caller books the next free moment, so waiting is fair and a busy chat delays only itself."""

    def __init__(self, rate: float) -> None:
        self._gap = 1 / rate
        self._free_at = 0.0
        self._chat_free_at: dict[int | str, float] = {}
        self._tidy_at = 0.0

    async def wait(self, chat_id: int | str) -> None:
        now = time.monotonic()
        if now > self._tidy_at:
            self._chat_free_at = {chat: at for chat, at in self._chat_free_at.items() if at > now}
            self._tidy_at = now + 60
        gap = _PRIVATE_GAP if isinstance(chat_id, int) and chat_id > 0 else _GROUP_GAP
        booked = max(self._chat_free_at.get(chat_id, now), now)
        self._chat_free_at[chat_id] = booked + gap
        await asyncio.sleep(booked - now - (_CHAT_BURST - 1) * gap)

        now = time.monotonic()
        booked = max(self._free_at, now)
        self._free_at = booked + self._gap
        await asyncio.sleep(booked - now)
