"""Telling an update that kills the process from those that were only being handled when it died.

The inbox counts the starts of the process at which an update was begun. One that was cut short twice gets the
first seconds of the next start to itself, since a file may never be read while the rest compete with it.
One that is cut short even then is a suspect, and all that were cut short sit out those seconds. If the
process still dies, they were not the cause, and begin afresh. If not, the suspects are tried one at a time.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial

from bot.runtime.health import Health
from bot.storage.inbox import Inbox, Turn

HEAD_START_AFTER = 2
SUSPECT_STARTS = 3
# After this many, the update is blamed.
MAX_STARTS = 5
_CALM_SECONDS = 10
# For all that one sweep found to get here.
_GATHER_SECONDS = 0.05


class Suspects:
    def __init__(self, inbox: Inbox, health: Health) -> None:
        self._inbox, self._health = inbox, health
        self._calm_at = time.monotonic() + _CALM_SECONDS
        # Update -> its starts, for those that were cut short and are not yet settled.
        self._cut_short: dict[int, int] = {}
        self._one_left = asyncio.Event()

    @asynccontextmanager
    async def trying(self, turn: Turn) -> AsyncIterator[None]:
        """Waits until the update may be tried, and counts this start against it."""
        if turn.starts:
            self._cut_short[turn.update_id] = turn.starts
        try:
            await asyncio.sleep(_GATHER_SECONDS if turn.starts else 0)
            if turn.starts:
                await self._wait_for_trial(turn)
            if turn.starts < HEAD_START_AFTER:
                await self._give_way()
            await self._count(turn, 1)
            yield
        finally:
            if self._cut_short.pop(turn.update_id, None):
                self._one_left.set()
                self._one_left = asyncio.Event()

    def _likeliest(self) -> int | None:
        key, starts = min(self._cut_short.items(), key=lambda each: (-each[1], each[0]), default=(None, 0))
        return key if starts >= SUSPECT_STARTS else None

    async def _wait_for_trial(self, turn: Turn) -> None:
        if self._likeliest() is not None and time.monotonic() < self._calm_at:
            # Cleared in advance, since a process that dies can write nothing.
            await self._count(turn, -turn.starts)
            await asyncio.sleep(self._calm_at - time.monotonic())
            await self._count(turn, turn.starts)
            # Or the first trial could end the process while some of the others still stand cleared.
            await asyncio.sleep(_GATHER_SECONDS)
        while self._likeliest() not in (None, turn.update_id):
            await self._one_left.wait()

    async def _give_way(self) -> None:
        with suppress(TimeoutError):
            while self._likeliest() is None and HEAD_START_AFTER in self._cut_short.values():
                await asyncio.wait_for(self._one_left.wait(), self._calm_at - time.monotonic())

    async def _count(self, turn: Turn, starts: int) -> None:
        await self._health.insist(partial(self._inbox.note_start, turn.update_id, starts))
