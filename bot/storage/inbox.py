"""Updates, stored before Telegram is told that they arrived."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import and_, bindparam, delete, func, select, update

from bot.storage.account import Account
from bot.storage.batching import Batcher
from bot.storage.engine import Engine
from bot.storage.records import now
from bot.storage.tables import inbox, users

PENDING = and_(inbox.c.user_id.is_not(None), ~inbox.c.set_aside)
# Built once: composing a statement costs more than running it.
FINISH = (
    update(inbox)
    .where(inbox.c.update_id.in_(bindparam("ids", expanding=True)), PENDING)
    .values(user_id=None, payload=None)
    .returning(inbox.c.update_id)
)
_COUNT_START = (
    update(inbox).where(inbox.c.update_id == bindparam("key")).values(starts=inbox.c.starts + bindparam("by"))
)
_PAYLOADS = (
    select(inbox.c.user_id, inbox.c.update_id, inbox.c.payload)
    .where(inbox.c.user_id.in_(bindparam("ids", expanding=True)), PENDING)
    .order_by(inbox.c.update_id)
)
_TURNS = (
    select(inbox, users)
    .join_from(inbox, users, users.c.id == inbox.c.user_id, isouter=True)
    .where(inbox.c.user_id.in_(bindparam("ids", expanding=True)), PENDING)
    .order_by(inbox.c.update_id)
)
# Update ids are one bot's own and fit 32 bits, so a row's key has the bot's mark above them.
_ID_BITS = 32
# A prime that keeps keys within the 53 bits that readers of JSON logs take.
_MARKS = 2_097_143
# Earlier releases stored bare ids, and not whose they were.
_UNMARKED = inbox.c.update_id < 1 << _ID_BITS
_CLOCKS_DIFFER_SECONDS = 3


class Incoming(NamedTuple):
    update_id: int
    user_id: int
    payload: str
    # By Telegram's clock, in seconds since the epoch; 0 for a tap, which has no date.
    sent_at: int = 0


@dataclass
class Turn:
    """A user's oldest pending update, with their data as it stands."""

    # The row's key, which is what `commit` and the inbox's methods for stored updates take.
    update_id: int
    payload: str
    received_at: datetime
    starts: int
    account: Account
    # Ids of the user's other pending updates, oldest first.
    behind: list[int] = field(default_factory=list)


class Inbox:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._insert = engine.insert(inbox).on_conflict_do_nothing()
        self._adding = Batcher(self._add_all)
        self._loading = Batcher(self._load_turns)
        self._listing = Batcher(self._list_pending)
        self._counting = Batcher(self._count_starts)
        self._mark = 0
        # The greatest unmarked id, and when the last of them came.
        self._unmarked: tuple[int, datetime] | None = None

    async def serve(self, bot_id: int) -> None:
        """Updates added from now on are this bot's, and never taken for repeats of another's."""
        self._mark = (bot_id % _MARKS + 1) << _ID_BITS
        last = select(func.max(inbox.c.update_id).label("id"), func.max(inbox.c.received_at).label("at"))
        [row] = await self._engine.rows(last.where(_UNMARKED))
        self._unmarked = (row["id"], row["at"]) if row["at"] else None

    async def add(self, updates: Sequence[Incoming]) -> None:
        """Durable on return. A repeat is ignored."""
        if self._unmarked:
            updates = await self._without_unmarked_repeats(updates, *self._unmarked)
        if updates:
            await self._adding(updates)

    async def next_turn(self, user_id: int) -> Turn | None:
        return await self._loading(user_id)

    async def pending(self, user_id: int) -> dict[int, str]:
        """The user's payloads by their rows' keys, oldest first."""
        return await self._listing(user_id)

    async def has(self, update_id: int) -> bool:
        """By Telegram's id."""
        query = select(inbox.c.update_id).filter_by(update_id=update_id ^ self._mark)
        return bool(await self._engine.rows(query))

    async def backlog(self) -> dict[int, int]:
        """Pending updates by user."""
        query = select(inbox.c.user_id, func.count().label("n")).where(PENDING).group_by(inbox.c.user_id)
        return {row["user_id"]: row["n"] for row in await self._engine.rows(query)}

    async def note_start(self, update_id: int, by: int = 1) -> None:
        await self._counting((update_id, by))

    async def set_aside(self, update_id: int) -> None:
        await self._engine.execute(update(inbox).filter_by(update_id=update_id).values(set_aside=True))

    async def discard(self, update_ids: Sequence[int]) -> None:
        await self._engine.rows(FINISH, {"ids": update_ids})

    async def finish(self) -> None:
        await self._adding.finish()
        await self._loading.finish()
        await self._listing.finish()
        await self._counting.finish()

    async def _without_unmarked_repeats(
        self, updates: Sequence[Incoming], last_id: int, last_at: datetime
    ) -> Sequence[Incoming]:
        doubtful = [each for each in updates if each.update_id <= last_id]
        if not doubtful:
            return updates
        if any(each.sent_at > last_at.timestamp() + _CLOCKS_DIFFER_SECONDS for each in doubtful):
            # A later message with no greater id: the unmarked ids were another bot's.
            await self._engine.execute(delete(inbox).where(_UNMARKED, inbox.c.user_id.is_(None)))
            self._unmarked = None
            return updates
        query = select(inbox.c.update_id).where(inbox.c.update_id.in_([each.update_id for each in doubtful]))
        stored = {row["update_id"] for row in await self._engine.rows(query)}
        return [each for each in updates if each.update_id not in stored]

    async def _add_all(self, batches: list[Sequence[Incoming]]) -> list[None]:
        fresh = {"set_aside": False, "starts": 0, "received_at": now()}
        # In order of id, so that two replicas storing the same repeats cannot deadlock.
        rows = [
            {"update_id": update_id ^ self._mark, "user_id": user_id, "payload": payload} | fresh
            for update_id, user_id, payload, _ in sorted(each for batch in batches for each in batch)
        ]
        async with self._engine.transaction() as connection:
            await connection.execute(self._insert, rows)
        return [None] * len(batches)

    async def _count_starts(self, changes: list[tuple[int, int]]) -> list[None]:
        async with self._engine.transaction() as connection:
            await connection.execute(_COUNT_START, [{"key": key, "by": by} for key, by in sorted(changes)])
        return [None] * len(changes)

    async def _list_pending(self, user_ids: list[int]) -> list[dict[int, str]]:
        payloads: dict[int, dict[int, str]] = {user_id: {} for user_id in user_ids}
        for row in await self._engine.rows(_PAYLOADS, {"ids": user_ids}):
            payloads[row["user_id"]][row["update_id"]] = row["payload"]
        return [payloads[user_id] for user_id in user_ids]

    async def _load_turns(self, user_ids: list[int]) -> list[Turn | None]:
        turns: dict[int, Turn] = {}
        for row in await self._engine.rows(_TURNS, {"ids": user_ids}):
            user_id = row["user_id"]
            if user_id in turns:
                turns[user_id].behind.append(row["update_id"])
                continue
            account = Account(self._engine, user_id, None if row["id"] is None else row)
            turns[user_id] = Turn(
                row["update_id"], row["payload"], row["received_at"], row["starts"], account
            )
        return [turns.get(user_id) for user_id in user_ids]
