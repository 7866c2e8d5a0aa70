"""What is failing now, for /healthz, and waiting for the database to come back."""

import asyncio
import logging
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from bot.runtime.logs import log
from bot.runtime.metrics import ERRORS
from bot.storage import Unavailable

Answer = TypeVar("Answer")


class Health:
    def __init__(self) -> None:
        self._waiting: Counter[str] = Counter()

    @property
    def failing(self) -> list[str]:
        return sorted(+self._waiting)

    @contextmanager
    def waiting_for(self, part: str, cause: str) -> Iterator[None]:
        """An outage is logged once, however many wait for it to end."""
        if not self._waiting[part]:
            log(f"{part}_unavailable", logging.ERROR, cause=cause)
        self._waiting[part] += 1
        try:
            yield
        finally:
            self._waiting[part] -= 1
        if not self._waiting[part]:
            log(f"{part}_recovered")

    async def insist(self, action: Callable[[], Awaitable[Answer]]) -> Answer:
        """Repeat the action until the database takes it."""
        pause = 0.0
        with ExitStack() as outage:
            while True:
                try:
                    return await action()
                except Unavailable as error:
                    ERRORS.labels("database").inc()
                    if not pause:
                        outage.enter_context(self.waiting_for("database", str(error)))
                pause = min(pause * 2 or 0.1, 3)
                await asyncio.sleep(pause)
