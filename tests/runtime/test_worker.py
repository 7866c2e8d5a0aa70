import asyncio

import pytest
from aiohttp.test_utils import TestClient, TestServer
from sqlalchemy import text

from bot.runtime.listeners import app_with_health
from bot.runtime.updates import incoming
from bot.runtime.webhook import add_webhook
from bot.runtime.worker import MAX_BACKLOG
from bot.storage import open_database
from bot.storage.inbox import Incoming
from tests.runtime.rig import heard, open_rig, until
from tests.support.telegram import Refused


@pytest.fixture
async def rig(database):
    async with open_rig(database) as opened:
        yield opened


def said(user):
    return [user.replies.get_nowait().text for _ in range(user.replies.qsize())]


async def test_twenty_quick_answers_are_taken_in_order_and_a_repeat_once(rig):
    user, answers = rig.telegram.user(1), [str(number) for number in range(20)]
    updates = [user.send(answer) for answer in answers]
    assert await rig.settled(1) == answers
    await rig.worker.accept([incoming(updates[3])])
    assert await rig.settled(1) == said(user) == answers


async def test_later_updates_are_finished_with_a_commit_and_only_the_users_own(database):
    inbox = database.inbox
    await inbox.add(
        [Incoming(1, 7, "file"), Incoming(2, 7, "x"), Incoming(3, 7, "stop"), Incoming(4, 8, "y")]
    )
    turn = await inbox.next_turn(7)
    turn.account.finish_updates([3, 4])
    assert await inbox.pending(7) == {1: "file", 2: "x", 3: "stop"}
    assert await database.commit(turn.account, turn.update_id)
    assert await asyncio.gather(*map(inbox.pending, (7, 8, 9))) == [{2: "x"}, {4: "y"}, {}]


async def test_a_slow_user_delays_nobody_else(rig):
    slow, quick = rig.telegram.user(1), rig.telegram.user(2)
    slow.send("wait")
    slow.send("then")
    quick.send("hello")
    assert (await quick.reply()).text == "hello"
    rig.gate.set()
    assert await rig.settled(1) == ["wait", "then"]


async def test_bad_updates_get_an_apology_change_nothing_and_block_nobody(rig):
    user = rig.telegram.user(1)
    rig.telegram.push(1, message=user.message(text="x", date="not a date"))
    rig.telegram.push(1, message="not a message")
    rig.telegram.push(1, kind_of_the_future={})
    user.send("fail")
    user.send("fine")
    assert await rig.settled(1) == ["fine"]
    assert [reply.split(",")[0] for reply in said(user)] == ["Вибачте", "Вибачте", "fine"]


async def test_a_flood_gets_one_slow_down(rig):
    user = rig.telegram.user(1)
    for number in range(300):
        user.send(str(number))
    taken = await rig.settled(1)
    assert taken[:MAX_BACKLOG] == [str(number) for number in range(MAX_BACKLOG)]
    assert len(taken) < 150
    assert sum("повільніше" in reply for reply in said(user)) == 1


async def test_an_answer_is_kept_though_its_reply_cannot_be_delivered(rig):
    telegram, user = rig.telegram, rig.telegram.user(1)
    telegram.blocked.add(1)
    user.send("blocked")
    assert await rig.settled(1) == ["blocked"]
    assert telegram.counts["sendMessage"] == 1
    telegram.scripted["sendMessage"].extend([Refused(502, "Bad Gateway")] * 10)
    user.send("down")
    assert await rig.settled(1) == ["blocked", "down"]
    assert telegram.counts["sendMessage"] == 1 + 3


async def test_the_webhook_needs_its_secret_and_puts_a_late_text_before_a_tap(rig, database):
    app, user = app_with_health(database, rig.health), rig.telegram.user(1)
    add_webhook(app, "right", rig.worker, database)
    typed = {"update_id": 50, "message": user.message(text="wait")}
    tap = {"update_id": 51, "callback_query": {"id": "1", "from": user.profile, "chat_instance": "1"}}
    async with TestClient(TestServer(app)) as client:

        async def post(update, secret):
            headers = {"X-Telegram-Bot-Api-Secret-Token": secret} if secret else {}
            return (await client.post("/webhook", json=update, headers=headers)).status

        assert [await post(typed, secret) for secret in (None, "wrong", "хибний")] == [401] * 3
        assert not await database.inbox.has(50)
        early = asyncio.create_task(post(tap, "right"))
        await asyncio.sleep(0.05)
        assert [await post(typed, "right"), await early, await post([], "right")] == [200] * 3
        turn = await database.inbox.next_turn(1)
        assert ('"wait"' in turn.payload, turn.behind) == (True, [turn.update_id + 1])
    rig.gate.set()
    assert await rig.settled(1) == ["wait"]


async def test_a_full_disk_confirms_nothing_and_loses_nothing(tmp_path):
    async with open_database(f"sqlite:///{tmp_path / 'bot'}") as database, open_rig(database) as rig:

        async def failing():
            return rig.health.failing == ["database"]

        # SQLite then raises the same "database or disk is full" as on a full disk.
        await database.engine.execute(text("PRAGMA max_page_count = 1"))
        user, long = rig.telegram.user(1), "я" * 4000
        user.send(long)
        await until(failing)
        assert len(rig.telegram.unconfirmed) == 1
        assert said(user) == []
        await database.engine.execute(text("PRAGMA max_page_count = 100000"))
        assert await rig.settled(1) == [long]
        assert rig.health.failing == []


async def test_postgresql_going_away_in_mid_update_loses_and_repeats_nothing(postgres):
    async with open_database(postgres.new_database()) as database, open_rig(database) as rig:
        app, user = app_with_health(database, rig.health), rig.telegram.user(1)
        add_webhook(app, "right", rig.worker, database)
        user.send("wait")
        await user.reply()
        async with TestClient(TestServer(app)) as client:
            await asyncio.to_thread(postgres.stop)
            try:
                rig.gate.set()
                update = user.send("during")
                headers = {"X-Telegram-Bot-Api-Secret-Token": "right"}
                assert (await client.post("/webhook", json=update, headers=headers)).status == 503
                assert (await client.get("/healthz")).status == 503
                await asyncio.sleep(0.2)
                assert update in rig.telegram.unconfirmed
            finally:
                await asyncio.to_thread(postgres.start)
            assert await rig.settled(1) == said(user) == ["wait", "during"]
            assert (await client.get("/healthz")).status == 200


async def test_draining_finishes_the_update_in_hand(rig, database):
    user = rig.telegram.user(1)
    user.send("wait")
    await user.reply()
    asyncio.get_running_loop().call_later(0.1, rig.gate.set)
    await rig.worker.drain(10)
    assert heard(await database.account(1)) == ["wait"]
