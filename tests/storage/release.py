"""`python -m tests.storage.release` writes this release's database fixture by talking to the real bot."""

import asyncio
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.storage import open_database
from scoring.statement import Form
from tests.readers.samples import CODE, filing
from tests.support.dumps import publish
from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist, has_button

RELEASES = Path(__file__).with_name("releases")
FINISHED, MIDWAY, SOLE, BORROWER, BY_CODE, WRITER = 1001, 2002, 3003, 4004, 5005, 6006
# A sole proprietor's way to a loan check's answer; None presses the first button.
SOLE_STEPS = ("47.71", "150000", "105000", "0", "29000", None, None, None, None, None, "100000", None)


async def check_loans(telegram):
    person, firm = Typist(telegram.user(SOLE)), Typist(telegram.user(BORROWER))
    await person.step()
    person.user.press(person.screen, "ФОП")
    await person.read()
    for text in SOLE_STEPS:
        person.user.send(text) if text else person.user.press(person.screen)
        await person.read()
    await firm.finish()
    while not has_button(firm.screen, "Держпрограми"):
        await firm.step()


async def look_up(telegram, url):
    """A result from open data, and a second look-up that waits to be confirmed."""
    async with open_database(url) as database:
        await publish(database, *(filing(Form.SMALL, year=year).encode() for year in (2024, 2025)))
    owner = Typist(telegram.user(BY_CODE))
    for finish in (True, False):
        owner.user.send(CODE)
        await owner.read()
        if finish:
            await owner.finish()


async def write(folder, file):
    async with Telegram(rate_limits=False) as telegram, BotProcess(telegram, folder) as bot:
        finished, midway = Typist(telegram.user(FINISHED)), Typist(telegram.user(MIDWAY))
        finished.user.press(await finished.finish(), "Поділитися")
        await finished.read()
        while len(midway.typed) < 5:
            await midway.step()
        await check_loans(telegram)
        writer = telegram.user(WRITER)
        writer.send("я ФОП, кав'ярня, 200 тис на місяць, хочу 300 тис на 2 роки")
        await writer.reply()
        await look_up(telegram, bot.settings["DATABASE_URL"])
        bot.process.terminate()
        await bot.wait()
    # Not a backup, which would leave the imported filings out.
    with closing(sqlite3.connect(folder / "bot.sqlite3")) as connection:
        connection.execute("VACUUM INTO ?", [str(file)])


if __name__ == "__main__":
    RELEASES.mkdir(exist_ok=True)
    with TemporaryDirectory() as temporary:
        asyncio.run(write(Path(temporary), RELEASES / f"{version('kredytomir')}.db"))
