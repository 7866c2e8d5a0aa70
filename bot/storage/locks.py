"""Who may handle a user's updates: PostgreSQL's advisory locks, or one process for a SQLite file."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, asynccontextmanager, closing, contextmanager, suppress

from sqlalchemy import text
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.settings import SetupError
from bot.storage.batching import Batcher
from bot.storage.engine import Engine, Unavailable, outages

_RETRY_SECONDS = 0.05
_SWITCH = text(
    "SELECT CASE WHEN take THEN pg_try_advisory_lock(id) ELSE pg_advisory_unlock(id) END "
    "FROM unnest(CAST(:ids AS bigint[]), CAST(:takes AS boolean[])) AS wanted(id, take)"
)
# Frees the locks of a replica whose machine vanished in a minute, not the system's two hours.
_KEEPALIVE = ("tcp_keepalives_idle = 30", "tcp_keepalives_interval = 10", "tcp_keepalives_count = 3")


class UserLocks:
    """All of a replica's locks live on one connection, so the server frees them when the replica dies."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._connection: AsyncConnection | None = None
        self._switch = Batcher(self._switch_all)

    @asynccontextmanager
    async def hold(self, user_id: int) -> AsyncIterator[None]:
        if self._engine.is_sqlite:
            yield
            return
        # Waiting inside the server would block the connection that holds the other users' locks.
        while not await self._switch((user_id, True)):  # noqa: ASYNC110
            await asyncio.sleep(_RETRY_SECONDS)
        try:
            yield
        finally:
            with suppress(Unavailable):
                await self._switch((user_id, False))

    async def close(self) -> None:
        await self._switch.finish()
        await self._disconnect()

    async def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            # Back in the pool it would keep its locks.
            await connection.invalidate()
            await connection.close()

    async def _switch_all(self, wanted: list[tuple[int, bool]]) -> list[bool]:
        ids, takes = map(list, zip(*wanted, strict=True))
        try:
            with outages():
                if self._connection is None:
                    self._connection = await self._engine.pool.connect()
                    await self._connection.execution_options(isolation_level="AUTOCOMMIT")
                    for setting in _KEEPALIVE:
                        await self._connection.exec_driver_sql(f"SET {setting}")
                return list(await self._connection.scalars(_SWITCH, {"ids": ids, "takes": takes}))
        except Exception:
            await self._disconnect()
            raise


@contextmanager
def sole_process(engine: Engine) -> Iterator[None]:
    """Refuses a second bot on one SQLite file. The system frees the lock however the process ends."""
    if engine.file is None:
        yield
        return
    with ExitStack() as held:
        try:
            lock = held.enter_context(closing(sqlite3.connect(f"{engine.file}.lock", timeout=2)))
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise SetupError(f"Cannot use {engine.file}.lock: {error}") from None
            raise SetupError(
                f"Another bot is already using {engine.file}. Stop it, or set a different DATABASE_URL."
            ) from None
        yield
