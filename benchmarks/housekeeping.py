"""How long a step's storage takes while a million users are purged, counted, backed up or erased from."""

import argparse
import asyncio
import sqlite3
import statistics
import sys
import time
from contextlib import closing
from datetime import timedelta
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import text

from bot.storage import open_database
from bot.storage.inbox import Incoming
from bot.storage.records import now

_update_ids = count(1)
# A second process that writes for a tenth of a second at a time, as an import does.
_WRITER = """
import sqlite3, sys, time
file = sqlite3.connect(sys.argv[1], timeout=60)
for _ in range(40):
    file.execute("BEGIN IMMEDIATE")
    file.execute("UPDATE users SET last_number = last_number + 1 WHERE id BETWEEN 1000 AND 1500")
    time.sleep(0.1)
    file.commit()
    time.sleep(0.1)
"""


def fill(file, users):
    """Each has a draft of 600 bytes, and one in twenty has abandoned it."""
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute(
            "WITH RECURSIVE n(id) AS (SELECT 1000 UNION ALL SELECT id + 1 FROM n LIMIT ?) "
            "INSERT INTO users "
            "(id, dialogue, step, last_number, link_seed, result_count, link_count, seen_at) "
            "SELECT id, hex(zeroblob(300)), 'amount', 0, '', 0, 0, IIF(id % 20, ?, 0) FROM n",
            (users, time.time() - 7200),
        )


async def step(database):
    """The three trips that a wizard step makes."""
    began, update_id = time.perf_counter(), next(_update_ids)
    await database.inbox.add([Incoming(update_id, 1, "{}")])
    await database.commit((await database.inbox.next_turn(1)).account, update_id)
    return time.perf_counter() - began


async def measure(file, users):
    async def keep_house():
        await database.purge()
        await database.steps_left(now() - timedelta(hours=1))

    async def erase_beside(*command):
        other = await asyncio.create_subprocess_exec(
            sys.executable, *command, env={"DATABASE_URL": url}, stdout=asyncio.subprocess.DEVNULL
        )
        while other.returncode is None:
            (account := await database.account(2)).erase()
            await database.commit(account)
            await asyncio.sleep(1)
        assert other.returncode == 0

    url, idle = f"sqlite:///{file}", None
    async with open_database(url) as database:
        fill(file, users)
        await database.engine.execute(text("PRAGMA wal_checkpoint(TRUNCATE)"))
        print("Meanwhile                     Seconds  p50, ms  p99, ms  Worst, ms  p99, of idle")
        for name, job in {
            "nothing": lambda: asyncio.sleep(5),
            "housekeeping, 5% to purge": keep_house,
            "housekeeping, none to purge": keep_house,
            "/delete and a backup": lambda: erase_beside("-m", "bot", "backup", f"{file}.backup"),
            "/delete and another writer": lambda: erase_beside("-c", _WRITER, file),
        }.items():
            began, running, times = time.perf_counter(), asyncio.create_task(job()), []
            while not running.done():
                times.append(1000 * await step(database))
                await asyncio.sleep(0.01)
            await running
            p99 = sorted(times)[len(times) * 99 // 100]
            idle = idle or p99
            print(
                f"{name:29} {time.perf_counter() - began:7.1f} {statistics.median(times):8.1f} "
                f"{p99:8.1f} {max(times):10.1f} {p99 / idle:13.1f}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=1_000_000)
    with TemporaryDirectory() as folder:
        asyncio.run(measure(Path(folder, "bot.sqlite3"), parser.parse_args().users))
