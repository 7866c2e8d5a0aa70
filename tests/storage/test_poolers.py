"""PostgreSQL behind a pooler, which is the address that some hosting panels give."""

import asyncio
from contextlib import asynccontextmanager, suppress
from urllib.parse import urlsplit

import pytest

from benchmarks.chaos import run_chaos
from bot.settings import SetupError
from bot.storage import open_database
from bot.storage.backup import back_up, restore
from tests.runtime.rig import open_rig, until
from tests.support.databases import run_sql
from tests.support.pgbouncer import running_pgbouncer
from tests.support.process import BotProcess
from tests.support.telegram import Telegram

# In turn, so that two transactions in a row never get the same connection by luck.
BY_TRANSACTION = {"pool_mode": "transaction", "default_pool_size": 4, "server_round_robin": 1}
POOLERS = {
    "transaction": BY_TRANSACTION,
    "transaction, with prepared statements": BY_TRANSACTION | {"keeps_statements": True},
    "session": {"pool_mode": "session", "default_pool_size": 40},
}
LEFT_BEHIND = """
    SELECT (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = own.pid), xact_start
    FROM pg_stat_activity AS own
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()
"""


@pytest.fixture(params=POOLERS)
def pooled(request, postgres):
    with running_pgbouncer(postgres.new_database(), **POOLERS[request.param]) as url:
        yield url


async def test_every_message_is_answered_and_an_idle_bot_holds_nothing(pooled):
    async def holds_nothing():
        return set(await run_sql(pooled, LEFT_BEHIND)) == {(0, None)}

    async with open_database(f"{pooled}?pgbouncer=true") as database, open_rig(database) as rig:
        await database.locks.verify()
        for text in "abc":
            for user_id in range(1, 9):
                rig.telegram.user(user_id).send(text)
            await rig.settled(1)
        assert [await rig.settled(user_id) for user_id in range(1, 9)] == [list("abc")] * 8
        assert rig.telegram.counts["sendMessage"] == 24
        assert database.engine.outages_seen == 0
        await until(holds_nothing)


async def test_replicas_take_turns_and_a_dead_ones_lock_is_freed(pooled):
    async with open_database(pooled) as first, open_database(pooled) as second:

        async def visit(replica, user_id):
            async with replica.locks.hold(user_id):
                return True

        async with asyncio.timeout(30), first.locks.hold(1):
            blocked = asyncio.create_task(visit(second, 1))
            for replica in (first, second) * 10:
                assert await visit(replica, 2)
            assert not blocked.done()
            await first.locks.close()
            assert await blocked


async def test_a_replica_killed_behind_a_pooler_harms_nobody(tmp_path, postgres):
    with running_pgbouncer(postgres.new_database(), **BY_TRANSACTION) as url:
        outcome = await run_chaos(tmp_path, owners=5, kills=2, postgres_url=url)
    assert outcome["harms"] == {}
    assert outcome["answers_in_flight_at_kills"] > 0


async def test_a_backup_goes_in_and_out(pooled, tmp_path, report):
    async with open_database(source := f"sqlite:///{tmp_path / 'bot'}") as database:
        account = await database.account(1)
        account.add_link(account.add_result(report, "shop"), report, "shop")
        await database.commit(account)
    counts = await back_up(source, tmp_path / "first")
    assert await restore(tmp_path / "first", pooled) == counts == await back_up(pooled, tmp_path / "second")
    async with open_database(f"sqlite:///{tmp_path / 'second'}") as database:
        assert (await (await database.account(1)).result(1)).report == report


async def test_a_limit_on_idle_transactions_takes_no_lock_away(postgres):
    limited = f"{postgres.new_database()}?options=-cidle_in_transaction_session_timeout%3D1h"
    async with open_database(limited) as database, database.locks.hold(1):
        in_force = await database.locks._connection.exec_driver_sql(
            "SHOW idle_in_transaction_session_timeout"
        )
        assert in_force.scalar() == "0"


