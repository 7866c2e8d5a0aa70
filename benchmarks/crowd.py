"""Where Telegram binds: a crowd opens one link at once, and then more people type than the rate can serve.

The bot runs at SEND_RATE=30, against a stand-in with Telegram's rates and its rule for uploads.
"""

import argparse
import asyncio
import re
import statistics
import time
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist

_LEAST_STEPS = 25
_TYPISTS = 100
_PATIENCE_SECONDS = 120
_BYSTANDER_EVERY = 1


async def _wait_for_reply(user, act):
    """The reply, or None if it did not come in time, and the seconds waited."""
    began = time.perf_counter()
    act()
    try:
        reply = await user.reply(_PATIENCE_SECONDS)
    except TimeoutError:
        reply = None
    return reply, time.perf_counter() - began


async def _share(telegram, user_id):
    owner = Typist(telegram.user(user_id))
    owner.user.press(await owner.finish(), "Поділитися")
    return re.search(r"\?start=([\w-]+)", (await owner.user.reply()).text)[1]


async def _all_at_once(name, telegram, ids, acts):
    """Other owners send /start meanwhile. Returns the replies, and whether the target was met."""
    before, bystanders = telegram.counts.copy(), []
    crowd = asyncio.gather(*(_wait_for_reply(user, act) for user, act in acts.items()))
    while not crowd.done():
        other = telegram.user(next(ids))
        bystanders.append(asyncio.create_task(_wait_for_reply(other, lambda to=other: to.send("/start"))))
        await asyncio.wait([crowd], timeout=_BYSTANDER_EVERY)
    replies, seconds = zip(*crowd.result(), strict=True)
    waits = [waited for _, waited in await asyncio.gather(*bystanders)]
    files, calls = [reply.file for reply in replies if reply and reply.file], telegram.counts - before
    print(
        f"{name}: {len(files)} of {len(acts)} served in {max(seconds):.1f} s, "
        f"with {calls['uploads']} uploads of {max((file.size for file in files), default=0):,} bytes",
        f"{calls[429]} calls got a 429",
        f"{len(waits)} other owners' /start: median {statistics.median(waits):.1f} s, "
        f"longest {max(waits):.1f} s",
        sep="\n  ",
        flush=True,
    )
    return replies, len(files) == len(acts) and len(set(files)) == 1 and not calls[429]


async def open_one_link(telegram, viewers):
    ids = count(1)
    token = await _share(telegram, next(ids))
    users = [telegram.user(next(ids)) for _ in range(viewers)]
    opening = {user: lambda user=user: user.send(f"/start {token}") for user in users}
    cards, passed = await _all_at_once("The link's card", telegram, ids, opening)
    if not passed:
        return False
    pressing = {
        user: lambda user=user, card=card: user.press(card, "PDF")
        for user, card in zip(users, cards, strict=True)
    }
    return (await _all_at_once("Its PDF", telegram, ids, pressing))[1]


async def type_at_once(telegram):
    """Only typed amounts count: a tap edits its own message, and leaves no buttons to remove."""
    typists = [Typist(telegram.user(1 + n), patience=_PATIENCE_SECONDS) for n in range(_TYPISTS)]

    async def reach_amounts(typist):
        while not typist.typed:
            await typist.step()

    async def type_amounts(typist):
        while not typist.at_review:
            await typist.step()

    await asyncio.gather(*map(reach_amounts, typists))
    before, began = telegram.counts.copy(), time.perf_counter()
    await asyncio.gather(*map(type_amounts, typists))
    seconds, calls = time.perf_counter() - began, telegram.counts - before
    steps = sum(len(typist.typed) - 1 for typist in typists)
    print(
        f"{_TYPISTS} owners typed {steps} amounts in {seconds:.1f} s: {steps / seconds:.1f} steps a second",
        f"old buttons removed {calls['editMessageReplyMarkup']} times, {calls[429]} calls got a 429",
        sep="\n  ",
        flush=True,
    )
    return steps / seconds >= _LEAST_STEPS and not calls[429]


async def _with_a_fresh_bot(folder, scene, *arguments):
    folder.mkdir()
    async with Telegram() as telegram, BotProcess(telegram, folder, SEND_RATE=30):
        return await scene(telegram, *arguments)


async def measure(folder, viewers):
    link = await _with_a_fresh_bot(folder / "link", open_one_link, viewers)
    return await _with_a_fresh_bot(folder / "typing", type_at_once) and link


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=500)
    with TemporaryDirectory() as temporary:
        met = asyncio.run(measure(Path(temporary), parser.parse_args().viewers))
    raise SystemExit(0 if met else f"Missed: everyone served, no 429, and {_LEAST_STEPS} steps a second.")
