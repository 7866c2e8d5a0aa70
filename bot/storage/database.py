"""The way in: open a database, take an account, commit it."""

import sqlite3
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import datetime, timedelta

from sqlalchemy import delete, exc, func, select, update
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.settings import DEFAULT_POOL_SIZE, SetupError
from bot.storage.account import Account
from bot.storage.batching import Batcher
from bot.storage.engine import DIRECT_ADDRESS, Engine, Unavailable, parse_url
from bot.storage.filings import Filings
from bot.storage.inbox import FINISH, Inbox
from bot.storage.limits import DRAFT_DAYS, SET_ASIDE_DAYS, UPDATE_ID_DAYS
from bot.storage.links import count_open, read_shared
from bot.storage.locks import UserLocks
from bot.storage.migrations import migrate
from bot.storage.records import SharedResult, now
from bot.storage.scrubbing import Scrubber
from bot.storage.slices import ROWS, slices
from bot.storage.soundness import Soundness
from bot.storage.tables import inbox, links, users

_Commit = tuple[Account, int | None]
# The first with RETURNING, by which an update is marked done.
_OLDEST_SQLITE = (3, 35)


class Database:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.inbox = Inbox(engine)
        self.filings = Filings(engine)
        self.locks = UserLocks(engine)
        self._scrubber, self._soundness = Scrubber(engine), Soundness(engine)
        self._committing = Batcher(self._commit_all)
        insert = engine.insert(users)
        changing = {column.name: column for column in insert.excluded if column.name != "id"}
        self._save_user = insert.on_conflict_do_update(index_elements=["id"], set_=changing)

    async def account(self, user_id: int) -> Account:
        rows = await self.engine.rows(select(users).filter_by(id=user_id))
        return Account(self.engine, user_id, rows[0] if rows else None)

    async def commit(self, account: Account, update_id: int | None = None) -> bool:
        """Store the held writes and mark the update done, all or nothing. An account is committed once.

        False, with nothing stored, where the update is already done or another replica got there first.
        """
        committed = await self._committing((account, update_id))
        if account.erased:
            await self._scrubber.scrub()
        return committed

    async def shared(self, token: str, *, count: bool = True) -> SharedResult | None:
        """None where the link is unknown, expired or revoked."""
        shared = await read_shared(self.engine, token)
        if shared is None or shared.link.expired:
            return None
        if count:
            # A full disk need not hide the page.
            with suppress(Unavailable):
                await self.engine.execute(count_open(token))
        return shared

    async def check(self) -> None:
        """Raises Unavailable unless all that the bot reads and writes would work."""
        await self._soundness.check()

    async def steps_left(self, before: datetime) -> dict[str, int]:
        """How many users, silent since that moment, stopped at each step."""
        query = (
            select(users.c.step, func.count().label("n"))
            .where(users.c.step.is_not(None), users.c.seen_at < before)
            .group_by(users.c.step)
        )
        left: Counter[str] = Counter()
        async for part in slices(self.engine, users):
            left.update({row["step"]: row["n"] for row in await self.engine.rows(query.where(part))})
        return dict(left)

    async def purge(self, moment: datetime | None = None) -> None:
        """Drop abandoned drafts, users with nothing else, expired links, and what is left of old updates."""
        moment = moment or now()

        def ago(days: int) -> datetime:
            return moment - timedelta(days=days)

        abandoned = users.c.dialogue.is_not(None) & (users.c.seen_at < ago(DRAFT_DAYS))
        # Only an id and a time. Releases up to 0.3.0 made such rows for passers-by too.
        bare = users.c.language.is_(None) & (users.c.last_number == 0) & (users.c.seen_at < ago(DRAFT_DAYS))
        handled = inbox.c.user_id.is_(None) & (inbox.c.received_at < ago(UPDATE_ID_DAYS))
        failed = inbox.c.set_aside & (inbox.c.received_at < ago(SET_ASIDE_DAYS))
        # A link holds a whole report, and is found through its key's index.
        async for part in slices(self.engine, links, ROWS // 10):
            await self.engine.execute(delete(links).where(part, links.c.expires_at <= moment))
        async for part in slices(self.engine, users):
            await self.engine.execute(delete(users).where(part, bare))
            await self.engine.execute(update(users).where(part, abandoned).values(dialogue=None, step=None))
        async for part in slices(self.engine, inbox):
            await self.engine.execute(delete(inbox).where(part, handled | failed))
        await self._scrubber.scrub()

    async def close(self) -> None:
        await self.inbox.finish()
        await self._committing.finish()
        await self._soundness.finish()
        await self._scrubber.close()
        await self.locks.close()
        await self.engine.pool.dispose()

    async def _commit_all(self, commits: list[_Commit]) -> list[bool]:
        async with self.engine.transaction() as connection:
            accepted = await self._accept(connection, commits)
            held = [account.held_writes() for (account, _), ok in zip(commits, accepted, strict=True) if ok]
            for statement in (statement for first, _, _ in held for statement in first):
                await connection.execute(statement)
            if rows := [row for _, row, _ in held if row]:
                await connection.execute(self._save_user, rows)
            for statement in (statement for _, _, last in held for statement in last):
                await connection.execute(statement)
        return accepted

    async def _accept(self, connection: AsyncConnection, commits: list[_Commit]) -> list[bool]:
        """Marks updates done, and says whose writes may follow. This is what makes a retry safe."""
        ids = {account.user_id: update_id for account, update_id in commits if update_id is not None}
        if ids and not self.engine.is_sqlite:
            # A replica that lost its connection lost its locks too, and may hold a stale account.
            query = select(users.c.id, users.c.seen_at).where(users.c.id.in_(ids)).order_by(users.c.id)
            seen = {row.id: row.seen_at for row in await connection.execute(query.with_for_update())}
            for account, _ in commits:
                if seen.get(account.user_id) != account.seen_at:
                    ids.pop(account.user_id, None)
        done = set(await connection.scalars(FINISH, {"ids": list(ids.values())})) if ids else set()
        return [update_id is None or update_id in done for _, update_id in commits]


def _require_recent_sqlite(url: str) -> None:
    if parse_url(url).get_backend_name() == "sqlite" and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        found, needed = (".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, _OLDEST_SQLITE))
        raise SetupError(
            f"This Python has SQLite {found}, and Kredytomir needs {needed} or later. "
            "Use a Python with a newer SQLite, or point DATABASE_URL at PostgreSQL."
        )


async def _require_unicode(connection: AsyncConnection) -> None:
    """Or else the first emoji in a firm's name could not be stored. SQL_ASCII takes any bytes."""
    if connection.dialect.name == "postgresql":
        encoding = (await connection.exec_driver_sql("SHOW server_encoding")).scalar()
        if encoding not in ("UTF8", "SQL_ASCII"):
            raise SetupError(f"The database's encoding is {encoding}. Create it with ENCODING 'UTF8'.")


@asynccontextmanager
async def open_database(url: str, pool_size: int = DEFAULT_POOL_SIZE) -> AsyncIterator[Database]:
    """Creates or migrates the schema. Raises SetupError where the database cannot be used."""
    _require_recent_sqlite(url)
    database = Database(Engine(url, pool_size=pool_size))
    try:
        try:
            async with database.engine.transaction() as connection:
                await _require_unicode(connection)
                await connection.run_sync(migrate)
        except (Unavailable, exc.DBAPIError) as error:
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            advice = f". {DIRECT_ADDRESS}" if "statement pooling" in cause else ""
            raise SetupError(f"Cannot open the database: {cause}{advice}") from None
        yield database
    finally:
        await database.close()
