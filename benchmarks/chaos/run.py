"""One run: the owners' stories, the kills among them, and the count of harm."""

import asyncio
import random
from collections import Counter

from sqlalchemy import select

from benchmarks.chaos.bots import bots_for
from benchmarks.chaos.owner import Harm, Owner, require
from benchmarks.chaos.schedule import Schedule
from benchmarks.chaos.stories import STORIES
from bot.storage import open_database
from bot.storage.tables import inbox
from scoring.reg351 import load_editions
from tests.support.dumps import publish
from tests.support.files_server import FilesTelegram

_FAULTS, _REPEATS, _DOWNLOAD_FAULTS = 0.04, 0.05, 0.25


async def run_chaos(folder, *, owners, kills, postgres_url=None):
    """With PostgreSQL, the first of two replicas is the one killed, and it stays dead after the last kill."""
    dice, tally, harms = random.Random(351), Counter(), {}
    schedule = Schedule(kills, dice)
    stand_in = FilesTelegram(
        rate_limits=False, faults=_FAULTS, repeats=_REPEATS, download_faults=_DOWNLOAD_FAULTS
    )

    async def live(owner, story):
        try:
            await story.play(owner)
        except Harm as harm:
            harms[owner] = str(harm)
        finally:
            owner.leave()

    async with stand_in as telegram:
        cast = {}
        for number in range(owners):
            story = STORIES[number % len(STORIES)](number, random.Random(number))
            cast[Owner(telegram.user(2**51 + number), schedule, story.steps, tally)] = story
        bots = bots_for(telegram, folder, postgres_url)
        url = bots[0].environment["DATABASE_URL"]
        async with open_database(url) as database:
            await publish(database, *(story.published for story in cast.values() if story.published))
        try:
            for bot in bots:
                await bot.start()
            async with asyncio.TaskGroup() as conversations:
                for owner, story in cast.items():
                    conversations.create_task(live(owner, story))
                for kill in range(kills):
                    await schedule.play(kill)
                    tally["answers_in_flight_at_kills"] += schedule.awaiting_replies
                    await bots[0].kill()
                    if not postgres_url or kill < kills - 1:
                        await bots[0].start()
            async with open_database(url) as database:
                await _settle(telegram, database)
                harms = await _stored_harms(cast, database) | harms
        finally:
            for bot in bots:
                await bot.kill()
    return {
        "owners": owners,
        "stories": Counter(type(story).__name__ for story in cast.values()),
        "harmed": len(harms),
        "harms": Counter(f"{type(cast[owner]).__name__}: {harm}" for owner, harm in harms.items()),
        "kills": kills,
        **tally,
        "loan_checks": sum(bool(story.loan) for story in cast.values()),
        "updates_repeated": telegram.counts["repeated"],
        "injected_429": telegram.counts[429],
        "injected_500": telegram.counts[500],
        "failed_downloads": telegram.counts["failed downloads"],
    }


async def _settle(telegram, database):
    """The last reply goes out before its commit."""
    async with asyncio.timeout(120):
        while telegram.unconfirmed or await database.inbox.backlog():  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def _stored_harms(cast, database):
    editions, harms = load_editions(), {}
    set_aside = {row["user_id"] for row in await database.engine.rows(select(inbox).where(inbox.c.set_aside))}
    for owner, story in cast.items():
        account = await database.account(owner.user.id)
        try:
            require(owner.user.id not in set_aside, "a message set aside")
            owner.check_nothing_more_came()
            numbers = [summary.number for summary in await account.results()]
            require(story.card and numbers == [1], "not exactly one result")
            story.check_all((await account.result(1)).report, editions)
        except Harm as harm:
            harms[owner] = str(harm)
    return harms
