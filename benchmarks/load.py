"""Wizard steps a second, latency and memory, against an echo bot and as the database grows. Linux only."""

import argparse
import asyncio
import random
import re
import shutil
import statistics
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import delete, insert, select

from bot.storage import open_database
from bot.storage.records import now
from bot.storage.tables import inbox, results, users
from tests.storage.release import FINISHED, MIDWAY, RELEASES
from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist

_AT_ONCE = 100
_ECHO_MESSAGES = 16
_FIRST_ID = 10**9


@dataclass
class Subject:
    name: str
    telegram: Telegram
    bot: BotProcess
    user_ids: list[int]
    rates: list[float] = field(default_factory=list)
    cpu_costs: list[float] = field(default_factory=list)
    latencies: list[float] = field(default_factory=list)

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.bot.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / 100

    def peak_megabytes(self):
        status = Path(f"/proc/{self.bot.process.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024

    async def one_round(self):
        steps = len(self.latencies)
        began, cpu = time.perf_counter(), self.cpu_seconds()
        talk = self._echo if self.name == "echo" else self._wizard
        await asyncio.gather(*(talk(self.telegram.user(self.user_ids.pop())) for _ in range(_AT_ONCE)))
        steps = len(self.latencies) - steps
        self.rates.append(steps / (time.perf_counter() - began))
        self.cpu_costs.append((self.cpu_seconds() - cpu) / steps)

    async def _echo(self, user):
        for _ in range(_ECHO_MESSAGES):
            began = time.perf_counter()
            user.send("1250,5")
            await user.reply()
            self.latencies.append(time.perf_counter() - began)

    async def _wizard(self, user):
        typist = Typist(user)
        while not typist.at_review:
            began = time.perf_counter()
            await typist.step()
            self.latencies.append(time.perf_counter() - began)


async def _fill(file, stored):
    """Copies of the release fixture's users: each with a draft, and every tenth with a result too."""
    shutil.copyfile(max(RELEASES.glob("*.db")), file)
    async with open_database(f"sqlite:///{file}") as database:
        # The stand-in numbers its updates from 1 again, and they would pass for repeats.
        await database.engine.execute(delete(inbox))
        (result,) = await database.engine.rows(select(results).filter_by(user_id=FINISHED))
        (user,) = await database.engine.rows(select(users).filter_by(id=MIDWAY))
        user = dict(user) | {"seen_at": now()}
        for start in range(_FIRST_ID, _FIRST_ID + stored, 1000):
            ids = range(start, start + 1000)
            counts = [
                {"id": i, "last_number": int(i % 10 == 0), "result_count": int(i % 10 == 0)} for i in ids
            ]
            async with database.engine.transaction() as connection:
                await connection.execute(insert(users), [user | each for each in counts])
                await connection.execute(insert(results), [dict(result) | {"user_id": i} for i in ids[::10]])


async def measure(folder, rounds, most):
    subjects = []
    async with AsyncExitStack() as stack:
        for name, stored in (("echo", 0), ("empty", 0), (f"{most:,} users", most)):
            telegram = await stack.enter_async_context(Telegram(rate_limits=False))
            (home := folder / str(len(subjects))).mkdir()
            command = ("-m", "benchmarks.echo_bot" if name == "echo" else "bot")
            await _fill(home / "bot.sqlite3", stored)
            bot = await stack.enter_async_context(
                BotProcess(telegram, home, command=command, PUBLIC_URL="http://127.0.0.1")
            )
            ids = range(_FIRST_ID, _FIRST_ID + (stored or 100_000))
            subjects.append(
                Subject(name, telegram, bot, random.Random(351).sample(ids, (rounds + 1) * _AT_ONCE))
            )
            if name != "echo":
                # So that the memory includes what scoring and drawing a card load.
                await Typist(telegram.user(1)).finish()
        for subject in subjects:
            await subject.one_round()
            subject.rates, subject.cpu_costs, subject.latencies = [], [], []
        # Taking turns spreads the machine's moods evenly.
        for _ in range(rounds):
            for subject in subjects:
                await subject.one_round()
        _print(subjects)


def _ratio(first, second):
    return statistics.median(a / b for a, b in zip(first.rates, second.rates, strict=True))


def _print(subjects):
    echo, empty = subjects[:2]

    print("| Bot | Steps/s | Of echo | Time, of empty | CPU ms/step | p50 ms | p99 ms | Peak MB | Of echo |")
    print("|---" * 9 + "|")
    for each in subjects:
        cuts = statistics.quantiles(each.latencies, n=100)
        print(
            f"| {each.name} | {statistics.median(each.rates):.0f} | {_ratio(each, echo):.2f} "
            f"| {_ratio(empty, each):.2f} | {statistics.median(each.cpu_costs) * 1000:.2f} "
            f"| {cuts[49] * 1000:.0f} | {cuts[98] * 1000:.0f} "
            f"| {each.peak_megabytes():.0f} | {each.peak_megabytes() / echo.peak_megabytes():.2f} |"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--users", type=int, default=1_000_000, help="stored in the large database")
    options = parser.parse_args()
    with TemporaryDirectory() as temporary:
        asyncio.run(asyncio.wait_for(measure(Path(temporary), options.rounds, options.users), 1800))
