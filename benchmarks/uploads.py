"""Memory, and other owners' latency, while a crowd sends large files and scans at once. Linux only."""

import argparse
import asyncio
import io
import random
import statistics
import threading
import time
import zipfile
from collections import Counter
from contextlib import suppress
from itertools import count, cycle, islice
from pathlib import Path
from resource import getpagesize
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pypdfium2
from PIL import Image

from bot.i18n import translator
from scoring.readers.limits import MEGABYTE
from scoring.statement import Form
from tests.readers.samples import FIXTURES, figures, filing
from tests.support.blanks import draw, invent_firm
from tests.support.camera import photograph, saved
from tests.support.files_server import FilesTelegram
from tests.support.process import BotProcess
from tests.support.typist import Typist

_LIMIT_MEGABYTES = 1.5e9 / MEGABYTE
_LARGE = 19 * MEGABYTE
_TYPISTS = 8
# A typed answer takes two of a chat's one message a second.
_THINKING_SECONDS = 2.1
_IDLE_SECONDS = 15
_SMALL_FILE_EVERY = 4
_SAMPLE_SECONDS = 0.005


class Upload(NamedTuple):
    name: str
    share: int
    content: bytes
    # What a fitting answer holds.
    expected: str
    is_photo: bool = False
    mime_type: str | None = None


def _assets(amount):
    """The figure as the bot writes it among what it has read."""
    return translator("uk").amount(amount).replace("\xa0", " ")


def _with_attachment(pdf, dice):
    """Brought up to 19 MB, as a report is by its illustrations."""
    document = pypdfium2.PdfDocument(pdf)
    document.new_attachment("annex").set_data(dice.randbytes(_LARGE - len(pdf)))
    document.save(file := io.BytesIO())
    return file.getvalue()


def _enlarged(picture, size, grain):
    pixels = np.asarray(picture.convert("RGB").resize(size), np.int16)
    noise = np.random.default_rng(1).integers(-grain, grain + 1, pixels.shape, np.int16)
    return (pixels + noise).clip(0, 255).astype(np.uint8)


def make_uploads():
    """Forty shares in all."""
    dice, firm = random.Random(351), invent_firm(Form.MICRO, 1)
    (page,) = draw(firm)
    photo = photograph(page, 1, turn=2)
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as members:
        members.writestr("filing.xml", filing(Form.SMALL))
        members.writestr("annex.rar", b"Rar!" + dice.randbytes(_LARGE))
    sheet, pictured = Image.fromarray(page), _assets(firm.lines[1300])
    scan = saved(_enlarged(sheet, (4960, 7016), 12), "PDF", resolution=600, quality=98)
    large_photo = saved(_enlarged(Image.open(io.BytesIO(photo)), (6000, 8000), 4), "JPEG", quality=95)
    webp = saved(_enlarged(sheet, (5950, 8400), 0), "WEBP", method=0, quality=100)
    report = _with_attachment((FIXTURES / "full.pdf").read_bytes(), dice)
    return [
        Upload("text PDF", 16, report, _assets(figures(Form.FULL)[1300])),
        Upload("ZIP with a filing", 8, archive.getvalue(), _assets(figures(Form.SMALL)[1300])),
        Upload("RAR", 10, b"Rar!" + dice.randbytes(_LARGE), "лише ZIP"),
        Upload("scanned PDF", 2, scan, pictured),
        Upload("48-megapixel JPEG", 1, large_photo, pictured, mime_type="image/jpeg"),
        Upload("Telegram photo", 2, photo, pictured, is_photo=True),
        Upload("50-megapixel WebP", 1, webp, pictured, mime_type="image/webp"),
    ]


class Memory(threading.Thread):
    """Sums resident memory (RSS), so a page that processes share counts once for each."""

    def __init__(self, pid):
        super().__init__(daemon=True)
        self._bot, self.stopped = Path(f"/proc/{pid}"), threading.Event()
        self.peak = self.own_peak = self.samples = 0

    def sample(self):
        command = (self._bot / "cmdline").read_bytes()
        total = own = self._resident(self._bot)
        for pid in (self._bot / "task" / self._bot.name / "children").read_text().split():
            # Until it has started its own program, a child shows its parent's pages.
            with suppress(OSError):
                if (child := Path(f"/proc/{pid}")).joinpath("cmdline").read_bytes() != command:
                    total += self._resident(child)
        self.peak, self.own_peak = max(self.peak, total), max(self.own_peak, own)
        self.samples += 1
        return total

    def run(self):
        while not self.stopped.wait(_SAMPLE_SECONDS):
            self.sample()

    @staticmethod
    def _resident(process):
        return int((process / "statm").read_text().split()[1]) * getpagesize() / MEGABYTE


