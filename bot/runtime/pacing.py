"""Keeping under Telegram's rates, overall and in each chat, and standing back after a 429."""

import asyncio
import math
import time
from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext, suppress
from contextvars import ContextVar

_PRIVATE_GAP, _GROUP_GAP = 1.0, 3.0
_CHAT_BURST = 3
# The bot is busy while its latest calls, this many, come at that share of the rate or faster.
_BUSY_CALLS, _BUSY_SHARE = 20, 2 / 3
_HOLD_ALL_AT_FIRST, _HOLD_ALL_LONGEST = 5, 60
_DEADLINE: ContextVar[asyncio.Timeout | None] = ContextVar("deadline", default=None)


class Pacer:
    """Each caller books the next free moment, so waiting is fair and a busy chat delays only itself."""

    def __init__(self, rate: float) -> None:
        self._gap = 1 / rate
        self._free_at = 0.0
        self._chat_free_at: dict[int | str, float] = {}
        self._tidy_at = 0.0
        self._latest: deque[float] = deque(maxlen=_BUSY_CALLS)
        self._crowds_turns = asyncio.Semaphore(math.ceil(rate))

    @property
    def is_busy(self) -> bool:
        since = time.monotonic() - _BUSY_CALLS * self._gap / _BUSY_SHARE
        return len(self._latest) == _BUSY_CALLS and self._latest[0] > since

    async def wait(self, chat_id: int | str, *, in_crowd: bool = False) -> None:
        """A crowd books only a second ahead, so that it delays everyone else by no more than that."""
        await self._wait_in_chat(chat_id)
        async with self._crowds_turns if in_crowd else nullcontext():
            now = time.monotonic()
            booked = max(self._free_at, now)
            self._free_at = booked + self._gap
            self._latest.append(booked)
            await asyncio.sleep(booked - now)

    async def _wait_in_chat(self, chat_id: int | str) -> None:
        now = time.monotonic()
        if now > self._tidy_at:
            self._chat_free_at = {chat: at for chat, at in self._chat_free_at.items() if at > now}
            self._tidy_at = now + 60
        gap = _PRIVATE_GAP if isinstance(chat_id, int) and chat_id > 0 else _GROUP_GAP
        booked = max(self._chat_free_at.get(chat_id, now), now)
        self._chat_free_at[chat_id] = booked + gap
        await asyncio.sleep(booked - now - (_CHAT_BURST - 1) * gap)


class Holds:
    """The waits that 429s have asked for.

    Telegram does not say whose limit was met, and one chat's may last for hours. So the refused chat waits in
    full and the others briefly, until a second refusal shows that the limit is the whole bot's.
    """

    def __init__(self) -> None:
        self._all_until = 0.0
        self._until: dict[int | str, float] = {}

    def left(self, key: int | str) -> float:
        """Seconds. The key is a chat, or the name of a call that goes to none."""
        return max(self._all_until - (now := time.monotonic()), self._until.get(key, now) - now, 0)

    def add(self, key: int | str, seconds: float) -> None:
        now = time.monotonic()
        self._until = {held: until for held, until in self._until.items() if until > now}
        # A group has a low limit of its own.
        if not _is_group(key):
            shared = any(held != key and not _is_group(held) for held in self._until)
            longest = _HOLD_ALL_LONGEST if shared else _HOLD_ALL_AT_FIRST
            self._all_until = max(self._all_until, now + min(seconds, longest))
        self._until[key] = max(self._until.get(key, 0), now + seconds)

    async def wait(self, key: int | str) -> None:
        while seconds := self.left(key):
            if (deadline := _DEADLINE.get()) and (when := deadline.when()):
                # A task that a handler started may outlive it.
                with suppress(RuntimeError):
                    deadline.reschedule(when + seconds)
            await asyncio.sleep(seconds)


def _is_group(key: int | str) -> bool:
    return isinstance(key, int) and key < 0


@asynccontextmanager
async def time_limit(seconds: float) -> AsyncIterator[None]:
    """A timeout that does not count the waits that 429s ask for."""
    async with asyncio.timeout(seconds) as deadline:
        token = _DEADLINE.set(deadline)
        try:
            yield
        finally:
            _DEADLINE.reset(token)
