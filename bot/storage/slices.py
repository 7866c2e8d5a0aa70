"""Walking a large table in short transactions, so that users' steps pass between them."""

import asyncio
import time
from collections.abc import AsyncIterator

from sqlalchemy import ColumnElement, Table, and_, select, true

from bot.storage.engine import Engine

ROWS = 2000


async def slices(engine: Engine, table: Table, rows: int | None = None) -> AsyncIterator[ColumnElement[bool]]:
    """Conditions on the table's key that together cover it."""
    [key] = table.primary_key
    rest: ColumnElement[bool] = true()
    while True:
        began = time.monotonic()
        edge = await engine.rows(select(key).where(rest).order_by(key).offset((rows or ROWS) - 1).limit(1))
        if not edge:
            yield rest
            return
        last = edge[0][key.name]
        yield and_(rest, key <= last)
        rest = key > last
        # Neither the pool nor SQLite's lock is fair to those who wait, so half the time is left to them.
        await asyncio.sleep(min(time.monotonic() - began, 0.1))
