"""Updates that were being handled when the process died. A worker that is dropped stands for a dead one."""

import asyncio
from collections import Counter

import pytest
from aiogram import Dispatcher

from bot.runtime.health import Health
from bot.runtime.suspects import HEAD_START_AFTER, MAX_STARTS, SUSPECT_STARTS
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from bot.storage import Unavailable
from tests.runtime.rig import open_bot, until
from tests.support.telegram import Telegram


class Machine:
    """«poison» ends the process, once those that began beside it are in flight."""

    def __init__(self, telegram, bot, database):
        self.telegram, self._bot, self._database = telegram, bot, database
        self.begun, self._died = Counter(), asyncio.Event()
        self._dispatcher = Dispatcher(disable_fsm=True)
        self._dispatcher.message.register(self._handle)

    async def _handle(self, message):
        self.begun[message.chat.id] += 1
        if message.text == "outage" and self.begun[message.chat.id] <= MAX_STARTS:
            raise Unavailable("away")
        if message.text in ("poison", "slow"):
            if message.text == "poison":
                await asyncio.sleep(0.03)
                self._died.set()
            await asyncio.Event().wait()
        await asyncio.sleep(0.1)
        if self._died.is_set():
            await asyncio.Event().wait()
        await message.answer("done")

    async def receive(self, texts):
        updates = [self.telegram.user(user_id).send(text) for user_id, text in texts.items()]
        await self._database.inbox.add(list(map(incoming, updates)))

    async def start(self, killed_when=None):
        """Runs until the process dies or the inbox is empty. Returns whether it died."""
        self._died.clear()
        worker = Worker(self._bot, self._dispatcher, self._database, Health())
        await worker.sweep()

        async def is_over():
            if killed_when and await killed_when():
                self._died.set()
            return self._died.is_set() or not await self._database.inbox.backlog()

        await until(is_over)
        await worker.drain(0)
        return self._died.is_set()

    def said(self, user_id):
        replies = self.telegram.replies[user_id]
        return [replies.get_nowait().text.split(",")[0] for _ in range(replies.qsize())]


@pytest.fixture
async def machine(database, monkeypatch):
    monkeypatch.setattr("bot.runtime.suspects._CALM_SECONDS", 0.3)
    async with Telegram(rate_limits=False) as telegram, open_bot(telegram) as bot:
        yield Machine(telegram, bot, database)


async def test_a_text_that_keeps_killing_is_set_aside_and_those_beside_it_are_answered(machine):
    await machine.receive({1: "innocent", 2: "poison", 3: "innocent"})
    await machine.receive({2: "next"})
    assert [await machine.start() for _ in range(MAX_STARTS + 1)] == [True] * MAX_STARTS + [False]
    assert [machine.said(user_id) for user_id in (1, 2, 3)] == [["done"], ["Вибачте", "done"], ["done"]]


async def test_two_that_kill_do_not_excuse_each_other(machine):
    await machine.receive({1: "poison"})
    await machine.start()
    await machine.receive({2: "poison"})
    for _ in range(2 * MAX_STARTS):
        if not await machine.start():
            break
    assert [machine.said(user_id) for user_id in (1, 2)] == [["Вибачте"]] * 2


async def test_kills_from_outside_neither_blame_an_update_nor_keep_it_waiting(machine, database, monkeypatch):
    monkeypatch.setattr("bot.runtime.suspects._CALM_SECONDS", 3600)
    await machine.receive({1: "slow"})

    async def has_begun_or_sits_out():
        return machine.begun[1] > before or (starts and not (await database.inbox.next_turn(1)).starts)

    for _ in range(2 * (SUSPECT_STARTS + 1)):
        before, starts = machine.begun[1], (await database.inbox.next_turn(1)).starts
        await machine.start(has_begun_or_sits_out)
    assert (machine.begun[1], machine.said(1)) == (2 * SUSPECT_STARTS, [])


@pytest.mark.parametrize("first", ["innocent", "slow"])
async def test_one_that_was_cut_short_twice_goes_first_but_not_for_ever(
    machine, database, monkeypatch, first
):
    monkeypatch.setattr("bot.runtime.suspects._CALM_SECONDS", 3600 if first == "innocent" else 0.3)
    await machine.receive({1: "innocent", 2: first})
    await database.inbox.note_start((await database.inbox.next_turn(2)).update_id, HEAD_START_AFTER)

    async def is_answered():
        return not machine.telegram.replies[1].empty()

    await machine.start(is_answered)
    assert list(machine.begun) == [2, 1]
    assert machine.said(2) == (["done"] if first == "innocent" else [])


async def test_a_database_that_keeps_failing_is_not_held_against_an_update(machine):
    await machine.receive({1: "outage"})
    assert not await machine.start()
    assert machine.said(1) == ["done"]
