"""Reading a file in a child process that can be killed, so that no file can stall or exhaust the bot."""

import asyncio
import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from scoring.readers.formats.text import decode
from scoring.readers.limits import MAX_FILE_BYTES, MAX_MEMORY_BYTES, MAX_SECONDS, MEGABYTE
from scoring.readers.part import Part, Unreadable

_QUICK_BYTES = 128 * 1024
_QUICK_SECONDS = 5
# Real statements take under 90 MB. Both lanes at their limits, with the bot, stay under 1 GB.
_QUICK_MEMORY = 120 * MEGABYTE
# Parsers of strangers' files get no token and no database address.
_INHERITED = ("SYSTEMROOT", "LD_LIBRARY_PATH")


class Sandbox:
    """Two lanes. A file too slow or large for the quick one starts again in the other, out of the way."""

    def __init__(self, quick_workers: int = 3, slow_workers: int = 1, seconds: float = MAX_SECONDS) -> None:
        self._lanes = (
            (asyncio.Semaphore(quick_workers), min(_QUICK_SECONDS, seconds), _QUICK_MEMORY),
            (asyncio.Semaphore(slow_workers), seconds, MAX_MEMORY_BYTES),
        )

    async def read(self, content: bytes) -> list[Part]:
        """As `detect.read_file`, within bounds of time and memory."""
        if len(content) > MAX_FILE_BYTES:
            raise Unreadable("too_big")
        if _is_small_filing(content):
            # Imported on first use, like every parser: the bot's own process stays small.
            from scoring.readers.formats.filing import read_filing

            return read_filing(decode(content))
        quick, slow = self._lanes
        try:
            return await _read_in_lane(content, *quick)
        except Unreadable as refusal:
            # A parser that runs out of memory may blame the file.
            if refusal.code not in ("too_slow", "too_complex", "damaged"):
                raise
        return await _read_in_lane(content, *slow)


async def _read_in_lane(content: bytes, lane: asyncio.Semaphore, seconds: float, memory: int) -> list[Part]:
    async with lane:
        try:
            return await _read_in_child(content, seconds, memory)
        except TimeoutError:
            raise Unreadable("too_slow") from None


def _is_small_filing(content: bytes) -> bool:
    """The usual upload takes a millisecond, far less than starting a process."""
    return len(content) <= _QUICK_BYTES and content.startswith(b"<?xml") and b"<DECLAR" in content[:500]


async def _read_in_child(content: bytes, seconds: float, memory: int) -> list[Part]:
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    child = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "scoring.readers.worker", str(memory)),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.DEVNULL,
        env=environment | {"PYTHONPATH": str(Path(__file__).parents[2]), "MALLOC_ARENA_MAX": "1"},
    )
    try:
        output, _ = await asyncio.wait_for(child.communicate(content), seconds)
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