async def _send(telegram, user, upload):
    """The outcome, and the seconds to the first word and to the answer."""
    began = time.perf_counter()
    send = telegram.send_photo if upload.is_photo else telegram.send_file
    send(user, upload.content, mime_type=upload.mime_type)
    reply = await user.reply(900)
    first_word = time.perf_counter() - began
    while reply.text.startswith("⏳"):
        reply = await user.reply(900)
    outcome = "fitting" if upload.expected in reply.text else f"{upload.name}: {reply.text[:70]}"
    return outcome, first_word, time.perf_counter() - began


async def _type(telegram, ids, latencies, delay):
    await asyncio.sleep(delay)
    while True:
        typist = Typist(telegram.user(next(ids)))
        while not typist.at_review:
            began = time.perf_counter()
            await typist.step()
            latencies.append(time.perf_counter() - began)
            await asyncio.sleep(_THINKING_SECONDS)


async def _send_small(telegram, ids, answers):
    workbook = (FIXTURES / "micro.xlsx").read_bytes()
    small = Upload("small XLSX", 0, workbook, _assets(figures(Form.MICRO)[1300]))
    while True:
        answers.append(await _send(telegram, telegram.user(next(ids)), small))
        await asyncio.sleep(_SMALL_FILE_EVERY)


async def _load_everything(telegram):
    """A bot that has drawn a card and guessed an activity from words holds all that it ever loads."""
    await Typist(telegram.user(1)).finish()
    typist = Typist(telegram.user(2))
    await typist.step()
    await typist.step()
    typist.user.send("продаю хліб")
    await typist.read()


def _p99(seconds):
    return statistics.quantiles(seconds, n=100, method="inclusive")[98]


async def measure(folder, uploads, senders):
    """Prints the figures, and returns whether they are within the documented ones."""
    mix = [upload for upload in uploads for _ in range(upload.share)]
    random.Random(351).shuffle(mix)
    ids, steps, small = count(100), [], []
    async with FilesTelegram() as telegram, BotProcess(telegram, folder, SEND_RATE=30) as bot:
        await _load_everything(telegram)
        async with asyncio.TaskGroup() as group:
            bystanders = [group.create_task(_send_small(telegram, ids, small))] + [
                group.create_task(_type(telegram, ids, steps, place * _THINKING_SECONDS / _TYPISTS))
                for place in range(_TYPISTS)
            ]
            await asyncio.sleep(_IDLE_SECONDS)
            idle_steps, idle_small, memory = len(steps), len(small), Memory(bot.process.pid)
            memory.sample()
            idle_memory, began = memory.own_peak, time.perf_counter()
            memory.start()
            crowd = await asyncio.gather(
                *(_send(telegram, telegram.user(next(ids)), each) for each in islice(cycle(mix), senders))
            )
            seconds = time.perf_counter() - began
            memory.stopped.set()
            memory.join()
            for task in bystanders:
                task.cancel()
    _, first_words, answers = zip(*crowd, strict=True)
    outcomes = Counter(outcome for outcome, _, _ in crowd)
    busy, idle = steps[idle_steps:], steps[:idle_steps]
    small_busy, small_idle = ([each[2] for each in part] for part in (small[idle_small:], small[:idle_small]))
    print(
        f"{senders} senders, {seconds:.0f} s: {dict(outcomes)}, {telegram.counts[429]} calls got a 429",
        f"peak RSS with children {memory.peak:.0f} MB, sampled every {seconds / memory.samples:.3f} s",
        f"the bot alone {memory.own_peak:.0f} MB, {memory.own_peak / idle_memory:.2f} of idle",
        f"{len(busy)} wizard steps: p50 {statistics.median(busy):.3f} s, p99 {_p99(busy):.3f} s, "
        f"{_p99(busy) / _p99(idle):.1f} of idle",
        f"{len(small_busy)} small files: median {statistics.median(small_busy):.1f} s, "
        f"longest {max(small_busy):.1f} s, idle {statistics.median(small_idle):.1f} s",
        f"first word within {max(first_words):.0f} s, median answer {statistics.median(answers):.0f} s",
        sep="\n  ",
        flush=True,
    )
    all_fit = all(outcome == "fitting" for outcome, _, _ in crowd + small)
    return all_fit and memory.peak < _LIMIT_MEGABYTES and _p99(busy) < 1


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("senders", type=int, nargs="*", default=[40, 400])
    crowds, uploads, passed = parser.parse_args().senders, make_uploads(), []
    for each in uploads:
        print(f"{each.share} × {each.name}, {len(each.content) / MEGABYTE:.1f} MB")
    for senders in crowds:
        with TemporaryDirectory() as temporary:
            passed.append(asyncio.run(measure(Path(temporary), uploads, senders)))
    raise SystemExit(not all(passed))
