"""Emptying SQLite's write-ahead log, where deleted rows linger."""

import asyncio
from contextlib import suppress

from bot.storage.engine import Engine, Unavailable

_RETRY_SECONDS = 0.25


class Scrubber:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._retrying: asyncio.Task[None] | None = None
        self._closing = asyncio.Event()

    async def scrub(self) -> None:
        """At once, or else in the background as soon as the other process lets go of the file."""
        if self._engine.is_sqlite and not await self._try() and (not self._retrying or self._retrying.done()):
            self._retrying = asyncio.create_task(self._retry())

    async def close(self) -> None:
        self._closing.set()
        if self._retrying:
            await self._retrying

    async def _retry(self) -> None:
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._closing.wait(), _RETRY_SECONDS)
            if await self._try() or self._closing.is_set():
                return

    async def _try(self) -> bool:
        with suppress(Unavailable):
            async with self._engine.transaction() as connection:
                patience = (await connection.exec_driver_sql("PRAGMA busy_timeout")).scalar()
                # Waiting for a reader would hold the one connection that every user needs.
                await connection.exec_driver_sql("PRAGMA busy_timeout=0")
                try:
                    return not (await connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")).scalar()
                finally:
                    if not connection.invalidated:
                        await connection.exec_driver_sql(f"PRAGMA busy_timeout={patience}")
        return False
