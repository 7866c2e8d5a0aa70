"""The imported open data, for commands that have no event loop of their own."""

import asyncio
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager
from pathlib import Path

from bot.settings import SetupError, load_settings
from bot.storage import Database, Unavailable, open_database
from bot.storage.engine import parse_url

_NOTHING = "no open data has been imported into DATABASE_URL; run `kredytomir import` first"


@contextmanager
def connected() -> Iterator[tuple[asyncio.Runner, Database]]:
    with asyncio.Runner() as runner:
        stack = AsyncExitStack()
        try:
            yield runner, runner.run(stack.enter_async_context(open_database(load_settings().database_url)))
        except Unavailable as error:
            raise SetupError(f"The database is unavailable: {error}. Run the command again.") from None
        finally:
            runner.run(stack.aclose())


@contextmanager
def imported() -> Iterator[tuple[asyncio.Runner, Database]]:
    """Raises SetupError where nothing was imported."""
    url = parse_url(load_settings().database_url)
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").exists():
        raise SetupError(_NOTHING)
    with connected() as (runner, database):
        if not runner.run(database.filings.exist()):
            raise SetupError(_NOTHING)
        yield runner, database
