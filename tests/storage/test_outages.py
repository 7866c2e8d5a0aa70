"""What an operator can cure: the update is kept, /healthz fails, and the owner is not pestered."""

import asyncio
import json
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest
from aiogram import Dispatcher
from aiohttp.test_utils import TestClient, TestServer
from sqlalchemy import exc, select, text

from bot.runtime.health import Health
from bot.runtime.listeners import app_with_health
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from bot.storage import Unavailable, open_database
from bot.storage.inbox import Incoming
from bot.storage.tables import results
from tests.runtime.rig import open_bot, until
from tests.support.databases import new_role, run_sql
from tests.support.telegram import Telegram

END_SESSIONS = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = '{role}'"


def right(what, table):
    return [f"REVOKE {what} ON {table} FROM {{role}}"], [f"GRANT {what} ON {table} TO {{role}}"]


def renamed(kind, name):
    return [f"ALTER {kind} {name} RENAME TO gone"], [f"ALTER {kind} gone RENAME TO {name}"]


# The statements that bring each fault, and those that cure it.
ON_BOTH = {
    "no table to read": renamed("TABLE", "results"),
    "no column": (["ALTER TABLE results RENAME z TO y"], ["ALTER TABLE results RENAME y TO z"]),
}
ON_POSTGRES = {
    "no right to write": right("INSERT, UPDATE", "users"),
    "no right to read": right("SELECT", "results"),
    "no schema": renamed("SCHEMA", "public"),
    "read-only": (
        ["ALTER ROLE {role} SET default_transaction_read_only = on", END_SESSIONS],
        ["ALTER ROLE {role} RESET default_transaction_read_only"],
    ),
}


@asynccontextmanager
async def open_desk(url):
    """A handler that replies, then reads, then writes."""

    async def note(message, account):
        await message.answer("question")
        await database.engine.rows(select(results))
        account.dialogue = json.dumps({"heard": message.text})

    async def healthy():
        return (await client.get("/healthz")).status == 200

    async def live_through(fault, cure):
        """Gives how many times the owner was asked."""
        user, asked = telegram.user(1), telegram.counts["sendMessage"]
        update = user.send(answer := f"answer {asked}")
        await database.inbox.add([incoming(update)])
        assert await healthy()
        await fault()
        assert not await healthy()
        seen = database.engine.outages_seen
        sweep = asyncio.create_task(worker.sweep())

        async def retried():
            return database.engine.outages_seen >= seen + 3

        async def done():
            return not await database.inbox.backlog() and await healthy()

        try:
            await until(retried)
            assert not await healthy()
            assert telegram.counts["sendMessage"] - asked <= 1
        finally:
            await cure()
            await sweep
        await until(lambda: health.insist(done))
        assert json.loads((await database.account(1)).dialogue) == {"heard": answer}
        return telegram.counts["sendMessage"] - asked

    dispatcher, health = Dispatcher(disable_fsm=True), Health()
    dispatcher.message.register(note)
    async with (
        open_database(url) as database,
        Telegram(rate_limits=False) as telegram,
        open_bot(telegram) as bot,
        TestClient(TestServer(app_with_health(database, Health()))) as client,
    ):
        worker = Worker(bot, dispatcher, database, health)
        try:
            yield SimpleNamespace(database=database, live_through=live_through, healthy=healthy)
        finally:
            await worker.drain(1)


@pytest.mark.parametrize("name", ON_BOTH | ON_POSTGRES)
async def test_on_postgresql_the_answer_waits_for_the_operator(postgres, name):
    admin = postgres.new_database()
    role, url = await new_role(admin, "ALL")
    fault, cure = ([line.format(role=role) for line in lines] for lines in (ON_BOTH | ON_POSTGRES)[name])
    async with open_desk(url) as desk:
        assert await desk.live_through(lambda: run_sql(admin, *fault), lambda: run_sql(admin, *cure)) <= 2


async def test_a_session_that_began_read_only_does_not_outlive_the_cure(postgres):
    admin = postgres.new_database()
    role, url = await new_role(admin, "ALL")
    fault, cure = ([line.format(role=role) for line in lines] for lines in ON_POSTGRES["read-only"])
    async with open_desk(url) as desk:
        await run_sql(admin, *fault)
        assert not await desk.healthy()
        await run_sql(admin, *cure)
        assert await desk.healthy()


@pytest.mark.parametrize("name", ON_BOTH)
async def test_on_sqlite_the_answer_waits_for_the_operator(tmp_path, name):
    url, (fault, cure) = f"sqlite:///{tmp_path / 'bot'}", ON_BOTH[name]
    async with open_desk(url) as desk:
        assert await desk.live_through(lambda: run_sql(url, *fault), lambda: run_sql(url, *cure)) == 2


# Permissions do not bind root, but SQLite also opens a file of a later write version as read-only.
@pytest.mark.parametrize(("place", "byte"), [(18, b"\3"), (0, b"?")], ids=["read-only", "damaged"])
async def test_a_sqlite_file_is_taken_up_again_once_it_is_mended(tmp_path, place, byte):
    file = tmp_path / "bot"
    async with open_desk(f"sqlite:///{file}") as desk:

        def swap():
            nonlocal byte
            with file.open("r+b") as opened:
                opened.seek(place)
                new, byte = byte, opened.read(1)
                opened.seek(place)
                opened.write(new)

        async def fault():
            await desk.database.engine.pool.dispose()
            swap()

        assert await desk.live_through(fault, lambda: asyncio.to_thread(swap)) == 1


async def test_a_full_disk_or_a_vanished_file_fails_the_check_while_nobody_waits(tmp_path):
    async with open_desk(f"sqlite:///{tmp_path / 'bot'}") as desk:
        engine = desk.database.engine
        await engine.execute(text("PRAGMA max_page_count = 1"))
        with pytest.raises(Unavailable):
            await desk.database.inbox.add([Incoming(1, 1, "я" * 4000)])
        assert [await desk.healthy(), await desk.healthy()] == [False, False]
        await engine.execute(text("PRAGMA max_page_count = 100000"))
        assert await desk.healthy()
        assert await engine.rows(text("SELECT * FROM users")) == []
        engine.file.rename(tmp_path / "moved")
        assert not await desk.healthy()


async def test_a_broken_constraint_is_no_outage(database):
    with pytest.raises(exc.IntegrityError):
        await database.engine.execute(text("INSERT INTO users (id) VALUES (1)"))
