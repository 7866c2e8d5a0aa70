"""Updates made to be slow, at each place in the conversation, against an ordinary sentence.

An update's hold is the longest that the event loop went without a turn while the update was decoded, parsed
and handled. It is counted in the process's CPU time, so a busy machine does not lengthen it.
"""

import argparse
import asyncio
import gc
import random
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from aiogram import Bot
from aiogram.types import Update

from benchmarks.slow_updates import SENTENCES, as_text, fuzzed, slow_updates
from bot.app import build_dispatcher
from bot.runtime.decoding import decoded
from bot.runtime.terminal import TerminalSession
from bot.runtime.trimming import trimmed
from bot.runtime.updates import Incoming, incoming
from scoring.reg351 import load_editions
from tests.support.owner import open_world
from tests.words.scenes import SCENES, reach

_MOST_TIMES = 20
# The slowest are tried at every place. Then each is timed again, and its best time counts.
_RETIMED, _REPEATS = 12, 3
_NAMED = 5
# An update of more characters than this is slow to decode, wherever its sender is.
_ANYWHERE_ALIKE = 500_000
# A scene, and what is then typed or pressed.
_OTHER_PLACES = {
    "rename": ["result", "#Ще…", "#Перейменувати"],
    "half_a_paste": [
        "idle",
        "\n".join(f"Стаття звіту {1000 + row % 9 * 5} 111 111 111" for row in range(264)),
    ],
}


class Cost(NamedTuple):
    hold: float
    # With the work that was done in threads.
    whole: float


class Bench:
    """Each update meets the same stored state, since nothing is committed."""

    def __init__(self, world):
        self._database, self._dispatcher = world.services.database, build_dispatcher(world.services)
        self._bot = Bot("1:bench", session=TerminalSession())

    async def _handle(self, content):
        if not (update := await decoded(content, incoming)):
            return
        raw = await decoded(update.payload, trimmed) if isinstance(update, Incoming) else update.raw
        parsed = Update.model_validate(raw, context={"bot": self._bot})
        account = await self._database.account(update.user_id)
        await self._dispatcher.feed_update(self._bot, parsed, account=account)
        self._bot.session.output.clear()

    async def cost(self, user_id, update):
        content, holds = update.replace('"USER"', str(user_id)), []
        handling = asyncio.create_task(self._handle(content))
        began = last = time.process_time()
        while not handling.done():
            await asyncio.wait([handling], timeout=0.001)
            holds.append((now := time.process_time()) - last)
            last = now
        await handling
        return Cost(max(holds), last - began)


def _slowest(costs, measure):
    return sorted(costs, key=lambda trial: -getattr(costs[trial], measure))


async def run(folder, fuzz_count, seed):
    async with open_world(folder, load_editions()) as world:
        places = {}
        for user_id, name in enumerate([*SCENES, *_OTHER_PLACES], start=1):
            scene, *texts = _OTHER_PLACES.get(name, [name])
            await reach(owner := world.owner(user_id), scene)
            for text in texts:
                await (owner.press(text[1:]) if text.startswith("#") else owner.send(text))
            places[name] = user_id
        bench, dice = Bench(world), random.Random(seed)
        ordinary = [(user_id, as_text(text)) for user_id in places.values() for text in SENTENCES]
        for each in ordinary:
            await bench.cost(*each)
        # As the service does once it has started.
        gc.collect()
        gc.freeze()
        gc.set_threshold(30_000)
        usual = Cost(*map(median, zip(*[await bench.cost(*each) for each in ordinary], strict=True)))
        made = [*slow_updates(), *(fuzzed(dice) for _ in range(fuzz_count))]
        trials = [(name, dice.choice(list(places)), update) for name, update in made]
        costs = {trial: await bench.cost(places[trial[1]], trial[2]) for trial in trials}
        texts = [trial for trial in _slowest(costs, "hold") if len(trial[2]) < _ANYWHERE_ALIKE]
        for name, _, update in texts[:_RETIMED]:
            costs |= {(name, place, update): await bench.cost(own, update) for place, own in places.items()}
        for measure in Cost._fields * 2:
            for trial in _slowest(costs, measure)[:_RETIMED]:
                again = [await bench.cost(places[trial[1]], trial[2]) for _ in range(_REPEATS)]
                costs[trial] = Cost(*map(min, costs[trial], *again))
    print(f"{len(made)} updates at {len(places)} places")
    for measure, label in zip(Cost._fields, ("Longest hold", "Most CPU in all"), strict=True):
        baseline = getattr(usual, measure)
        print(f"{label}; an ordinary sentence's is {1000 * baseline:.1f} ms")
        for trial in _slowest(costs, measure)[:_NAMED]:
            (name, place, _), seconds = trial, getattr(costs[trial], measure)
            print(f"  {seconds / baseline:5.1f} times, {1000 * seconds:4.0f} ms: {name}, at {place}")
    ratio = max(cost.hold for cost in costs.values()) / usual.hold
    print(f"The longest hold is {ratio:.1f} times a sentence's; the target is at most {_MOST_TIMES}")
    return ratio <= _MOST_TIMES


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fuzzed", type=int, default=500, help="random updates, besides the listed ones")
    parser.add_argument("--seed", type=int, default=351)
    options = parser.parse_args()
    with TemporaryDirectory() as temporary:
        sys.exit(not asyncio.run(run(Path(temporary), options.fuzzed, options.seed)))
