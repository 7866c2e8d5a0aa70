"""The real bot, as its own process, over HTTP."""

import asyncio
import json
import re

from benchmarks.chaos import run_chaos
from bot.storage import open_database
from tests.support.process import BotProcess
from tests.support.telegram import TOKEN, Telegram, free_port
from tests.support.typist import Typist


async def test_the_rental_firm_typed_in_gets_class_9_within_telegrams_limits(tmp_path):
    web, metrics = free_port(), free_port()
    public = f"http://127.0.0.1:{web}"
    settings = {"SEND_RATE": 30, "PUBLIC_URL": public, "WEB_PORT": web, "METRICS_PORT": metrics}
    async with Telegram() as telegram, BotProcess(telegram, tmp_path, **settings) as bot:

        async def get(url):
            async with telegram.http.get(url) as response:
                return response.status, await response.text()

        screen = await Typist(telegram.user(2**52 - 1)).finish()
        assert "Клас 9" in screen.text
        assert re.search(r"34\s?[–-]\s?99\s?%", screen.text)
        assert telegram.counts["sendPhoto"] == 1
        assert telegram.violations == []
        assert (await get(f"{public}/healthz"))[0] == 200
        assert (await get(f"{public}/metrics"))[0] == 404
        _, scraped = await get(f"http://127.0.0.1:{metrics}/metrics")
        assert 'kredytomir_steps_total{step="review"} 1.0' in scraped
        bot.process.terminate()
        assert await asyncio.wait_for(bot.wait(), 30) == 0
    assert [json.loads(line)["event"] for line in bot.log][-3:] == ["started", "draining", "stopped"]
    assert TOKEN not in "".join(bot.log)
    async with open_database(bot.settings["DATABASE_URL"]) as database:
        saved = await (await database.account(2**52 - 1)).result(1)
    assert [indicator.id for indicator in saved.report.assessment.weakest] == ["MK3", "MK10", "MK18"]


async def test_a_card_is_uploaded_once_until_someone_erases_their_data(tmp_path):
    async with Telegram(rate_limits=False) as telegram, BotProcess(telegram, tmp_path):
        user = telegram.user(1)

        async def say(text):
            user.send(text)
            return await user.reply()

        for _ in range(2):
            await say("/example")
        assert telegram.counts["uploads"] == 1
        user.press(await say("/delete"), "Так")
        await user.reply()
        await say("/example")
        assert telegram.counts["uploads"] == 2


async def test_a_wrong_token_gets_one_line(tmp_path):
    async with Telegram() as telegram:
        bot = BotProcess(telegram, tmp_path, BOT_TOKEN="1:wrong")
        await bot.spawn()
        assert await bot.wait() == 2
    [line] = bot.log
    assert "BOT_TOKEN" in line
    assert "1:wrong" not in line


async def test_kills_and_faults_harm_nobody(tmp_path, url):
    postgres_url = url if url.startswith("postgresql") else None
    outcome = await run_chaos(tmp_path, owners=10, kills=3, postgres_url=postgres_url)
    assert outcome["harms"] == {}
    troubles = ("answers_in_flight_at_kills", "injected_429", "injected_500", "failed_downloads", "edits")
    for trouble in (*troubles, "updates_repeated"):
        assert outcome[trouble] > 0
