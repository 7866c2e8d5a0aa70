"""Updates, stored before Telegram is told that they arrived."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import and_, bindparam, func, select, update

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
_TURNS = (
    select(inbox, users)
    .join_from(inbox, users, users.c.id == inbox.c.user_id, isouter=True)
    .where(inbox.c.user_id.in_(bindparam("ids", expanding=True)), PENDING)
    .order_by(inbox.c.update_id)
)


class Incoming(NamedTuple):
    update_id: int
    user_id: int
    payload: str


@dataclass
class Turn:
    """A user's oldest pending update, with their data as it stands."""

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

    async def add(self, updates: Sequence[Incoming]) -> None:
        """Durable on return. A repeat is ignored."""
        if updates:
            await self._adding(updates)

    async def next_turn(self, user_id: int) -> Turn | None:
        return await self._loading(user_id)

    async def has(self, update_id: int) -> bool:
        return bool(await self._engine.rows(select(inbox.c.update_id).filter_by(update_id=update_id)))

    async def backlog(self) -> dict[int, int]:
        """Pending updates by user."""
        query = select(inbox.c.user_id, func.count().label("n")).where(PENDING).group_by(inbox.c.user_id)
        return {row["user_id"]: row["n"] for row in await self._engine.rows(query)}

    async def note_start(self, update_id: int, by: int = 1) -> None:
        await self._engine.execute(
            update(inbox).filter_by(update_id=update_id).values(starts=inbox.c.starts + by)
        )

    async def set_aside(self, update_id: int) -> None:
        await self._engine.execute(update(inbox).filter_by(update_id=update_id).values(set_aside=True))

    async def discard(self, update_ids: Sequence[int]) -> None:
        await self._engine.rows(FINISH, {"ids": update_ids})

    async def finish(self) -> None:
        await self._adding.finish()
        await self._loading.finish()

    async def _add_all(self, batches: list[Sequence[Incoming]]) -> list[None]:
        fresh = {"set_aside": False, "starts": 0, "received_at": now()}
        # In order of id, so that two replicas storing the same repeats cannot deadlock.
        rows = [each._asdict() | fresh for each in sorted(each for batch in batches for each in batch)]
        async with self._engine.transaction() as connection:
            await connection.execute(self._insert, rows)
        return [None] * len(batches)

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
