"""From a message's file to its reading, with a bound on the bytes held however many files arrive.

A file is in memory only while it has a place in a queue. Each of the sandbox's lanes has one queue for small
files and one for large. One that proves to belong in a full queue is let go, and fetched again in its turn.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import datetime

from aiogram.types import Document

from bot.dialogue.talk import Talk
from bot.topics.upload.cancelling import Cancelled, CancelWatch
from bot.topics.upload.download import Download, Interrupted, Outgrown
from bot.topics.upload.progress import LONGEST_WAIT_SECONDS, Progress, Stage, Trickle
from bot.topics.upload.queue import Queue
from bot.topics.upload.sent import Sent
from scoring.readers import Reading, Sandbox, Unreadable
from scoring.readers.limits import MAX_FILE_BYTES, SMALL_FILE_BYTES
from scoring.readers.sandbox import Lane

# By lane, and by the bytes that a place has room for: 98 MB in all.
PLACES = {
    (Lane.QUICK, SMALL_FILE_BYTES): 6,
    (Lane.QUICK, MAX_FILE_BYTES): 2,
    (Lane.SLOW, SMALL_FILE_BYTES): 1,
    (Lane.SLOW, MAX_FILE_BYTES): 1,
    (Lane.PICTURES, SMALL_FILE_BYTES): 2,
    (Lane.PICTURES, MAX_FILE_BYTES): 1,
}
# The owner is answered before the worker's limit on a handler, which would start the file over.
ANSWER_WITHIN_SECONDS = 840


class Intake:
    def __init__(self) -> None:
        self.sandbox, self.trickle = Sandbox(), Trickle()
        self.queues = {kind: Queue(places) for kind, places in PLACES.items()}

    async def read(self, talk: Talk, file: Sent, sent_at: datetime) -> Reading:
        """Raises Unreadable or Cancelled."""
        if (file.file_size or 0) > MAX_FILE_BYTES:
            raise Unreadable("too_big")
        outcome = await _Errand(self, talk, file, sent_at).run()
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


class _QueueFull(Exception):
    pass


def _room_for(size: int) -> int:
    return SMALL_FILE_BYTES if size <= SMALL_FILE_BYTES else MAX_FILE_BYTES


class _Errand:
    """One file's way through the queues. What its message says of it only picks the first."""

    def __init__(self, intake: Intake, talk: Talk, file: Sent, sent_at: datetime) -> None:
        self._intake, self._talk, self._sent_at = intake, talk, sent_at
        self._download = Download(talk.bot, talk.services.settings, file.file_id)
        self._progress = Progress(talk, intake.trickle)
        is_picture = not isinstance(file, Document) or (file.mime_type or "").startswith("image/")
        self._lane, self._room = Lane.PICTURES if is_picture else Lane.QUICK, _room_for(file.file_size or 0)
        self._held: Queue | None = None
        self._began = asyncio.get_running_loop().time()

    async def run(self) -> Reading | Unreadable | Cancelled:
        watch = CancelWatch(self._talk)
        async with self._progress.told():
            try:
                async with asyncio.timeout_at(self._began + ANSWER_WITHIN_SECONDS) as deadline:
                    with watch.ending(deadline):
                        return await self._persist()
            except TimeoutError:
                return watch.found or Unreadable("busy")
            except Unreadable as refusal:
                # Without its traceback, which would hold the file for as long as the reply takes.
                return Unreadable(refusal.code, **refusal.details)
            finally:
                await self._download.tidy()

    async def _persist(self) -> Reading:
        while True:
            pause = 0.0
            try:
                await self._take_place()
                return await self._fetch_and_read()
            except Outgrown:
                if self._room == MAX_FILE_BYTES:
                    raise Unreadable("too_big") from None
                self._room = MAX_FILE_BYTES
            except Interrupted as interrupted:
                pause = interrupted.pause
            except _QueueFull:
                pass
            finally:
                self._leave()
            if pause:
                async with self._blameless():
                    await asyncio.sleep(pause)

    async def _take_place(self) -> None:
        queue = self._intake.queues[self._lane, self._room]
        if queue.enter_if_free():
            self._held = queue
            return
        self._progress.reach(Stage.QUEUED)
        async with self._blameless():
            try:
                async with asyncio.timeout_at(self._began + LONGEST_WAIT_SECONDS):
                    await queue.enter(self._sent_at)
                    self._held = queue
            except TimeoutError:
                # Those who came together run out of time together.
                await asyncio.sleep(self._intake.trickle.book(self._talk.services.settings.send_rate))
                raise
        self._progress.reach(Stage.UNDER_WAY)

    async def _fetch_and_read(self) -> Reading:
        content = await self._download.attempt(self._room)
        self._room = _room_for(len(content))
        return await self._intake.sandbox.read(content, self._progress.looking, self._lane, self._move)

    def _move(self, lane: Lane) -> None:
        self._leave()
        self._lane, queue = lane, self._intake.queues[lane, self._room]
        if not queue.enter_if_free():
            raise _QueueFull
        self._held = queue

    def _leave(self) -> None:
        if self._held:
            self._held.leave()
        self._held = None

    @asynccontextmanager
    async def _blameless(self) -> AsyncIterator[None]:
        """The worker sets aside a file that several crashes cut short. One that only waited caused none."""
        inbox = self._talk.services.database.inbox
        # A terminal has no inbox.
        if turn := await inbox.next_turn(self._talk.account.user_id):
            await inbox.note_start(turn.update_id, -1)
        yield
        if turn:
            await inbox.note_start(turn.update_id)
