"""Connections to either engine, and one exception for "not now"."""

import re
import sqlite3
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from sqlalchemy import URL, AsyncAdaptedQueuePool, Executable, RowMapping, Table, event, exc
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from bot.settings import DEFAULT_POOL_SIZE, SetupError

# SQLSTATE classes for bad data, a broken constraint, bad SQL and a value too large: no waiting cures them.
_OUR_FAULT = ("21", "22", "23", "42", "54")
# But an operator can give back a right, a table or a column.
_CURABLE = ("42501", "42P01", "42703")
# SQLite goes on treating the file as it found it, so only a new connection sees the cure.
_BAD_FILE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# Likewise, a PostgreSQL session keeps the read-only setting that its role had when it began.
_READ_ONLY_SESSION = "25006"
_MOST_IDLE = 5
_SQLITE = re.compile(r"sqlite(?:\+\w+)?:///(?P<path>[^?]+)(?:\?(?P<query>.*))?")
DIRECT_ADDRESS = "Put the database's direct address in DATABASE_URL, in place of the pooler's."


class Unavailable(Exception):
    """The database needs time or an operator. The message holds no user's data."""


def _is_bad_file(error: BaseException) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _BAD_FILE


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
            state in _CURABLE or not state.startswith(_OUR_FAULT)
            if state
            else isinstance(error, exc.OperationalError | exc.InterfaceError)
            or _is_bad_file(cause)
            or type(cause.__cause__ or cause).__module__.startswith("asyncpg")
        ):
            raise Unavailable(str(cause).partition("\n")[0]) from error
        raise


@contextmanager
def _path_faults() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, RuntimeError) as error:
        raise SetupError(f"Cannot open the database: {error}. Check DATABASE_URL.") from None


def parse_url(address: str) -> URL:
    """The driver and, for SQLite, the file. The rest of a server's address is `PostgresAddress`'s to read."""
    if re.match(r"postgres(ql)?(\+\w+)?://", address):
        return URL.create("postgresql+asyncpg")
    if not (parts := _SQLITE.fullmatch(address)):
        raise SetupError("DATABASE_URL must look like sqlite:///path or postgresql://user:password@host/name")
    url = URL.create("sqlite+aiosqlite")
    if query := parts["query"]:
        if not re.fullmatch(r"timeout=[0-9]{1,5}(\.[0-9]+)?", query):
            raise SetupError("DATABASE_URL: SQLite takes no parameter but timeout=SECONDS; write a ? as %3F")
        url = url.update_query_string(query)
    if (path := unquote(parts["path"], errors="surrogateescape")) == ":memory:":
        return url
    with _path_faults():
        # Every name of one file must lead to the same log and the same lock.
        file = Path(path).expanduser().resolve()
        with suppress(FileNotFoundError):
            file.stat()
    return url.set(database=str(file))


def sqlite_address(file: Path) -> str:
    return f"sqlite:///{quote(str(file), errors='surrogateescape')}"


def _prepare_sqlite(connection: Any, _record: object) -> None:
    cursor = connection.cursor()
    # FULL: an update confirmed to Telegram must outlive a power cut. Deleted figures are overwritten.
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON"):
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


def _reconnect_to_see_a_cure(context: ExceptionContext) -> None:
    error = context.original_exception
    if _is_bad_file(error) or getattr(error, "sqlstate", None) == _READ_ONLY_SESSION:
        context.is_disconnect = True


class Engine:
    def __init__(self, address: str, *, read_only: bool = False, pool_size: int = DEFAULT_POOL_SIZE) -> None:
        """`read_only` leaves a SQLite file, and its folder, as they are."""
        self.file: Path | None = None
        # Whether the file is read without locks, on the trust that nobody writes to it.
        self.unguarded = False
        self.outages_seen, self.pool_size = 0, pool_size
        url = parse_url(address)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            self.pool = self._open_sqlite(url, read_only)
            return
        # Imported here, since a bot on SQLite need not hold it in memory.
        from bot.storage.postgres_url import PostgresAddress

        self.pool = create_async_engine(
            url,
            async_creator=PostgresAddress(address).connect,
            hide_parameters=True,
            pool_pre_ping=True,
            pool_size=min(pool_size, _MOST_IDLE),
            max_overflow=max(pool_size - _MOST_IDLE, 0),
            # Whatever the server's default: after waiting for a lock, a statement must see what changed.
            isolation_level="READ COMMITTED",
        )
        event.listen(self.pool.sync_engine, "handle_error", _reconnect_to_see_a_cure)

    def _open_sqlite(self, url: URL, read_only: bool) -> AsyncEngine:
        if url.database:
            file = self.file = Path(url.database)
            with _path_faults():
                if not read_only and not file.exists():
                    file.parent.mkdir(parents=True, exist_ok=True)
                    file.touch(mode=0o600)
                if not file.is_file():
                    raise SetupError(f"There is no database at {file}. Check DATABASE_URL.")
                if read_only:
                    # With no log beside the file nobody has it open, and a plain reader would create one.
                    self.unguarded = not any(Path(f"{file}-{log}").exists() for log in ("wal", "journal"))
                    mode = {"uri": "true", "mode": "ro", "immutable": str(int(self.unguarded))}
                    url = url.set(database=file.as_uri()).update_query_dict(mode)
        # SQLite has one writer anyway; queueing for one connection beats its sleep-and-retry.
        pool = create_async_engine(
            url,
            hide_parameters=True,
            poolclass=AsyncAdaptedQueuePool,
            pool_size=1,
            max_overflow=0,
        )
        if not read_only:
            event.listen(pool.sync_engine, "connect", _prepare_sqlite)
        event.listen(pool.sync_engine, "handle_error", _reconnect_to_see_a_cure)
        return pool

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[AsyncConnection]:
        try:
            with outages():
                async with self.pool.begin() as connection:
                    yield connection
        except Unavailable:
            self.outages_seen += 1
            raise

    async def rows(self, query: Executable, values: dict[str, Any] | None = None) -> list[RowMapping]:
        async with self.transaction() as connection:
            return list((await connection.execute(query, values)).mappings())

    async def execute(self, statement: Executable) -> None:
        async with self.transaction() as connection:
            await connection.execute(statement)

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that takes ON CONFLICT."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)
