"""Connections to either engine, and one exception for "not now"."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, AsyncAdaptedQueuePool, Executable, RowMapping, Table, event, exc, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine

from bot.settings import SetupError

# SQLSTATE classes for bad data, a broken constraint and bad SQL: waiting does not cure them.
_OUR_FAULT = ("22", "23", "42")


class Unavailable(Exception):
    """The database is unreachable, locked or full. The message holds no user's data."""


@contextmanager
def outages() -> Iterator[None]:
    try:
        yield
    except (OSError, exc.TimeoutError) as error:
        raise Unavailable(str(error) or type(error).__name__) from error
    except Exception as error:
        cause = getattr(error, "orig", error)
        state = getattr(cause, "sqlstate", None)
        if (
            not state.startswith(_OUR_FAULT)
            if state
            else isinstance(error, exc.OperationalError | exc.InterfaceError)
            or type(cause.__cause__ or cause).__module__.startswith("asyncpg")
        ):
            raise Unavailable(str(cause).partition("\n")[0]) from error
        raise


def parse_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() == "sqlite":
        path = url.database and str(Path(url.database).expanduser())
        return url.set(drivername="sqlite+aiosqlite", database=path)
    if url.get_backend_name() in ("postgresql", "postgres"):
        # Hosting panels give libpq's spelling.
        query = {"ssl" if key == "sslmode" else key: value for key, value in url.query.items()}
        return url.set(drivername="postgresql+asyncpg", query=query)
    raise SetupError("DATABASE_URL must look like sqlite:///path or postgresql://user:password@host/name")


def _prepare_sqlite(connection: Any, _record: object) -> None:
    cursor = connection.cursor()
    # FULL: an update confirmed to Telegram must outlive a power cut. Deleted figures are overwritten.
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON"):
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


class Engine:
    def __init__(self, address: str) -> None:
        url = parse_url(address)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.file: Path | None = None
        if not self.is_sqlite:
            timeouts = {"timeout": 10, "command_timeout": 60}
            self.pool = create_async_engine(
                url, hide_parameters=True, pool_pre_ping=True, connect_args=timeouts
            )
            return
        if url.database and url.database != ":memory:":
            self.file = Path(url.database)
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self.file.exists():
                self.file.touch(mode=0o600)
        # SQLite has one writer anyway; queueing for one connection beats its sleep-and-retry.
        self.pool = create_async_engine(
            url, hide_parameters=True, poolclass=AsyncAdaptedQueuePool, pool_size=1, max_overflow=0
        )
        event.listen(self.pool.sync_engine, "connect", _prepare_sqlite)

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[AsyncConnection]:
        with outages():
            async with self.pool.begin() as connection:
                yield connection

    async def rows(self, query: Executable, values: dict[str, Any] | None = None) -> list[RowMapping]:
        async with self.transaction() as connection:
            return list((await connection.execute(query, values)).mappings())

    async def execute(self, statement: Executable) -> None:
        async with self.transaction() as connection:
            await connection.execute(statement)

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that takes ON CONFLICT."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    async def scrub(self) -> None:
        """Empty SQLite's write-ahead log, where deleted rows linger."""
        if self.is_sqlite:
            async with self.transaction() as connection:
                await connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")
