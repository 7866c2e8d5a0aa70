"""Handles the inbox: one user's updates in order, users side by side."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from functools import partial

from aiogram import Bot, Dispatcher
from aiogram.types import Update

from bot.i18n import language_of_client, translator
from bot.runtime.decoding import decoded
from bot.runtime.health import Health
from bot.runtime.logs import log
from bot.runtime.metrics import ERRORS, INBOX_DEPTH, LATENCY, STEPS, UPDATES
from bot.runtime.pacing import time_limit
from bot.runtime.passing import PassersBy
from bot.runtime.suspects import MAX_STARTS, Suspects
from bot.runtime.trimming import trimmed
from bot.runtime.updates import Passing, dig, event_of
from bot.storage import Database, Unavailable
from bot.storage.inbox import Incoming, Turn

# More unanswered messages than any questionnaire has questions: the rest are a flood.
MAX_BACKLOG = 40
MAX_ATTEMPTS = 3
_HANDLER_SECONDS = 900
_QUIET_SECONDS = 60


class Worker:
    def __init__(
        self,
        bot: Bot,
        dispatcher: Dispatcher,
        database: Database,
        health: Health,
        on_erasure: Sequence[Callable[[], None]] = (),
    ) -> None:
        """`on_erasure` empties the caches, which do not know whose data they hold."""
        self._bot, self._dispatcher, self._database, self._health = bot, dispatcher, database, health
        self._inbox, self._on_erasure = database.inbox, on_erasure
        self._passers_by = PassersBy(bot, dispatcher, database)
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._woken: set[int] = set()
        # Update -> the times that its handler failed, for those that this process has begun.
        self._failures: dict[int, int] = {}
        self._flooded_at: dict[int, float] = {}
        self._suspects = Suspects(database.inbox, health)

    async def accept(self, updates: Sequence[Incoming | Passing]) -> None:
        """Once this returns, the updates may be confirmed to Telegram."""
        await self._inbox.add([update for update in updates if isinstance(update, Incoming)])
        for update in updates:
            if isinstance(update, Passing):
                await self._passers_by.take(update)
            else:
                self._woken.add(update.user_id)
                self._start(update.user_id)

    async def sweep(self) -> None:
        """Take up what a crash or another replica left behind."""
        backlog = await self._health.insist(self._inbox.backlog)
        INBOX_DEPTH.set(sum(backlog.values()))
        for user_id in backlog:
            self._start(user_id)
        recently = time.monotonic() - _QUIET_SECONDS
        self._flooded_at = {user: at for user, at in self._flooded_at.items() if at > recently}

    async def drain(self, seconds: float) -> None:
        """What is not finished in time stays in the inbox for the next start."""
        if tasks := [*self._tasks.values(), *self._passers_by.tasks]:
            await asyncio.wait(tasks, timeout=seconds)
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    def _start(self, user_id: int) -> None:
        if user_id not in self._tasks:
            self._tasks[user_id] = asyncio.create_task(self._serve(user_id))

    async def _serve(self, user_id: int) -> None:
        try:
            while await self._health.insist(partial(self._take_turn, user_id)) or user_id in self._woken:
                pass
        except Exception as error:
            # The next sweep starts this user again.
            log("worker_failed", logging.ERROR, error)
        finally:
            del self._tasks[user_id]

    async def _take_turn(self, user_id: int) -> bool:
        """Returns whether the user may have more pending."""
        async with self._database.locks.hold(user_id):
            self._woken.discard(user_id)
            if (turn := await self._inbox.next_turn(user_id)) is None:
                return False
            if flood := turn.behind[MAX_BACKLOG - 1 :]:
                await self._shed(turn, flood)
            settled = await self._settle(turn)
            return not settled or bool(turn.behind)

    async def _settle(self, turn: Turn) -> bool:
        if turn.update_id in self._failures:
            settled = await self._attempt(turn)
        elif turn.starts >= MAX_STARTS:
            settled = await self._set_aside(turn, "keeps_crashing")
        else:
            async with self._suspects.trying(turn):
                self._failures[turn.update_id] = 0
                settled = await self._attempt(turn)
        if settled:
            self._failures.pop(turn.update_id, None)
        return settled

    async def _attempt(self, turn: Turn) -> bool:
        if (failures := self._failures[turn.update_id]) >= MAX_ATTEMPTS:
            return await self._set_aside(turn, "keeps_failing")
        try:
            # Earlier releases stored updates whole.
            update = Update.model_validate(await decoded(turn.payload, trimmed), context={"bot": self._bot})
        except ValueError:
            return await self._set_aside(turn, "unparsable")
        try:
            return await self._handle(update, turn)
        except Unavailable:
            # Each new try could repeat a reply, so none is made until the database is sound.
            await self._health.insist(self._database.check)
            raise
        except Exception as error:
            ERRORS.labels("handler").inc()
            log("handler_failed", logging.ERROR, error, update_id=turn.update_id, attempt=failures + 1)
            self._failures[turn.update_id] = failures + 1
            return False

    async def _handle(self, update: Update, turn: Turn) -> bool:
        account = turn.account
        step_before, dialogue_before = account.step, account.dialogue
        async with time_limit(_HANDLER_SECONDS):
            await self._dispatcher.feed_update(self._bot, update, account=account)
        if update.edited_message and account.dialogue == dialogue_before:
            # A reaction is no sign of life: it must not prolong a draft, or bring back someone erased.
            await self._inbox.discard([turn.update_id])
        # The replies are out, so only the commit is repeated.
        elif not await self._health.insist(partial(self._database.commit, account, turn.update_id)):
            return False
        if account.erased:
            for forget in self._on_erasure:
                forget()
        UPDATES.labels("handled").inc()
        LATENCY.observe(time.time() - turn.received_at.timestamp())
        if account.step and account.step != step_before:
            STEPS.labels(account.step).inc()
        return True

    async def _set_aside(self, turn: Turn, reason: str) -> bool:
        await self._tell(turn, "runtime.sorry")
        await self._health.insist(partial(self._inbox.set_aside, turn.update_id))
        UPDATES.labels("set_aside").inc()
        log("update_set_aside", logging.ERROR, update_id=turn.update_id, reason=reason)
        return True

    async def _shed(self, turn: Turn, flood: list[int]) -> None:
        user_id = turn.account.user_id
        warned = user_id in self._flooded_at
        self._flooded_at[user_id] = time.monotonic()
        if not warned:
            await self._tell(turn, "runtime.slow_down")
        await self._inbox.discard(flood)
        UPDATES.labels("flood").inc(len(flood))

    async def _tell(self, turn: Turn, key: str) -> None:
        client = await decoded(turn.payload, lambda raw: dig(event_of(raw), "from", "language_code"))
        t = translator(turn.account.language or language_of_client(str(client or "")))
        try:
            await self._bot.send_message(turn.account.user_id, t(key))
        except Exception as error:
            log("notice_failed", logging.WARNING, error)
