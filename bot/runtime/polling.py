"""Long polling that confirms an update only once it is stored."""

import asyncio
import json
from functools import partial
from typing import Any

from aiohttp import ClientError, ClientSession, ClientTimeout

from bot.runtime.health import Health
from bot.runtime.metrics import ERRORS
from bot.runtime.updates import KINDS, dig, incoming, is_id
from bot.runtime.worker import Worker
from bot.settings import SetupError

WRONG_TOKEN = "Telegram does not accept BOT_TOKEN. Copy the token again from @BotFather."
_POLL_SECONDS = 25


class _PollFailed(Exception):
    """The text is safe to log."""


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
                    batch = await self._recover()
            updates = [update for raw in batch if (update := incoming(raw))]
            await self._health.insist(partial(self._worker.accept, updates))
            # After an idle week ids start afresh, maybe lower, so an offset is not kept once it has worked.
            ids = [update_id for raw in batch if is_id(update_id := dig(raw, "update_id"))]
            self._offset = ids[-1] + 1 if ids else None

    async def _recover(self) -> list[Any]:
        pause = 0.1
        while True:
            ERRORS.labels("telegram").inc()
            await asyncio.sleep(pause)
            try:
                return await self._fetch(0)
            except _PollFailed:
                pause = min(pause * 2, 10)

    async def _fetch(self, seconds: int) -> list[Any]:
        query: dict[str, Any] = {"timeout": seconds, "allowed_updates": json.dumps(KINDS)}
        if self._offset is not None:
            query["offset"] = self._offset
        try:
            timeout = ClientTimeout(total=seconds + 15)
            async with self._http.post(self._url, data=query, timeout=timeout) as response:
                answer = await response.json(content_type=None)
        except (ClientError, TimeoutError, ValueError) as error:
            # The error's own text holds the address, and so the token.
            raise _PollFailed(type(error).__name__) from None
        if isinstance(batch := dig(answer, "result"), list):
            return batch
        if response.status == 401:
            raise SetupError(WRONG_TOKEN)
        if response.status == 409:
            raise _PollFailed("another process polls with this token, or has set a webhook")
        if isinstance(pause := dig(answer, "parameters", "retry_after"), int | float):
            ERRORS.labels("rate_limit").inc()
            await asyncio.sleep(pause)
            return []
        raise _PollFailed(f"HTTP {response.status}")
