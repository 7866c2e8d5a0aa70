"""The imported open data, for commands that have no event loop of their own."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path
from typing import TypeVar

from sqlalchemy import inspect

from bot.settings import SetupError, load_settings
from bot.storage import Unavailable
from bot.storage.engine import Engine, parse_url
from bot.storage.filings import Filings, filings

Opened = TypeVar("Opened")
_NOTHING = "no open data has been imported into DATABASE_URL; run `kredytomir import` first"


@contextmanager
def entered(opening: AbstractAsyncContextManager[Opened]) -> Iterator[tuple[asyncio.Runner, Opened]]:
    with asyncio.Runner() as runner:
        stack = AsyncExitStack()
        try:
            yield runner, runner.run(stack.enter_async_context(opening))
        except Unavailable as error:
            raise SetupError(f"The database is unavailable: {error}. Run the command again.") from None
        finally:
            runner.run(stack.aclose())


@asynccontextmanager
async def imported() -> AsyncIterator[Filings]:
    """Neither creates nor migrates a database. Raises SetupError where nothing was imported."""
    url = parse_url(address := load_settings().database_url)
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").is_file():  # noqa: ASYNC240
        raise SetupError(_NOTHING)
    engine = Engine(address, read_only=True)
    try:
        async with engine.transaction() as connection:
            has_table = await connection.run_sync(lambda sync: inspect(sync).has_table(filings.name))
        if not (has_table and await Filings(engine).exist()):
            raise SetupError(_NOTHING)
        yield Filings(engine)
    finally:
        await engine.pool.dispose()
