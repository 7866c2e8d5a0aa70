"""A few places, given to those who wait in the order that their messages were sent."""

import asyncio
from datetime import datetime
from heapq import heappop, heappush
from itertools import count


class Queue:
    """Unlike a semaphore's, its order lets an album's next page, or a second try, keep its sender's turn."""

    def __init__(self, places: int) -> None:
        self._free = places
        self._waiting: list[tuple[datetime, int, asyncio.Future[None]]] = []
        self._arrivals = count()

    def enter_if_free(self) -> bool:
        entered = self._free > 0
        self._free -= entered
        return entered

    async def enter(self, sent_at: datetime) -> None:
        if self.enter_if_free():
            return
        called = asyncio.get_running_loop().create_future()
        heappush(self._waiting, (sent_at, next(self._arrivals), called))
        try:
            await called
        except asyncio.CancelledError:
            if not called.cancelled():
                self.leave()
            raise

    def leave(self) -> None:
        while self._waiting:
            if not (called := heappop(self._waiting)[2]).cancelled():
                called.set_result(None)
                return
        self._free += 1
