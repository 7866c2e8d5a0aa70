"""Filings imported from the state's open data."""

import asyncio
import time
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from sqlalchemy import ARRAY, BigInteger, Column, Integer, MetaData, Table, Text, bindparam, func, select

from bot.storage.engine import Engine
from scoring.open_data import Published, Record

# Apart from the users' tables, since a backup leaves out what can be imported again.
open_data = MetaData()

filings = Table(
    "filings",
    open_data,
    Column("code", Integer, primary_key=True),
    Column("year", Integer, primary_key=True),
    Column("months", Integer, primary_key=True),
    Column("blank", Text, primary_key=True),
    Column("version", Text, nullable=False),
    Column("name", Text),
    Column("kved", Text),
    Column("figures", Text, nullable=False),
    # When the import that stored it began, in microseconds since the epoch.
    Column("run", BigInteger, nullable=False),
)

Outcome = Literal["taken", "superseded", "unchanged"]
_KEY = tuple(filings.primary_key)
_PUBLISHED = select(*(filings.c[name] for name in Published._fields))
_OF_COMPANY = _PUBLISHED.where(filings.c.code == bindparam("code"))
_VERSIONS = select(*_KEY, filings.c.version, filings.c.run).where(
    filings.c.code.in_(bindparam("codes", expanding=True))
)


class Filings:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    async def exist(self) -> bool:
        return bool(await self._engine.rows(select(filings.c.code).limit(1)))

    async def record(self, code: str | None) -> Record | None:
        """None where nothing of the company was imported."""
        if not (code and code.isdecimal() and int(code) < 2**31):
            return None
        rows = await self._engine.rows(_OF_COMPANY, {"code": int(code)})
        return Record(Published(*row.values()) for row in rows) if rows else None

    async def companies_by_year(self) -> dict[int, int]:
        """Those with an annual filing."""
        query = select(filings.c.year, func.count(filings.c.code.distinct()).label("companies"))
        rows = await self._engine.rows(query.filter_by(months=12).group_by(filings.c.year))
        return {row["year"]: row["companies"] for row in rows}

    async def of_year(self, year: int, after: int, companies: int) -> list[Published]:
        """The annual filings of the next companies, by code."""
        annual = _PUBLISHED.filter_by(year=year, months=12).where(filings.c.code > after)
        codes = annual.with_only_columns(filings.c.code).distinct().order_by(filings.c.code).limit(companies)
        last = select(func.max(codes.subquery().c.code)).scalar_subquery()
        rows = await self._engine.rows(annual.where(filings.c.code <= last).order_by(filings.c.code))
        return [Published(*row.values()) for row in rows]


class Merger:
    """One import. Each batch is a transaction, so an import that was killed can simply be run again."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._run, self._rests_until = engine, time.time_ns() // 1000, 0.0
        insert, keys = engine.insert(filings), filings.primary_key.columns.keys()
        if not engine.is_sqlite:
            # One statement for a batch, with an array for each column: PostgreSQL is slow row by row.
            arrays = (
                func.unnest(bindparam(f"{each.name}_all", type_=ARRAY(each.type))) for each in filings.c
            )
            insert = insert.from_select(filings.c.keys(), select(*arrays))
        self._upsert = insert.on_conflict_do_update(
            index_elements=_KEY,
            set_={column.name: column for column in insert.excluded if column.name not in keys},
            # Another import may have stored a later one meanwhile.
            where=insert.excluded.version > filings.c.version,
        )

    async def merge(self, batch: Sequence[Published]) -> Counter[Outcome]:
        async with self._engine.transaction() as connection:
            stored = await connection.execute(_VERSIONS, {"codes": list({each.code for each in batch})})
            held = {row[: len(_KEY)]: (row.version, row.run) for row in stored}
        outcomes: Counter[Outcome] = Counter()
        winners = {}
        # In the key's order, so that two imports at once cannot deadlock.
        for each in sorted(batch, key=lambda each: each[: len(_KEY) + 1]):
            key = each[: len(_KEY)]
            version, run = held.get(key, ("", None))
            if each.version <= version:
                outcomes["unchanged" if each.version == version else "superseded"] += 1
                continue
            outcomes["superseded"] += bool(version)
            # A correction takes over the count of a filing that this same import took.
            outcomes["taken"] += run != self._run
            held[key], winners[key] = (each.version, self._run), each
        if winners:
            await self._write([each._asdict() | {"run": self._run} for each in winners.values()])
        return outcomes

    async def _write(self, rows: list[dict[str, object]]) -> None:
        await asyncio.sleep(max(self._rests_until - time.monotonic(), 0))
        began = time.monotonic()
        async with self._engine.transaction() as connection:
            if self._engine.is_sqlite:
                await connection.execute(self._upsert, rows)
            else:
                await connection.execute(
                    self._upsert, {f"{name}_all": [row[name] for row in rows] for name in rows[0]}
                )
        if self._engine.is_sqlite:
            # The bot polls for SQLite's one write lock, so it is left free half of the time.
            self._rests_until = 2 * time.monotonic() - began
