"""Group commit: calls that arrive while the database is busy share its next trip."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Generic, TypeVar

from bot.storage.engine import Unavailable

Item = TypeVar("Item")
Answer = TypeVar("Answer")
# Keeps a statement's parameters well under both engines' limits.
_LARGEST = 200


class Batcher(Generic[Item, Answer]):
    def __init__(self, run: Callable[[list[Item]], Awaitable[Sequence[Answer]]]) -> None:
        self._run = run
        self._waiting: list[tuple[Item, asyncio.Future[Answer]]] = []
        self._task: asyncio.Task[None] | None = None

    async def __call__(self, item: Item) -> Answer:
        future: asyncio.Future[Answer] = asyncio.get_running_loop().create_future()
        self._waiting.append((item, future))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())
        return await future

    async def finish(self) -> None:
        if self._task:
            await self._task

    async def _drain(self) -> None:
        while batch := self._waiting[:_LARGEST]:
            del self._waiting[:_LARGEST]
            await self._settle(batch)

    async def _settle(self, batch: list[tuple[Item, asyncio.Future[Answer]]]) -> None:
        try:
            answers = await self._run([item for item, _ in batch])
        except Exception as error:
            for entry in batch:
                if len(batch) > 1 and not isinstance(error, Unavailable):
                    # One bad item must not fail its neighbours.
                    await self._settle([entry])
                elif not entry[1].done():
                    entry[1].set_exception(error)
            return
        for (_, future), answer in zip(batch, answers, strict=True):
            if not future.done():
                future.set_result(answer)
