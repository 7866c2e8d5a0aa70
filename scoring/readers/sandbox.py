"""Reading a file in a child process that can be killed, so that no file can stall or exhaust the bot."""

import asyncio
import json
import math
import os
import sys
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

from scoring.readers import limits
from scoring.readers.formats.text import decode
from scoring.readers.part import Part, Unreadable

_QUICK_BYTES = 128 * 1024
_QUICK_SECONDS = 5
# Real statements take under 90 MB.
_QUICK_MEMORY = 120 * limits.MEGABYTE
# Parsers of strangers' files get no token and no database address.
_INHERITED = ("SYSTEMROOT", "LD_LIBRARY_PATH")
# Each further thread or arena takes tens of megabytes of the address space that is capped.
_ONE_THREAD = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"}


class _Lane(NamedTuple):
    places: asyncio.Semaphore
    seconds: float
    memory: int
    reads_pictures: bool = False


class Sandbox:
    """Three lanes. A file too slow or large for the quick one starts again in the slow one, out of the way.

    One that turns out to hold a picture starts again in the lane that has the recogniser.
    """

    def __init__(
        self,
        quick_workers: int = 3,
        slow_workers: int = 1,
        seconds: float = limits.MAX_SECONDS,
        picture_workers: int = 1,
        picture_seconds: float = limits.MAX_PICTURE_SECONDS,
    ) -> None:
        self._quick = _Lane(asyncio.Semaphore(quick_workers), min(_QUICK_SECONDS, seconds), _QUICK_MEMORY)
        self._slow = _Lane(asyncio.Semaphore(slow_workers), seconds, limits.MAX_MEMORY_BYTES)
        self._pictures = _Lane(
            asyncio.Semaphore(picture_workers), picture_seconds, limits.MAX_PICTURE_MEMORY_BYTES, True
        )

    async def read(
        self, content: bytes, while_looking: Callable[[], AbstractAsyncContextManager[object]] = nullcontext
    ) -> list[Part]:
        """As `detect.read_file`, within bounds of time and memory.

        A picture takes seconds, its wait in the queue included; they are spent inside `while_looking()`.
        """
        if len(content) > limits.MAX_FILE_BYTES:
            raise Unreadable("too_big")
        if _is_small_filing(content):
            # Imported on first use, like every parser: the bot's own process stays small.
            from scoring.readers.formats.filing import read_filing

            return read_filing(decode(content))
        try:
            return await self._read_text(content)
        except Unreadable as refusal:
            if refusal.code not in ("picture", "scan"):
                raise
        async with while_looking():
            return await _read_in_lane(content, self._pictures)

    async def _read_text(self, content: bytes) -> list[Part]:
        try:
            return await _read_in_lane(content, self._quick)
        except Unreadable as refusal:
            # A parser that runs out of memory may blame the file.
            if refusal.code not in ("too_slow", "too_complex", "damaged"):
                raise
        return await _read_in_lane(content, self._slow)


async def _read_in_lane(content: bytes, lane: _Lane) -> list[Part]:
    async with lane.places:
        try:
            return await _read_in_child(content, lane)
        except TimeoutError:
            raise Unreadable("picture_too_slow" if lane.reads_pictures else "too_slow") from None


def _is_small_filing(content: bytes) -> bool:
    """The usual upload takes a millisecond, far less than starting a process."""
    return len(content) <= _QUICK_BYTES and content.startswith(b"<?xml") and b"<DECLAR" in content[:500]


async def _read_in_child(content: bytes, lane: _Lane) -> list[Part]:
    bounds = (lane.memory, math.ceil(lane.seconds), int(lane.reads_pictures))
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    child = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "scoring.readers.worker", *map(str, bounds)),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.DEVNULL,
        env=environment | _ONE_THREAD | {"PYTHONPATH": str(Path(__file__).parents[2])},
    )
    try:
        output, _ = await asyncio.wait_for(child.communicate(content), lane.seconds)
    finally:
        if child.returncode is None:
            with suppress(ProcessLookupError):
                child.kill()
            await child.communicate()
    if child.returncode:
        raise Unreadable("too_complex")
    answer = json.loads(output)
    if "refusal" in answer:
        raise Unreadable(answer["refusal"], **answer["details"])
    return [Part.model_validate(part) for part in answer["parts"]]
