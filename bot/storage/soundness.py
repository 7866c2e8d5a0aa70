"""Whether the database would take everything that the bot asks of it."""

import secrets
from functools import cache

from sqlalchemy import Executable, delete, false, insert, select, update

from bot.storage.batching import Batcher
from bot.storage.engine import Engine, Unavailable
from bot.storage.filings import open_data
from bot.storage.records import now
from bot.storage.tables import metadata, users

# No user of Telegram has it.
_NOBODY = -(2**63)
# More than an update takes.
_TRIAL_BYTES = 1 << 16


@cache
def _dry_runs(is_sqlite: bool) -> list[Executable]:
    """They touch no row, yet both engines check rights, tables and columns for them."""
    statements: list[Executable] = [
        select(table).where(false()) for table in (*metadata.tables.values(), *open_data.tables.values())
    ]
    # SQLite has no rights by table.
    for table in [users] if is_sqlite else metadata.tables.values():
        statements += [
            insert(table).from_select(list(table.c), select(table).where(false())),
            update(table).where(false()).values({column: column for column in table.c}),
            delete(table).where(false()),
        ]
    return statements


class Soundness:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._outages_over = 0
        # Those who ask together share one check.
        self._checking = Batcher(self._check_for_all)

    async def check(self) -> None:
        await self._checking(None)

    async def finish(self) -> None:
        await self._checking.finish()

    async def _check_for_all(self, askers: list[None]) -> list[None]:
        engine, outages_seen = self._engine, self._engine.outages_seen
        if engine.file and not engine.file.exists():
            # An open connection would go on writing to it, and all would be lost at the next start.
            raise Unavailable("the database file was moved or deleted")
        async with engine.transaction() as connection:
            for statement in _dry_runs(engine.is_sqlite):
                await connection.execute(statement)
            if outages_seen > self._outages_over:
                # Only a real write shows that a disk is no longer full.
                counts = dict.fromkeys(("last_number", "result_count", "link_count"), 0)
                filler = secrets.token_hex(_TRIAL_BYTES // 2)
                await connection.execute(
                    insert(users).values(id=_NOBODY, link_seed=filler, seen_at=now(), **counts)
                )
                await connection.execute(delete(users).filter_by(id=_NOBODY))
        self._outages_over = outages_seen
        return askers
