"""Reading a file in a child process that can be killed, so that no file can stall or exhaust the bot."""

import asyncio
import json
import math
import os
import sys
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, closing, nullcontext, suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from scoring.readers import limits
from scoring.readers.formats.text import decode
from scoring.readers.part import Part, Reading, Unreadable
from scoring.statement.declaration import Declaration

_QUICK_BYTES = 128 * 1024
_QUICK_SECONDS = 5
_PIPE_BYTES = 256 * 1024
# Real statements take under 90 MB.
_QUICK_MEMORY = 120 * limits.MEGABYTE
# Parsers of strangers' files get no token and no database address.
_INHERITED = ("SYSTEMROOT", "LD_LIBRARY_PATH")
# Each further thread or arena takes tens of megabytes of the address space that is capped.
_ONE_THREAD = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"}


class Lane(Enum):
    QUICK = auto()
    SLOW = auto()
    PICTURES = auto()


class _Bounds(NamedTuple):
    # Taken in this order.
    places: tuple[asyncio.Semaphore, ...]
    seconds: float
    memory: int
    reads_pictures: bool = False


class Sandbox:
    """Three lanes. A file too slow or large for the quick one starts again in the slow one, out of the way.

    One that turns out to hold a picture starts again in the lane that has the recogniser. Those two lanes
    take turns, so that their memory does not add up.
    """

    def __init__(
        self,
        quick_workers: int = 2,
        slow_workers: int = 1,
        seconds: float = limits.MAX_SECONDS,
        picture_workers: int = 1,
        picture_seconds: float = limits.MAX_PICTURE_SECONDS,
    ) -> None:
        places = asyncio.Semaphore
        heavy = places(max(slow_workers, picture_workers))
        # Large files leave one of the quick lane's places to small ones.
        self._large = places(max(quick_workers - 1, 1))
        self._bounds = {
            Lane.QUICK: _Bounds((places(quick_workers),), min(_QUICK_SECONDS, seconds), _QUICK_MEMORY),
            Lane.SLOW: _Bounds((places(slow_workers), heavy), seconds, limits.MAX_MEMORY_BYTES),
            Lane.PICTURES: _Bounds(
                (places(picture_workers), heavy), picture_seconds, limits.MAX_PICTURE_MEMORY_BYTES, True
            ),
        }

    async def read(
        self,
        content: bytes,
        while_looking: Callable[[], AbstractAsyncContextManager[object]] = nullcontext,
        lane: Lane = Lane.QUICK,
        before_moving: Callable[[Lane], object] = lambda _: None,
    ) -> Reading:
        """As `detect.read_file`, within bounds of time and memory.

        A picture takes seconds, its wait in the queue included; they are spent inside `while_looking()`.
        `before_moving` is told each further lane that the file needs. It may raise, and its caller come back
        later to begin with that `lane`.
        """
        if len(content) > limits.MAX_FILE_BYTES:
            raise Unreadable("too_big")
        if _is_small_filing(content):
            # Imported on first use, like every parser: the bot's own process stays small.
            from scoring.readers.declaration.filed import read_xml

            return read_xml(decode(content))
        while lane is not Lane.PICTURES:
            try:
                return await self._read_in_lane(content, lane)
            except Unreadable as refusal:
                if refusal.code in ("picture", "scan"):
                    lane = Lane.PICTURES
                # A parser that runs out of memory may blame the file.
                elif lane is Lane.QUICK and refusal.code in ("too_slow", "too_complex", "damaged"):
                    lane = Lane.SLOW
                else:
                    raise
            before_moving(lane)
        async with while_looking():
            return await self._read_in_lane(content, lane)

    async def _read_in_lane(self, content: bytes, lane: Lane) -> Reading:
        bounds = self._bounds[lane]
        async with AsyncExitStack() as taken:
            if lane is Lane.QUICK and len(content) > limits.SMALL_FILE_BYTES:
                await taken.enter_async_context(self._large)
            for place in bounds.places:
                await taken.enter_async_context(place)
            with suppress(TimeoutError):
                return await _read_in_child(content, bounds)
        raise Unreadable("picture_too_slow" if bounds.reads_pictures else "too_slow")


def _is_small_filing(content: bytes) -> bool:
    """The usual upload takes a millisecond, far less than starting a process."""
    return len(content) <= _QUICK_BYTES and content.startswith(b"<?xml") and b"<DECLAR" in content[:500]


async def _read_in_child(content: bytes, bounds: _Bounds) -> Reading:
    arguments = (bounds.memory, math.ceil(bounds.seconds), int(bounds.reads_pictures))
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    child = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "scoring.readers.worker", *map(str, arguments)),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.DEVNULL,
        env=environment | _ONE_THREAD | {"PYTHONPATH": str(Path(__file__).parents[2])},
    )
    try:
        async with asyncio.timeout(bounds.seconds):
            await _feed(child, content)
            output, _ = await child.communicate()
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
    if "declaration" in answer:
        return Declaration.model_validate(answer["declaration"])
    return [Part.model_validate(part) for part in answer["parts"]]


async def _feed(child: asyncio.subprocess.Process, content: bytes) -> None:
    """In pieces, since the pipe's buffer would hold a second copy of what it is given."""
    assert child.stdin
    # A child that dies early is judged by its exit code.
    with closing(child.stdin), suppress(ConnectionError):
        for start in range(0, len(content), _PIPE_BYTES):
            child.stdin.write(content[start : start + _PIPE_BYTES])
            await child.stdin.drain()
