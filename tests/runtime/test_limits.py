"""429s, from Telegram and from whatever stands in between."""

import asyncio
import time

import pytest
from aiogram.exceptions import ClientDecodeError

from bot.runtime import sending
from bot.runtime.pacing import Holds, time_limit
from bot.runtime.worker import MAX_ATTEMPTS
from bot.storage import open_database
from tests.runtime.rig import open_bot, open_rig, until
from tests.support.telegram import ProxyPage, Refused, Telegram

BARE = [Refused(429, "Too Many Requests"), ProxyPage(429)]


@pytest.fixture
async def rig(tmp_path, monkeypatch):
    monkeypatch.setattr(sending, "_LIMIT_PAUSES", (0.01,))
    async with open_database(f"sqlite:///{tmp_path / 'bot'}") as database, open_rig(database) as opened:
        yield opened


async def refused(telegram, times=1):
    async def enough():
        return telegram.counts[429] >= times

    await until(enough)


@pytest.mark.parametrize("refusal", BARE, ids=["json", "page"])
async def test_a_429_that_names_no_wait_costs_neither_the_answer_nor_the_reply(rig, refusal):
    user = rig.telegram.user(1)
    rig.telegram.scripted["sendMessage"].extend([refusal] * 2 * MAX_ATTEMPTS)
    user.send("kept")
    assert (await user.reply()).text == "kept"
    assert await rig.settled(1) == ["kept"]


async def test_a_revoked_token_does_not_cost_the_answer(rig):
    rig.telegram.scripted["sendMessage"].extend([Refused(401, "Unauthorized")] * MAX_ATTEMPTS)
    rig.telegram.user(1).send("kept")
    assert await rig.settled(1) == ["kept"]


async def test_polling_waits_out_a_429_that_names_no_wait(rig):
    telegram, user = rig.telegram, rig.telegram.user(1)
    began = time.monotonic()
    telegram.scripted["getUpdates"].append(ProxyPage(429))
    user.send("kept")
    assert await rig.settled(1) == ["kept"]
    assert time.monotonic() - began >= 1


async def test_signing_in_waits_as_long_as_a_proxy_asks(monkeypatch):
    monkeypatch.setattr(sending, "_LIMIT_PAUSES", (0.01,))
    async with Telegram() as telegram, open_bot(telegram) as bot:
        telegram.scripted["getMe"].extend([*BARE, ProxyPage(502), ProxyPage(429, {"Retry-After": "1"})])
        began = time.monotonic()
        assert (await bot.me()).username == "loopback_bot"
        assert time.monotonic() - began >= 1


async def test_after_a_429_the_other_calls_stand_back_too():
    async with Telegram(rate_limits=False) as telegram, open_bot(telegram) as bot:
        telegram.limit(1)
        first = asyncio.create_task(bot.send_message(1, "text"))
        await refused(telegram)
        await asyncio.sleep(0.1)
        await asyncio.gather(first, *(bot.send_message(chat, "text") for chat in range(2, 20)))
    assert (telegram.counts[429], telegram.counts["sendMessage"]) == (1, 20)


def test_one_chats_long_wait_does_not_stop_the_bot():
    holds = Holds()
    holds.add(-100, 40)
    assert (round(holds.left(-100)), holds.left(2)) == (40, 0)
    holds.add(1, 3600)
    assert (round(holds.left(1)), round(holds.left(2))) == (3600, 5)
    holds.add(2, 3600)
    assert round(holds.left(3)) == 60


async def test_a_429s_wait_does_not_count_against_a_handlers_time():
    holds = Holds()
    holds.add(1, 0.6)
    with pytest.raises(TimeoutError):  # noqa: PT012
        async with time_limit(0.5):
            await holds.wait(1)
            waited = True
            await asyncio.sleep(30)
    assert waited


async def test_typing_is_not_worth_a_retry_or_a_wait():
    async with Telegram() as telegram, open_bot(telegram) as bot:
        telegram.scripted["sendChatAction"].append(Refused(502, "Bad Gateway"))
        telegram.limit(3600, chat_id=1)
        async with asyncio.timeout(30):
            assert [await bot.send_chat_action(1, "typing") for _ in range(3)] == [False] * 3
    assert telegram.counts["sendChatAction"] == 2


async def test_a_call_that_succeeded_is_not_repeated_for_a_result_that_cannot_be_read():
    async with Telegram() as telegram, open_bot(telegram) as bot:
        # The stand-in answers `true` to a method that it does not know.
        await bot.send_dice(1)
        with pytest.raises(ClientDecodeError):
            await bot.get_chat(1)
    assert (telegram.counts["sendDice"], telegram.counts["getChat"]) == (1, 1)
