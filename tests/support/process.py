"""The real bot as a child process, pointed at the stand-in."""

import asyncio
import os
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[2]


class BotProcess:
    def __init__(self, telegram, folder, *, command=("-m", "bot"), **settings):
        self.folder, self._command = folder, command
        self.settings = {
            "BOT_TOKEN": telegram.token,
            "DATABASE_URL": f"sqlite:///{folder / 'bot.sqlite3'}",
            "SEND_RATE": 0,
            "WEB_PORT": 0,
            "METRICS_PORT": 0,
            **settings,
            "TELEGRAM_API_URL": telegram.url,
        }
        self.log = []

    @property
    def environment(self):
        inherited = {name: os.environ[name] for name in ("PATH", "HOME", "TMPDIR") if name in os.environ}
        settings = {name: str(value) for name, value in self.settings.items()}
        return inherited | settings | {"PYTHONPATH": str(_ROOT), "PYTHONUTF8": "1"}

    async def spawn(self):
        self.process = await asyncio.create_subprocess_exec(
            sys.executable,
            *self._command,
            cwd=self.folder,
            env=self.environment,
            stdin=asyncio.subprocess.DEVNULL,
            stderr=asyncio.subprocess.PIPE,
        )
        self._settled = asyncio.Event()
        self._reader = asyncio.create_task(self._read_log())

    async def start(self):
        await self.spawn()
        try:
            await asyncio.wait_for(self._settled.wait(), 180)
            assert not self._reader.done(), "".join(self.log)
        except BaseException:
            await self.kill()
            raise
        return self

    async def _read_log(self):
        async for line in self.process.stderr:
            self.log.append(line.decode())
            if b'"started"' in line:
                self._settled.set()
        self._settled.set()

    async def wait(self):
        await self._reader
        return await self.process.wait()

    async def kill(self):
        if self.process.returncode is None:
            self.process.kill()
        await self.wait()

    __aenter__ = start

    async def __aexit__(self, *_):
        await self.kill()
