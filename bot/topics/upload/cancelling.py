"""A /cancel that was sent after a file, and would otherwise wait behind it for minutes.

It is looked for in the inbox, since another replica may have received it.
"""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from aiogram.filters import Command
from aiogram.types import Update
from pydantic import ValidationError

from bot.dialogue.talk import Talk
from bot.storage import Unavailable
from bot.topics.upload.sent import file_in

LOOK_SECONDS = 1.0
_CANCEL = Command("cancel")


class Cancelled(Exception):
    def __init__(self, update_ids: list[int]) -> None:
        """The stored updates that this answers: the files sent before the /cancel, and the /cancel itself."""
        self.update_ids = update_ids


class CancelWatch:
    def __init__(self, talk: Talk) -> None:
        self._talk = talk
        self._seen: set[int] = set()
        self._files: list[int] = []
        self.found: Cancelled | None = None

    @contextmanager
    def ending(self, deadline: asyncio.Timeout) -> Iterator[None]:
        """Once `found` is set, the deadline is now."""
        watching = asyncio.create_task(self._watch(deadline))
        try:
            yield
        finally:
            watching.cancel()

    async def _watch(self, deadline: asyncio.Timeout) -> None:
        while not self.found:
            # All who wait look at the same moment, and so share one query.
            await asyncio.sleep(LOOK_SECONDS - time.monotonic() % LOOK_SECONDS)
            with suppress(Unavailable):
                self.found = await self._look()
        if not deadline.expired():
            deadline.reschedule(asyncio.get_running_loop().time())

    async def _look(self) -> Cancelled | None:
        talk = self._talk
        for key, payload in (await talk.services.database.inbox.pending(talk.account.user_id)).items():
            if key in self._seen:
                continue
            self._seen.add(key)
            try:
                update = Update.model_validate_json(payload)
            except ValidationError:
                continue
            if update.update_id <= talk.update_id or not update.message:
                continue
            if file_in(update.message):
                self._files.append(key)
            elif await _CANCEL(update.message, talk.bot):
                return Cancelled([*self._files, key])
        return None
