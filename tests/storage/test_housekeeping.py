"""Erasing and purging keep their promises, and hold up nobody."""

import asyncio
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import event, insert, select

from bot.storage import LimitReached, open_database, slices
from bot.storage.limits import DRAFT_DAYS, MAX_LINKS
from bot.storage.records import now
from bot.storage.tables import links, users
from tests.runtime.rig import until


async def test_expired_links_stop_counting_at_once_and_are_purged(database, report, monkeypatch):
    account, soon = await database.account(1), now() + timedelta(days=1)
    number = account.add_result(report, "")
    lasting, *brief = (account.add_link(number, report, "") for _ in range(MAX_LINKS))
    for link in brief:
        account.update_link(replace(link, expires_at=soon))
    await database.commit(account)
    await database.purge()
    account = await database.account(1)
    assert len(await account.links()) == MAX_LINKS
    with pytest.raises(LimitReached):
        account.add_link(number, report, "")

    monkeypatch.setattr("bot.storage.records.now", lambda: soon)
    account = await database.account(1)
    assert [link.token for link in await account.links()] == [lasting.token]
    fresh = account.add_link(number, report, "")
    await database.commit(account)
    await database.purge(soon)
    assert {row["token"] for row in await database.engine.rows(select(links))} == {lasting.token, fresh.token}


@pytest.mark.parametrize("job", ["erase", "purge"])
async def test_a_reader_holds_up_nobody_and_figures_leave_the_disk_when_it_is_done(tmp_path, job):
    async def gone():
        return not any(b"Secret" in path.read_bytes() for path in (file, tmp_path / "bot-wal"))

    file = tmp_path / "bot"
    # Were the checkpoint to wait for the reader, it would now outlast the test's own limit.
    async with open_database(f"sqlite:///{file}?timeout=25") as database:
        account = await database.account(1)
        account.dialogue = '{"name": "Secret"}'
        await database.commit(account)
        with closing(sqlite3.connect(file)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT * FROM users").fetchall()
            async with asyncio.timeout(20):
                if job == "erase":
                    (account := await database.account(1)).erase()
                    await database.commit(account)
                else:
                    await database.purge(now() + timedelta(days=DRAFT_DAYS + 1))
                assert await database.commit(await database.account(2))
            assert not await gone()
            reader.rollback()
            await until(gone)


async def test_a_step_still_waits_out_another_writer_after_a_scrub_that_did_not(tmp_path):
    async with open_database(f"sqlite:///{tmp_path / 'bot'}?timeout=25") as database:
        with closing(sqlite3.connect(tmp_path / "bot")) as importer:
            importer.execute("BEGIN IMMEDIATE")
            async with asyncio.timeout(20):
                await database._scrubber.scrub()
            asyncio.get_running_loop().call_later(0.1, importer.commit)
            assert await database.commit(await database.account(1))


async def test_housekeeping_covers_everyone_in_slices_with_steps_between_them(database, monkeypatch):
    monkeypatch.setattr(slices, "ROWS", 10)
    old = {"dialogue": "{}", "step": "amount", "seen_at": now() - timedelta(days=DRAFT_DAYS + 1)}
    counts = {"link_seed": "", "last_number": 1, "result_count": 0, "link_count": 0}
    ids = [*range(-5, 90), 2**52]
    await database.engine.execute(insert(users).values([{"id": each} | old | counts for each in ids]))
    assert await database.steps_left(now()) == {"amount": len(ids)}
    changed = []

    @event.listens_for(database.engine.pool.sync_engine, "after_cursor_execute")
    def watch(_connection, cursor, statement, *_):
        if statement.startswith(("UPDATE users", "INSERT INTO users")):
            changed.append(cursor.rowcount if statement.startswith("UPDATE") else "step")

    purge = asyncio.create_task(database.purge())
    while not purge.done():
        await database.commit(await database.account(1000))
    await purge
    sizes = [size for size in changed if size != "step"]
    assert (max(sizes), sum(sizes)) == (10, len(ids))
    assert "step" in changed[changed.index(10) : changed.index(sizes[-1])]
    assert await database.steps_left(now()) == {}
