"""Owners in mid-conversation while the bot is killed and Telegram misbehaves. Exits 1 if any is harmed."""

import argparse
import asyncio
import json
import random
import time
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.storage import open_database
from bot.topics.statement.draft import Draft
from scoring.reg351 import assess, load_editions
from scoring.statement import Form, Statement
from scoring.statement.pairs import lines_answered
from tests.support.postgres import running_postgres
from tests.support.process import BotProcess
from tests.support.telegram import Telegram, free_port
from tests.support.typist import Typist

_FAULTS, _REPEATS = 0.04, 0.05
# /new, size, activity, period, review and standing. Some firms are then asked about a cap.
_OTHER_STEPS = 6
_PATIENCE_SECONDS = 300


async def run_chaos(folder, *, owners, kills, postgres_url=None):
    """One polling bot on SQLite, or two webhook replicas on PostgreSQL, the first of them killed."""
    dice, editions = random.Random(351), load_editions()
    questions = [cell.line for cell in Draft(form=Form.SMALL, kved="68.20").cells(editions)]
    total = owners * (len(questions) + _OTHER_STEPS)
    # Answers are let out in slices, so that every kill finds all owners in mid-conversation.
    allowed, answered = asyncio.Semaphore(0), asyncio.Semaphore(0)
    waiting = set()

    async def converse(typist):
        while not typist.at_result:
            await allowed.acquire()
            waiting.add(typist)
            await typist.step()
            waiting.discard(typist)
            answered.release()

    async with Telegram(rate_limits=False, faults=_FAULTS, repeats=_REPEATS) as telegram:
        bots = _bots(telegram, folder, postgres_url)
        typists = [
            Typist(
                telegram.user(2**51 + number),
                {line: str(dice.randrange(1, 10 ** dice.randint(2, 5))) for line in questions},
                _PATIENCE_SECONDS,
            )
            for number in range(owners)
        ]
        started, in_flight, counted = [], [], 0
        try:
            for bot in bots:
                started.append(await bot.start())
            async with asyncio.TaskGroup() as conversations:
                for typist in typists:
                    conversations.create_task(converse(typist))
                for kill in range(kills):
                    for _ in range(total // kills):
                        allowed.release()
                    while counted < (kill + dice.uniform(0.2, 0.8)) * (total // kills):
                        await answered.acquire()
                        counted += 1
                    in_flight.append(len(waiting))
                    await bots[0].kill()
                    if postgres_url and kill == kills - 1:
                        break  # the survivor must finish alone
                    await bots[0].start()
                for _ in range(total):
                    allowed.release()
            for bot in bots:
                if bot.process.returncode is None:
                    bot.process.terminate()
                    await bot.wait()
        finally:
            for bot in started:
                await bot.kill()
        # A kill after the last reply leaves its update for the next start.
        await _settle(bots[-1])
    return {
        "owners": owners,
        "harmed": await _count_harmed(typists, bots[0].settings["DATABASE_URL"], editions),
        "answers": total,
        "kills": len(in_flight),
        "answers_in_flight_at_kills": sum(in_flight),
        "updates_repeated": telegram.counts["repeated"],
        "injected_429": telegram.counts[429],
        "injected_500": telegram.counts[500],
        "replies_repeated": sum(typist.repeated for typist in typists),
    }


def _bots(telegram, folder, postgres_url):
    if not postgres_url:
        return [BotProcess(telegram, folder)]
    ports = [free_port(), free_port()]
    telegram.replicas = [f"http://127.0.0.1:{port}/webhook" for port in ports]
    shared = {
        "DATABASE_URL": postgres_url,
        "WEBHOOK_SECRET": "chaos",
        "PUBLIC_URL": f"http://127.0.0.1:{ports[1]}",
    }
    return [BotProcess(telegram, folder, WEB_PORT=port, **shared) for port in ports]


async def _settle(bot):
    async with open_database(bot.settings["DATABASE_URL"]) as database:
        if await database.inbox.backlog():
            async with bot, asyncio.timeout(60):
                while await database.inbox.backlog():  # noqa: ASYNC110
                    await asyncio.sleep(0.2)


async def _count_harmed(typists, url, editions):
    """Unharmed: exactly one stored result, holding exactly the typed figures, and their class on screen."""
    harmed = 0
    async with open_database(url) as database:
        for typist in typists:
            lines = {}
            for line, text in typist.typed.items():
                lines |= lines_answered(Form.SMALL, line, Decimal(text))
            statement = Statement(form=Form.SMALL, kved="68.20", lines=lines, complete=False)
            expected = assess(statement, editions.model_for(statement.form, statement.section))
            account = await database.account(typist.user.id)
            harmed += not (
                [summary.number for summary in await account.results()] == [1]
                and (await account.result(1)).report.statement.lines == statement.lines
                and f"Клас {expected.borrower_class} " in typist.screen.text
            )
    return harmed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--owners", type=int, default=200)
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--postgres", action="store_true", help="two webhook replicas on PostgreSQL")
    options, began = parser.parse_args(), time.monotonic()

    def run(url=None):
        with TemporaryDirectory() as folder:
            chaos = run_chaos(Path(folder), owners=options.owners, kills=options.kills, postgres_url=url)
            return asyncio.run(asyncio.wait_for(chaos, 1200))

    if options.postgres:
        with running_postgres() as server:
            outcome = run(server.new_database())
    else:
        outcome = run()
    print(json.dumps(outcome | {"seconds": round(time.monotonic() - began)}, indent=2))
    raise SystemExit(1 if outcome["harmed"] else 0)


if __name__ == "__main__":
    main()
