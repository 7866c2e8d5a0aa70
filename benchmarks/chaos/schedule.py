"""Answers are let out in rounds, so that every kill finds some of them being handled."""

import asyncio
from collections import Counter


class Schedule:
    def __init__(self, rounds, dice):
        self._dice, self._open = dice, [asyncio.Event() for _ in range(rounds)]
        self._due, self._done = Counter(), Counter()
        self._progress = asyncio.Event()
        self.awaiting_replies = 0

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
        self._open[number].set()
        enough = int(self._due[number] * self._dice.uniform(0.1, 0.8))
        while self._done[number] < enough:
            self._progress.clear()
            await self._progress.wait()
        await asyncio.sleep(self._dice.uniform(0, 0.02))
