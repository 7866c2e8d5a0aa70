"""`python -m tests.storage.release` writes this release's database fixture by talking to the real bot."""

import asyncio
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.storage.backup import back_up
from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist

RELEASES = Path(__file__).with_name("releases")
FINISHED, MIDWAY = 1001, 2002


async def write(folder, file):
    async with Telegram(rate_limits=False) as telegram, BotProcess(telegram, folder) as bot:
        finished, midway = Typist(telegram.user(FINISHED)), Typist(telegram.user(MIDWAY))
        finished.user.press(await finished.finish(), "Поділитися")
        await finished.read()
        while len(midway.typed) < 5:
            await midway.step()
        bot.process.terminate()
        await bot.wait()
    await back_up(bot.settings["DATABASE_URL"], file)


if __name__ == "__main__":
    RELEASES.mkdir(exist_ok=True)
    with TemporaryDirectory() as temporary:
        asyncio.run(write(Path(temporary), RELEASES / f"{version('kredytomir')}.db"))