async def test_statement_mode_is_refused_with_the_address_to_use(postgres):
    with (
        running_pgbouncer(postgres.new_database(), pool_mode="statement") as url,
        pytest.raises(SetupError, match="direct address"),
    ):
        async with open_database(url):
            pass


@pytest.mark.parametrize("mode", ["transaction", "session"])
async def test_a_pool_of_one_is_refused(postgres, monkeypatch, mode):
    monkeypatch.setattr("bot.storage.locks._CONNECTION_SECONDS", 0.5)
    with running_pgbouncer(postgres.new_database(), pool_mode=mode, default_pool_size=1) as url:
        async with open_database(url) as database:
            with pytest.raises(SetupError, match=r"second connection.*direct address"):
                await database.locks.verify()


@pytest.mark.parametrize("size", [2, 3, 6])
async def test_a_session_pool_must_hold_the_bots_own_and_then_serves_a_crowd(postgres, monkeypatch, size):
    with running_pgbouncer(postgres.new_database(), pool_mode="session", default_pool_size=size) as url:
        async with open_database(url, size) as database, open_rig(database) as rig:
            await database.locks.verify()
            for user_id in range(1, 26):
                for text in "abc":
                    rig.telegram.user(user_id).send(text)
            assert [await rig.settled(user_id) for user_id in range(1, 26)] == [list("abc")] * 25
            assert database.engine.outages_seen == 0
        if size == 3:
            monkeypatch.setattr("bot.storage.locks._CONNECTION_SECONDS", 2)
            async with open_database(url) as database:
                with pytest.raises(SetupError, match="gives 3 connections, and DATABASE_POOL_SIZE is 15"):
                    await database.locks.verify()


async def test_a_server_with_few_connections_is_no_reason_not_to_start(postgres):
    url = urlsplit(postgres.new_database())
    name = url.path[1:]
    await run_sql(url.geturl(), f"CREATE ROLE {name} LOGIN PASSWORD 'few' CONNECTION LIMIT 4")
    await run_sql(url.geturl(), f"GRANT ALL ON SCHEMA public TO {name}")
    async with open_database(url._replace(netloc=f"{name}:few@127.0.0.1:{url.port}").geturl()) as database:
        await database.locks.verify()
        await database.check()


async def test_the_bot_tries_its_pooler_before_it_starts(postgres, tmp_path):
    too_small = {"pool_mode": "transaction", "default_pool_size": 1, "query_wait_timeout": 1}
    with running_pgbouncer(postgres.new_database(), **too_small) as url:
        async with Telegram() as telegram:
            bot = BotProcess(telegram, tmp_path, DATABASE_URL=url)
            await bot.spawn()
            try:
                assert await asyncio.wait_for(asyncio.shield(bot.wait()), 120) == 2
            finally:
                await bot.kill()
    [line] = bot.log
    assert "no second connection" in line


@asynccontextmanager
async def keeping_sessions(url):
    """Like a pooler that saves a vanished client's session for the next client, without resetting it."""
    port, servers, relays = urlsplit(url).port, [], []

    async def relay(source, target):
        with suppress(ConnectionError):
            # The second is the protocol's goodbye.
            while (data := await source.read(1 << 16)) not in (b"", b"X\0\0\0\4"):
                target.write(data)

    async def serve(from_client, client):
        from_server, server = await asyncio.open_connection("127.0.0.1", port)
        servers.append(server)
        relays.append(asyncio.create_task(relay(from_server, client)))
        await relay(from_client, server)
        client.close()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as front:
        try:
            yield url.replace(f":{port}/", f":{front.sockets[0].getsockname()[1]}/")
        finally:
            for server in servers:
                server.close()
            await asyncio.gather(*relays)


async def test_a_pooler_that_would_keep_a_dead_bots_locks_is_refused(postgres, monkeypatch):
    monkeypatch.setattr("bot.storage.locks._RELEASE_CHECKS", 3)
    async with keeping_sessions(postgres.new_database()) as url, open_database(url) as database:
        with pytest.raises(SetupError, match=r"keeps the locks.*direct address"):
            await database.locks.verify()
