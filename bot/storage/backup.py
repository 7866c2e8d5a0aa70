"""A backup is a SQLite file whichever engine it came from, so it also moves data between engines."""

import asyncio
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import exc, insert, select

from bot.settings import SetupError
from bot.storage.database import open_database
from bot.storage.engine import Unavailable, parse_url
from bot.storage.locks import sole_process
from bot.storage.tables import metadata

_CHUNK = 500


async def back_up(url: str, file: Path) -> dict[str, int]:
    """A consistent snapshot, while the bot runs. Gives the rows copied, by table."""
    source = parse_url(url)
    if source.get_backend_name() == "sqlite" and not Path(source.database or "").is_file():  # noqa: ASYNC240
        raise SetupError(f"There is no database at {source.database}. Check DATABASE_URL.")
    if file.exists():  # noqa: ASYNC240
        raise SetupError(f"{file} already exists. Choose another name.")
    try:
        # The file takes its name only when it is whole.
        with TemporaryDirectory(dir=file.parent) as folder:
            partial = Path(folder, "backup")
            counts = await _copy(url, f"sqlite:///{partial}")
            partial.rename(file)  # noqa: ASYNC240
    except OSError as error:
        raise SetupError(f"Cannot write {file}: {error.strerror}") from None
    return counts


async def restore(file: Path, url: str) -> dict[str, int]:
    """Into an empty database, all or nothing. Gives the rows copied, by table."""
    with TemporaryDirectory() as folder:
        # Opening migrates, and the backup must stay as it is.
        copy = Path(folder, "backup")
        try:
            await asyncio.to_thread(shutil.copyfile, file, copy)
        except OSError as error:
            raise SetupError(f"Cannot read {file}: {error.strerror}") from None
        content = await asyncio.to_thread(_opening, copy)
        if not content.startswith(b"SQLite format 3") or b"alembic_version" not in content:
            raise SetupError(f"{file} is not a Kredytomir backup.")
        return await _copy(f"sqlite:///{copy}", url)


def _opening(file: Path) -> bytes:
    with file.open("rb") as opened:
        return opened.read(1 << 16)


async def _copy(source_url: str, target_url: str) -> dict[str, int]:
    counts = dict.fromkeys(metadata.tables, 0)
    async with open_database(source_url) as source, open_database(target_url) as target:
        snapshot = "BEGIN" if source.engine.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        try:
            with sole_process(target.engine):
                async with source.engine.transaction() as reader, target.engine.transaction() as writer:
                    await reader.exec_driver_sql(snapshot)
                    for name, table in metadata.tables.items():
                        if (await writer.execute(select(table).limit(1))).first():
                            raise SetupError("The database is not empty. Point DATABASE_URL at a new one.")
                        async with reader.stream(select(table)) as stream:
                            async for rows in stream.mappings().partitions(_CHUNK):
                                await writer.execute(insert(table), [dict(row) for row in rows])
                                counts[name] += len(rows)
        except (Unavailable, exc.DBAPIError) as error:
            raise SetupError(f"Nothing was copied: {getattr(error, 'orig', error)}") from None
    return counts
