"""Inline queries and what comes from groups: answered from memory, so that nothing of them is stored.

They change no state and are stale within seconds, so they need neither the inbox nor a place in its queue.
"""

import asyncio
import logging
from collections import deque

from aiogram import Bot, Dispatcher
from aiogram.types import Update
from pydantic import ValidationError

from bot.dialogue.messages import is_addressed
from bot.runtime.logs import log
from bot.runtime.metrics import ERRORS, UPDATES
from bot.runtime.updates import Passing
from bot.storage import Database

# A group may be sent 20 messages a minute. Of inline queries, one for each key pressed, the last will do.
_WAITING_IN_A_GROUP, _WAITING_INLINE = 5, 1


class PassersBy:
    def __init__(self, bot: Bot, dispatcher: Dispatcher, database: Database) -> None:
        self._bot, self._dispatcher, self._database = bot, dispatcher, database
        self._waiting: dict[int, deque[tuple[int, Update]]] = {}
        self.tasks: set[asyncio.Task[None]] = set()

    async def take(self, passing: Passing) -> None:
        try:
            update = Update.model_validate(passing.raw, context={"bot": self._bot})
        except ValidationError:
            return
        if update.message and not is_addressed(update.message, await self._bot.me()):
            return
        place = passing.group_id or passing.user_id
        if place not in self._waiting:
            self._waiting[place] = deque(maxlen=_WAITING_IN_A_GROUP if passing.group_id else _WAITING_INLINE)
            self.tasks.add(task := asyncio.create_task(self._serve(place)))
            task.add_done_callback(self.tasks.discard)
        self._waiting[place].append((passing.user_id, update))

    async def _serve(self, place: int) -> None:
        while self._waiting[place]:
            user_id, update = self._waiting[place].popleft()
            try:
                # The account is read, for its language and results, and never committed.
                account = await self._database.account(user_id)
                await self._dispatcher.feed_update(self._bot, update, account=account)
                UPDATES.labels("handled").inc()
            except Exception as error:
                ERRORS.labels("handler").inc()
                log("handler_failed", logging.ERROR, error, update_id=update.update_id)
        del self._waiting[place]
