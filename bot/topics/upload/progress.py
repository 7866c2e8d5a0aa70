"""Telling an owner what their file is waiting for. It runs beside the reading, and never holds that up."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from enum import Enum, auto

from bot.dialogue.talk import Talk

LONGEST_WAIT_SECONDS = 600
# By then the owner has left the chat, and an edit would not ring their phone.
LOOKS_AWAY_SECONDS = 30
_SHARE_OF_SEND_RATE = 1 / 3


class Stage(Enum):
    QUEUED = auto()
    UNDER_WAY = auto()
    LOOKING = auto()
    DONE = auto()


# Seconds that pass without a word.
PATIENCE = {Stage.QUEUED: 2.0, Stage.UNDER_WAY: 8.0}


class Trickle:
    """Hundreds of notices at once would take all of Telegram's rate from those who are typing."""

    def __init__(self) -> None:
        self._free_at = 0.0

    def book(self, send_rate: float) -> float:
        """Seconds until the caller may send."""
        now = time.monotonic()
        booked = max(self._free_at, now)
        self._free_at = booked + (1 / (send_rate * _SHARE_OF_SEND_RATE) if send_rate else 0)
        return booked - now


class Progress:
    def __init__(self, talk: Talk, trickle: Trickle) -> None:
        self._talk, self._trickle = talk, trickle
        self._stage, self._changed = Stage.UNDER_WAY, asyncio.Event()

    def reach(self, stage: Stage) -> None:
        self._stage = stage
        self._changed.set()

    @asynccontextmanager
    async def looking(self) -> AsyncIterator[None]:
        self.reach(Stage.LOOKING)
        yield

    @asynccontextmanager
    async def told(self) -> AsyncIterator[None]:
        """Ends once a line on its way has arrived, so that the answer can replace it."""
        telling = asyncio.create_task(self._tell())
        try:
            yield
            self.reach(Stage.DONE)
            await telling
        finally:
            telling.cancel()

    async def _tell(self) -> None:
        talk, said = self._talk, set[Stage]()
        while (stage := self._stage) is not Stage.DONE:
            if stage is Stage.LOOKING:
                async with talk.working(self._line(stage)):
                    await self._lasts(stage, None)
            elif stage in said:
                await self._lasts(stage, None)
            elif await self._lasts(stage, PATIENCE[stage]) and await self._lasts(
                stage, self._trickle.book(talk.services.settings.send_rate)
            ):
                said |= {stage, Stage.UNDER_WAY}
                # The line alone: "typing…" for all who wait would be a hundred calls a second.
                async with talk.working(self._line(stage)):
                    pass
                if await self._lasts(stage, LOOKS_AWAY_SECONDS):
                    talk.place = None

    async def _lasts(self, stage: Stage, seconds: float | None) -> bool:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while self._stage is stage:
                    self._changed.clear()
                    await self._changed.wait()
        return self._stage is stage

    def _line(self, stage: Stage) -> str:
        t, album = self._talk.t, self._talk.album
        if stage is Stage.QUEUED:
            return t("files.queued", minutes=LONGEST_WAIT_SECONDS // 60)
        if stage is Stage.UNDER_WAY:
            return t("files.taking_long")
        if album and album.files > 1:
            return t("pictures.reading_next", number=album.files)
        return t("pictures.reading")
