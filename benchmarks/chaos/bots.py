"""The real bot as a process that starts at once: it is forked from one that has done only the imports."""

import asyncio
import multiprocessing
import os
import sys
from itertools import count

from tests.support.process import BotProcess
from tests.support.telegram import free_port

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([__name__, "bot.cli.main", "bot.runtime.service"])
_STARTS = count(1)


def _run(folder, environment, log):
    from bot.cli.main import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), 2)
    sys.argv = ["kredytomir"]
    main()


class ForkedBot:
    def __init__(self, telegram, folder, **settings):
        self._folder, self._process = folder, None
        self.environment = BotProcess(telegram, folder, **settings).environment

    async def start(self):
        log = self._folder / f"start-{next(_STARTS)}.log"
        log.touch()
        self._process = _FORKS.Process(target=_run, args=(self._folder, self.environment, log))
        await asyncio.to_thread(self._process.start)
        async with asyncio.timeout(180):
            while '"started"' not in log.read_text():
                assert self._process.is_alive(), log.read_text()
                await asyncio.sleep(0.02)

    async def kill(self):
        if process := self._process:
            process.kill()
            await asyncio.to_thread(process.join)
            self._process = None


def bots_for(telegram, folder, postgres_url):
    """One polling bot on SQLite, or two webhook replicas on PostgreSQL."""
    if not postgres_url:
        return [ForkedBot(telegram, folder)]
    ports = [free_port(), free_port()]
    telegram.replicas = [f"http://127.0.0.1:{port}/webhook" for port in ports]
    shared = {
        "DATABASE_URL": postgres_url,
        "WEBHOOK_SECRET": "chaos",
        "PUBLIC_URL": f"http://127.0.0.1:{ports[1]}",
    }
    return [ForkedBot(telegram, folder, WEB_PORT=port, **shared) for port in ports]
