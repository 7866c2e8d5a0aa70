"""A backup is a SQLite file whichever engine it came from, so it also moves data between engines."""

import errno
import os
from collections.abc import AsyncIterator, Iterator
from contextlib import AbstractContextManager, asynccontextmanager, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL, Connection, MetaData, NullPool, Table, create_engine, delete, exc, insert, select
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.settings import SetupError
from bot.storage.database import open_database
from bot.storage.engine import Engine, Unavailable, sqlite_address
from bot.storage.filings import open_data
from bot.storage.locks import sole_process
from bot.storage.migrations import VERSION_TABLE, migrate, revision_of
from bot.storage.tables import metadata

_CHUNK = 500
_SQLITE_MARK = b"SQLite format 3\0"
_POSTGRES_SNAPSHOT = (
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
    # A policy that hides rows from this role is then an error, not a shorter backup.
    "SET LOCAL row_security = off",
)


async def back_up(url: str, file: Path) -> dict[str, int]:
    """A consistent snapshot in the source's schema, while the bot runs. Gives the rows copied, by table."""
    if os.path.lexists(file):  # noqa: ASYNC240
        raise SetupError(f"{file} already exists. Choose another name.")
    # The file takes its name only when it is whole and on the disk.
    with _explained(f"Cannot write {file}"), TemporaryDirectory(dir=file.parent) as folder:
        partial = Path(folder, "backup")
        counts = await _snapshot(url, partial, "This is not Kredytomir's database. Check DATABASE_URL.")
        _flush(partial, os.O_RDWR)
        partial.rename(file)  # noqa: ASYNC240
        # Windows cannot open a folder.
        if os.name == "posix":
            _flush(file.parent, os.O_RDONLY)
    return counts


async def restore(file: Path, url: str) -> dict[str, int]:
    """Into a database with no users' data, all or nothing. Gives the rows copied, by table."""
    no_backup = f"{file} is not a Kredytomir backup."
    with _explained(f"Cannot read {file}"), file.open("rb") as opened:
        if opened.read(len(_SQLITE_MARK)) != _SQLITE_MARK:
            raise SetupError(no_backup)
    with _explained("Cannot write a temporary file"), TemporaryDirectory() as folder:
        # A copy is migrated, since the backup must stay as it is.
        copy = Path(folder, "backup")
        await _snapshot(sqlite_address(file), copy, no_backup)
        with _writing(copy) as outdated:
            migrate(outdated)
        async with open_database(url) as target:
            with sole_process(target.engine):
                async with _reading(sqlite_address(copy)) as reader, target.engine.transaction() as writer:
                    return await _fill(reader, writer)


async def _fill(reader: AsyncConnection, writer: AsyncConnection) -> dict[str, int]:
    counts = dict.fromkeys(metadata.tables, 0)
    for table in metadata.sorted_tables:
        if (await writer.execute(select(table).limit(1))).first():
            raise SetupError("The database is not empty. Point DATABASE_URL at a new one.")
    for table in metadata.sorted_tables:
        async with reader.stream(select(table)) as stream:
            async for rows in stream.mappings().partitions(_CHUNK):
                await writer.execute(insert(table), [dict(row) for row in rows])
                counts[table.name] += len(rows)
    return counts


async def _snapshot(url: str, file: Path, not_ours: str) -> dict[str, int]:
    counts = {}
    async with _reading(url) as reader:
        if (revision := await reader.run_sync(revision_of)) is None:
            raise SetupError(not_ours)
        file.touch(mode=0o600)  # noqa: ASYNC240
        with _writing(file) as writer:
            for table in _users_tables(writer, revision):
                counts[table.name] = 0
                # A migration may have put rows there, which the source has too.
                writer.execute(delete(table))
                async with reader.stream(select(table)) as stream:
                    async for rows in stream.mappings().partitions(_CHUNK):
                        writer.execute(insert(table), [dict(row) for row in rows])
                        counts[table.name] += len(rows)
    return counts


def _writing(file: Path) -> AbstractContextManager[Connection]:
    url = URL.create("sqlite", database=str(file))
    return create_engine(url, poolclass=NullPool, hide_parameters=True).begin()


def _users_tables(empty: Connection, revision: str) -> list[Table]:
    """Builds the schema of that revision, which may be older than the declared one."""
    migrate(empty, revision)
    schema = MetaData()
    schema.reflect(empty, only=lambda name, _: name not in (VERSION_TABLE, *open_data.tables))
    return schema.sorted_tables


@asynccontextmanager
async def _reading(url: str) -> AsyncIterator[AsyncConnection]:
    """One unchanging view of a database, which cannot write to it."""
    engine = Engine(url, read_only=True)

    def stamp() -> int | None:
        return engine.file.stat().st_mtime_ns if engine.file and engine.unguarded else None

    try:
        before = stamp()
        async with engine.transaction() as reader:
            for statement in ["BEGIN"] if engine.is_sqlite else _POSTGRES_SNAPSHOT:
                await reader.exec_driver_sql(statement)
            yield reader
        if stamp() != before:
            raise SetupError("Nothing was copied: a bot began to use the database meanwhile. Try again.")
    finally:
        await engine.pool.dispose()


@contextmanager
def _explained(file_fault: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SetupError(f"{file_fault}: {error.strerror}") from None
    except (Unavailable, exc.StatementError) as error:
        # Later lines may quote a row.
        cause = str(getattr(error, "orig", error)).partition("\n")[0]
        raise SetupError(f"Nothing was copied: {cause}") from None


def _flush(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    except OSError as error:
        # Some network file systems have no flush for a folder.
        if not (error.errno == errno.EINVAL and path.is_dir()):
            raise
    finally:
        os.close(descriptor)
