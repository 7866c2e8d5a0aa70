"""The real worker, routers and HTTP session against the stand-in with files."""

import asyncio
import json
import logging
from contextlib import AsyncExitStack
from types import SimpleNamespace

import pytest

from bot.app import Services, build_dispatcher
from bot.runtime.health import Health
from bot.runtime.logs import JsonFormatter
from bot.runtime.polling import Poller
from bot.runtime.worker import Worker
from bot.settings import Settings
from bot.storage import open_database
from bot.topics.upload import download
from scoring.statement import Form
from tests.readers.samples import filing
from tests.runtime.rig import open_bot
from tests.support.files_server import FilesTelegram
from tests.support.telegram import TOKEN

FILING = filing(Form.SMALL).encode()


async def answer(user):
    """The next reply that is more than a line of progress."""
    while (reply := await user.reply()).text.startswith("⏳"):
        pass
    return reply.text


@pytest.fixture
def logged(caplog):
    """The log's entries by event, as an operator gets them. None may hold the token."""
    caplog.set_level(logging.INFO)

    def entries(event):
        lines = [JsonFormatter().format(record) for record in caplog.records]
        assert TOKEN.partition(":")[2] not in caplog.text + "".join(lines)
        return [entry for entry in map(json.loads, lines) if entry["event"] == event]

    return entries


@pytest.fixture
async def serve(tmp_path, editions, monkeypatch):
    monkeypatch.setattr(download, "PAUSES", (0,) * len(download.PAUSES))

    async def start(files_dir=None, **server):
        telegram = await stack.enter_async_context(FilesTelegram(rate_limits=False, **server))
        bot = await stack.enter_async_context(open_bot(telegram))
        database = await stack.enter_async_context(open_database(f"sqlite:///{tmp_path / 'bot.sqlite3'}"))
        settings = Settings(
            _env_file=None, bot_token=TOKEN, telegram_api_url=telegram.url, telegram_files_dir=files_dir
        )
        health = Health()
        worker = Worker(bot, build_dispatcher(Services(settings, editions, database)), database, health)
        stack.push_async_callback(worker.drain, 0.2)
        url = bot.session.api.api_url(TOKEN, "getUpdates")
        polling = asyncio.create_task(Poller(telegram.http, url, worker, health).run())
        stack.push_async_callback(asyncio.wait, [polling])
        stack.callback(polling.cancel)
        return SimpleNamespace(telegram=telegram, worker=worker, database=database, user=telegram.user(1))

    async with AsyncExitStack() as stack:
        yield start
