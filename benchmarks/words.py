"""Understanding a text against an amount's step, and what the very first text costs anyone."""

import asyncio
import sys
import time
import tomllib
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist

_MOST_TIMES = 20
_PHRASES = Path(__file__).parents[1] / "tests/words/phrases/unseen.toml"


class Owners:
    def __init__(self, telegram):
        self._telegram, self._ids, self._typist = telegram, count(1), None

    async def amount_step(self):
        while not (self._typist and self._typist.screen and "рядок" in self._typist.screen.text):
            if not self._typist or self._typist.at_review:
                self._typist = Typist(self._telegram.user(next(self._ids)))
            await self._typist.step()
        began = time.perf_counter()
        await self._typist.step()
        return time.perf_counter() - began

    async def text_step(self, text):
        """From a new owner, for whom every way of reading it is tried."""
        user, began = self._telegram.user(next(self._ids)), time.perf_counter()
        user.send(text)
        await user.reply()
        return time.perf_counter() - began


def _said(seconds):
    return f"median {1000 * median(seconds):.1f} ms, at most {1000 * max(seconds):.0f} ms"


async def measure(folder):
    phrases = [text for scene in tomllib.loads(_PHRASES.read_text("utf-8")).values() for text in scene]
    async with Telegram(rate_limits=False) as telegram, BotProcess(telegram, folder):
        owners = Owners(telegram)
        for _ in range(30):
            await owners.amount_step()
        first, meanwhile = await asyncio.gather(owners.text_step(phrases[0]), owners.amount_step())
        print(f"The very first text: {1000 * first:.0f} ms; an amount meanwhile: {1000 * meanwhile:.0f} ms")
        # Taking turns spreads the machine's moods evenly.
        steps = [(await owners.amount_step(), await owners.text_step(text)) for text in phrases]
    amounts, texts = zip(*steps, strict=True)
    print(f"An amount: {_said(amounts)}\nA text: {_said(texts)}")
    ratio = median(texts) / median(amounts)
    print(f"Ratio at the median: {ratio:.1f}; the target is under {_MOST_TIMES}")
    return ratio < _MOST_TIMES


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        sys.exit(not asyncio.run(measure(Path(temporary))))
