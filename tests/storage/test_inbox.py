import asyncio
from datetime import timedelta

import pytest
from sqlalchemy import exc, select

from bot.settings import SetupError
from bot.storage import open_database
from bot.storage.engine import Engine
from bot.storage.inbox import Incoming
from bot.storage.locks import sole_process
from bot.storage.records import now
from bot.storage.tables import inbox


async def test_updates_come_in_order_once_and_are_wiped_when_done(database):
    await database.inbox.add([Incoming(11, 1, "second"), Incoming(10, 1, "first"), Incoming(10, 1, "first")])
    turn = await database.inbox.next_turn(1)
    assert (turn.payload, turn.behind) == ("first", [11])
    assert await database.commit(turn.account, 10)
    await database.inbox.add([Incoming(10, 1, "first")])
    assert await database.inbox.backlog() == {1: 1}
    rows = await database.engine.rows(select(inbox.c.user_id, inbox.c.payload).filter_by(update_id=10))
    assert rows == [{"user_id": None, "payload": None}]
    await database.purge(now() + timedelta(days=365))
    assert (await database.inbox.has(10), await database.inbox.has(11)) == (False, True)


async def test_a_commit_repeated_after_a_lost_acknowledgement_applies_once(database, report):
    await database.inbox.add([Incoming(1, 1, "")])
    account = (await database.inbox.next_turn(1)).account
    account.add_result(report, "")
    assert [await database.commit(account, 1) for _ in range(2)] == [True, False]
    assert len(await (await database.account(1)).results()) == 1


async def test_one_bad_commit_does_not_fail_those_grouped_with_it(database, report):
    first, twin, other = [await database.account(user) for user in (1, 1, 2)]
    for account in (first, twin, other):
        account.add_result(report, "")
    await database.commit(first)
    clash, fine = await asyncio.gather(database.commit(twin), database.commit(other), return_exceptions=True)
    assert isinstance(clash, exc.IntegrityError)
    assert fine is True


async def test_replicas_take_turns_and_a_dead_ones_lock_is_freed(postgres):
    url = postgres.new_database()
    async with open_database(url) as first, open_database(url) as second:

        async def visit(user_id):
            async with second.locks.hold(user_id):
                return True

        async with first.locks.hold(1):
            blocked = asyncio.create_task(visit(1))
            assert await visit(2)
            await asyncio.sleep(0.2)
            assert not blocked.done()
            await first.locks.close()
            assert await asyncio.wait_for(blocked, 10)


async def test_a_replica_that_lost_its_lock_cannot_overwrite_newer_state(postgres):
    async with open_database(postgres.new_database()) as database:
        await database.inbox.add([Incoming(1, 1, ""), Incoming(2, 1, "")])
        stale, fresh = await database.account(1), await database.account(1)
        assert await database.commit(fresh, 1)
        assert not await database.commit(stale, 2)
        assert await database.inbox.backlog() == {1: 1}


def test_a_second_bot_on_one_sqlite_file_is_refused(tmp_path):
    engine = Engine(f"sqlite:///{tmp_path / 'bot'}")
    with sole_process(engine), pytest.raises(SetupError, match="Another bot"), sole_process(engine):
        pass
