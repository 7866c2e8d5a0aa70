"""A few values held in memory for a short time, for a crowd that asks for the same thing."""

import asyncio
from collections.abc import Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class BriefCache(Generic[Value]):
    """A value goes when its time is up, whether or not anyone asks again: it may be of someone's figures."""

    def __init__(self, size: int, seconds: float) -> None:
        self._size, self._seconds = size, seconds
        self._entries: dict[Hashable, tuple[Value, asyncio.TimerHandle]] = {}

    def get(self, key: Hashable) -> Value | None:
        return self._entries[key][0] if key in self._entries else None

    def put(self, key: Hashable, value: Value) -> None:
        self.drop(key)
        self._entries[key] = value, asyncio.get_running_loop().call_later(self._seconds, self.drop, key)
        if len(self._entries) > self._size:
            self.drop(next(iter(self._entries)))

    def drop(self, key: Hashable) -> None:
        if entry := self._entries.pop(key, None):
            entry[1].cancel()

    def clear(self) -> None:
        for key in list(self._entries):
            self.drop(key)
