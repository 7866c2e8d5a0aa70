"""Long polling that confirms an update only once it is stored."""

import asyncio
import json
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from aiohttp import ClientError, ClientSession, ClientTimeout

from bot.dialogue.messages import KINDS
from bot.runtime.decoding import decoded
from bot.runtime.health import Health
from bot.runtime.metrics import ERRORS
from bot.runtime.session import wait_asked
from bot.runtime.updates import Passing, dig, incoming, is_id
from bot.runtime.worker import Worker
from bot.settings import SetupError
from bot.storage.inbox import Incoming

WRONG_TOKEN = "Telegram does not accept BOT_TOKEN. Copy the token again from @BotFather."
_POLL_SECONDS = 25


class _PollFailed(Exception):
    def __init__(self, cause: str, wait: float = 0) -> None:
        """The cause is safe to log. `wait` is the least time before the next try."""
        super().__init__(cause)
        self.wait = wait


class _Batch(NamedTuple):
    updates: list[Incoming | Passing]
    # After an idle week ids start afresh, maybe lower, so an offset is not kept once it has worked.
    offset: int | None


def _batch_in(answer: Any) -> _Batch | None:
    if not isinstance(result := dig(answer, "result"), list):
        return None
    ids = [update_id for raw in result if is_id(update_id := dig(raw, "update_id"))]
    return _Batch([update for raw in result if (update := incoming(raw))], ids[-1] + 1 if ids else None)


class Poller:
    """Calls getUpdates itself: aiogram parses a whole batch, so one bad update would stall the rest."""

    def __init__(self, http: ClientSession, url: str, worker: Worker, health: Health) -> None:
        self._http, self._url, self._worker, self._health = http, url, worker, health
        self._offset: int | None = None

    async def run(self) -> None:
        while True:
            try:
                batch = await self._fetch(_POLL_SECONDS)
            except _PollFailed as error:
                with self._health.waiting_for("telegram", str(error)):
                    batch = await self._recover(error.wait)
            await self._health.insist(partial(self._worker.accept, batch.updates))
            self._offset = batch.offset

    async def _recover(self, wait: float) -> _Batch:
        pause = 0.1
        while True:
            ERRORS.labels("rate_limit" if wait else "telegram").inc()
            await asyncio.sleep(max(pause, wait))
            try:
                return await self._fetch(0)
            except _PollFailed as error:
                pause, wait = min(max(pause, wait) * 2, 10), error.wait

    async def _fetch(self, seconds: int) -> _Batch:
        query: dict[str, Any] = {"timeout": seconds, "allowed_updates": json.dumps(KINDS)}
        if self._offset is not None:
            query["offset"] = self._offset
        try:
            timeout = ClientTimeout(total=seconds + 15)
            async with self._http.post(self._url, data=query, timeout=timeout) as response:
                content = await response.text("utf-8", errors="replace")
        except (ClientError, TimeoutError) as error:
            # The error's own text holds the address, and so the token.
            raise _PollFailed(type(error).__name__) from None
        with suppress(ValueError):
            if batch := await decoded(content, _batch_in):
                return batch
        if response.status == 401:
            raise SetupError(WRONG_TOKEN)
        if response.status == 409:
            raise _PollFailed("another process polls with this token, or has set a webhook")
        if response.status == 429:
            raise _PollFailed("too many requests", wait_asked(response.headers, content) or 1)
        raise _PollFailed(f"HTTP {response.status}")
