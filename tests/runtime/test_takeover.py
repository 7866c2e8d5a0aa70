"""Another process with the same token, and another bot on the same database."""

import logging
import shutil
import time
from datetime import timedelta

import pytest
from sqlalchemy import update

from bot.runtime.logs import JsonFormatter
from bot.runtime.registration import check_webhook, register
from bot.runtime.updates import incoming
from bot.settings import Settings
from bot.storage import open_database
from bot.storage.inbox import Incoming
from bot.storage.records import now
from bot.storage.tables import inbox
from tests.runtime.rig import open_bot, open_rig
from tests.storage.release import RELEASES
from tests.support.telegram import Telegram

POLLING = Settings(_env_file=None, webhook_secret=None)


def webhook(host):
    return Settings(_env_file=None, public_url=f"https://{host}/hidden", webhook_secret="s")


async def test_taking_over_a_webhook_is_logged_on_both_sides(caplog):
    async def events(step, settings):
        caplog.clear()
        await step(bot, settings)
        assert "hidden" not in "".join(map(JsonFormatter().format, caplog.records))
        return [(record.msg, record.fields.get("host")) for record in caplog.records]

    caplog.set_level(logging.WARNING)
    production = webhook("bot.example")
    async with Telegram() as telegram, open_bot(telegram) as bot:
        for settings in (POLLING, production, production):
            assert await events(register, settings) == []
        assert await events(check_webhook, production) == []
        assert await events(register, webhook("test.example")) == [("webhook_replaced", "bot.example")]
        assert await events(register, POLLING) == [("webhook_deleted", "test.example")]
        assert telegram.webhook is None
        assert await events(check_webhook, production) == [("webhook_lost", None)]


async def test_another_bots_updates_are_no_repeats_and_the_same_bots_still_are(database):
    for token, text, heard in (("1:a", "a", ["a"]), ("2:b", "b", ["a", "b"]), ("2:renewed", "b", ["a", "b"])):
        # Each stand-in counts its updates from the same number.
        async with open_rig(database, telegram=Telegram(token=token)) as rig:
            rig.telegram.user(1).send(text)
            assert await rig.settled(1) == heard


async def test_an_update_that_an_earlier_release_handled_is_still_a_repeat(database):
    await database.inbox.add([Incoming(5, 1, ""), Incoming(6, 1, "pending")])
    await database.inbox.discard([5])
    await database.inbox.serve(1)
    sent = int(time.time())
    await database.inbox.add([Incoming(5, 1, "", sent), Incoming(6, 1, ""), Incoming(7, 1, "", sent + 60)])
    turn = await database.inbox.next_turn(1)
    assert (turn.payload, len(turn.behind)) == ("pending", 1)


@pytest.mark.parametrize("release", ["0.1.0", "0.3.0"])
async def test_a_change_of_bot_on_an_earlier_releases_database_drops_nothing(tmp_path, release):
    shutil.copyfile(RELEASES / f"{release}.db", tmp_path / "bot")
    async with open_database(f"sqlite:///{tmp_path / 'bot'}") as database:
        await database.engine.execute(update(inbox).values(received_at=now() - timedelta(minutes=1)))
        taken = [number for number in range(20) if await database.inbox.has(number)]
        await database.inbox.serve(2)
        user = Telegram().user(77)
        tap = {"id": "1", "from": user.profile, "chat_instance": "1"}
        await database.inbox.add([incoming({"update_id": taken[0], "message": user.message(text="/start")})])
        await database.inbox.add([incoming({"update_id": taken[1], "callback_query": tap})])
        assert await database.inbox.backlog() == {77: 2}
