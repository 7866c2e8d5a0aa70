"""Reading a dump on several cores, a bounded number of members at a time."""

import datetime as dt
import multiprocessing
import os
import signal
import threading
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import IO, NamedTuple

from scoring.open_data.archive import Member, members
from scoring.open_data.dump import read_members
from scoring.open_data.record import Published
from scoring.readers.limits import MEGABYTE

# One process unzips and stores for all of them, and cannot feed more.
_WORKERS = min(os.cpu_count() or 1, 3)
_BATCH_MEMBERS, _BATCH_BYTES = 1000, 4 * MEGABYTE
# Reasons for skipping what is a filing all the same.
UNWANTED = frozenset({"other_form", "person", "empty", "no_code", "no_period"})
# A firm may have filed such a thing, so they tell against an archive only if it holds nothing better.
_ILLEGIBLE = frozenset({"damaged", "encrypted", "too_big"})


class Batch(NamedTuple):
    filings: list[Published]
    # By reason. A member's name may hold a person's tax number, so none is reported.
    skipped: Counter[str]
    progress: float
    # The inner ZIPs, by number, in which a filing could be read, and those in which one could not.
    legible: set[int]
    illegible: set[int]


def _serve_parent() -> None:
    """A worker yields to the bot, leaves Ctrl+C to its parent, and does not outlive it."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    if hasattr(os, "nice"):
        os.nice(10)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def workers() -> Iterator[Executor]:
    pool = ProcessPoolExecutor(_WORKERS, multiprocessing.get_context("spawn"), _serve_parent)
    try:
        # They start on their first task, and can do so while the database opens.
        for _ in range(_WORKERS):
            pool.submit(int)
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def read_dump(file: IO[bytes], pool: Executor, today: dt.date) -> Iterator[Batch]:
    waiting: deque[tuple[list[Member], Future[list[Published | str]]]] = deque()
    for chunk in _chunks(file):
        readable = [(each.name, each.content) for each in chunk if not each.fault]
        waiting.append((chunk, pool.submit(read_members, readable, today)))
        if len(waiting) > _WORKERS + 1:
            yield _batch(*waiting.popleft())
    while waiting:
        yield _batch(*waiting.popleft())


def _chunks(file: IO[bytes]) -> Iterator[list[Member]]:
    chunk, size = [], 0
    for member in members(file):
        chunk.append(member)
        size += len(member.content)
        if len(chunk) == _BATCH_MEMBERS or size > _BATCH_BYTES:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk


def _batch(chunk: list[Member], reading: Future[list[Published | str]]) -> Batch:
    batch, read = Batch([], Counter(), chunk[-1].progress, set(), set()), iter(reading.result())
    for member in chunk:
        outcome = member.fault or next(read)
        if isinstance(outcome, str):
            batch.skipped[outcome] += 1
        else:
            batch.filings.append(outcome)
        if isinstance(outcome, Published) or outcome in UNWANTED:
            batch.legible.update(member.inside)
        elif outcome in _ILLEGIBLE:
            batch.illegible.update(member.inside[-1:])
    return batch
