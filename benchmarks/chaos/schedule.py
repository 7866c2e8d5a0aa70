"""Answers are let out in rounds, so that every kill finds some of them being handled."""

import asyncio
from collections import Counter

# Five crashes over one file get it set aside, as documented. No answer is made to meet that many.
_MOST_KILLS_MET = 3


class Schedule:
    def __init__(self, rounds, dice):
        self._dice, self._open = dice, [asyncio.Event() for _ in range(rounds)]
        self._due, self._done = Counter(), Counter()
        self._progress = asyncio.Event()
        # Owner -> the kills that the answer which they await has met.
        self.waiting = {}

    def plan(self, steps):
        """The rounds of an owner's first steps. Any further ones follow at once."""
        rounds = sorted(self._dice.randrange(len(self._open)) for _ in range(steps))
        self._due.update(rounds)
        return rounds

    async def wait_for(self, number):
        await self._open[number].wait()

    def settle(self, rounds):
        self._done.update(rounds)
        self._progress.set()

    async def play(self, number):
        """Returns when it is time for the kill."""
        await self._until(lambda: max(self.waiting.values(), default=0) < _MOST_KILLS_MET)
        self._open[number].set()
        enough = int(self._due[number] * self._dice.uniform(0.1, 0.8))
        await self._until(lambda: self._done[number] >= enough)
        await asyncio.sleep(self._dice.uniform(0, 0.02))

    def note_kill(self):
        for owner in self.waiting:
            self.waiting[owner] += 1
        return len(self.waiting)

    async def _until(self, condition):
        while not condition():
            self._progress.clear()
            await self._progress.wait()
