"""The real inbox, polling and sending around a tiny handler that keeps a list of what it was told."""

import asyncio
import json
from contextlib import asynccontextmanager
from types import SimpleNamespace

from aiogram import Bot, Dispatcher
from aiogram.client.telegram import TelegramAPIServer

from bot.runtime.file_ids import FileIds
from bot.runtime.health import Health
from bot.runtime.polling import Poller
from bot.runtime.sending import Delivery
from bot.runtime.session import HttpSession
from bot.runtime.worker import Worker
from tests.support.telegram import Telegram


def heard(account):
    return json.loads(account.dialogue or "{}").get("heard", [])


async def until(condition):
    async with asyncio.timeout(30):
        while not await condition():  # noqa: ASYNC110
            await asyncio.sleep(0.02)


@asynccontextmanager
async def open_bot(telegram, rate=0):
    async with HttpSession(TelegramAPIServer.from_base(telegram.url)) as session:
        session.middleware(FileIds())
        session.middleware(Delivery(rate, pauses=(0, 0)))
        yield Bot(telegram.token, session)


@asynccontextmanager
async def open_rig(database, dispatcher=None, telegram=None):
    """With a dispatcher, it takes the tiny handler's place."""
    gate = asyncio.Event()

    async def note(message, account):
        account.dialogue = json.dumps({"heard": [*heard(account), message.text]})
        if message.text == "fail":
            raise ValueError(message.text)
        if message.text == "wait":
            await message.answer("waiting")
            await gate.wait()
        await message.answer(message.text or "file")

    async def settled(user_id):
        async def idle():
            return not telegram.unconfirmed and not await database.inbox.backlog()

        await until(idle)
        return heard(await database.account(user_id))

    health = Health()
    if dispatcher is None:
        dispatcher = Dispatcher(disable_fsm=True)
        dispatcher.message.register(note)
    async with telegram or Telegram(rate_limits=False) as telegram, open_bot(telegram) as bot:
        await database.inbox.serve(bot.id)
        worker = Worker(bot, dispatcher, database, health)
        url = bot.session.api.api_url(bot.token, "getUpdates")
        polling = asyncio.create_task(Poller(telegram.http, url, worker, health).run())
        try:
            yield SimpleNamespace(
                database=database, telegram=telegram, worker=worker, health=health, gate=gate, settled=settled
            )
        finally:
            polling.cancel()
            await asyncio.wait([polling])
            await worker.drain(5)
