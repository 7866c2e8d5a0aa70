"""Who may handle a user's updates: PostgreSQL's advisory locks, or one process for a SQLite file."""

import asyncio
import secrets
import sqlite3
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, closing, contextmanager, suppress
from itertools import compress

from sqlalchemy import select, text
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.settings import SetupError
from bot.storage.batching import Batcher
from bot.storage.engine import DIRECT_ADDRESS, Engine, Unavailable, outages

_RETRY_SECONDS = 0.05
_SWITCH = text(
    "SELECT CASE WHEN take THEN pg_try_advisory_lock(id) ELSE pg_advisory_unlock(id) END "
    "FROM unnest(CAST(:ids AS bigint[]), CAST(:takes AS boolean[])) AS wanted(id, take)"
)
_SETTINGS = text(
    "SELECT set_config('idle_in_transaction_session_timeout', '0', true), "
    # Frees the locks of a replica whose machine vanished in a minute, not the system's two hours.
    "set_config('tcp_keepalives_idle', '30', true), set_config('tcp_keepalives_interval', '10', true), "
    "set_config('tcp_keepalives_count', '3', true)"
)
_HOLDERS = text(
    "SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1 "
    "AND (CAST(classid AS bigint) << 32 | CAST(objid AS bigint)) = :id"
)
# Telegram's ids have 52 bits.
_BEYOND_USERS = 1 << 62
_CONNECTION_SECONDS = 20
_RELEASE_CHECKS = 100


class UserLocks:
    """All of a replica's locks live on one connection, so the server frees them when the replica dies.

    A transaction stays open there while any is held, so that a pooler cannot give the session to another
    client. It writes nothing and keeps no snapshot older than its last statement.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._connection: AsyncConnection | None = None
        self._held = 0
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

    async def verify(self) -> None:
        """Raises SetupError behind a pooler that would leave users unanswered. Call it before any `hold`."""
        if self._engine.is_sqlite:
            return
        trial = _BEYOND_USERS + secrets.randbits(32)
        try:
            async with asyncio.timeout(_CONNECTION_SECONDS):
                await self._switch((trial, True))
                await self._engine.rows(_HOLDERS, {"id": trial})
        except (TimeoutError, Unavailable) as error:
            raise SetupError(
                f"The database gives no second connection ({str(error) or 'timed out'}). "
                f"{DIRECT_ADDRESS} Or let the pool have more connections."
            ) from None
        finally:
            # Without unlocking, as in a crash.
            await self.close()
        for _ in range(_RELEASE_CHECKS):
            if not await self._engine.rows(_HOLDERS, {"id": trial}):
                await _require_whole_pool(self._engine)
                return
            await asyncio.sleep(_RETRY_SECONDS)
        raise SetupError(f"The database's pooler keeps the locks of a bot that has died. {DIRECT_ADDRESS}")

    async def close(self) -> None:
        await self._switch.finish()
        await self._disconnect()

    async def _disconnect(self) -> None:
        connection, self._connection, self._held = self._connection, None, 0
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
                if not self._connection.in_transaction():
                    await self._connection.execute(_SETTINGS)
                switched = list(await self._connection.scalars(_SWITCH, {"ids": ids, "takes": takes}))
                self._held += sum(1 if take else -1 for take in compress(takes, switched))
                if not self._held:
                    await self._connection.commit()
                return switched
        except Exception:
            await self._disconnect()
            raise


async def _require_whole_pool(engine: Engine) -> None:
    """A pooler in session mode lets in any number of clients, and then leaves some of them waiting."""
    served = 0
    try:
        async with AsyncExitStack() as held:
            while served < engine.pool_size:
                with outages():
                    async with asyncio.timeout(_CONNECTION_SECONDS):
                        connection = await held.enter_async_context(engine.pool.connect())
                        await connection.execute(select(1))
                        # In transaction mode this frees the server's connection for the next.
                        await connection.commit()
                served += 1
    except Unavailable as error:
        # A server that is full says so at once, and the bot then waits for a connection of its own.
        if not isinstance(error.__cause__, ConnectionError):
            raise SetupError(
                f"The database's pooler gives {served} connections, and DATABASE_POOL_SIZE is "
                f"{engine.pool_size}. Lower the setting, or let the pool have that many for each replica."
            ) from None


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
