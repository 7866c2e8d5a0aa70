"""The webhook: 200 only for an update that is stored."""

import asyncio
import hmac
import json

from aiohttp import web

from bot.runtime.decoding import decoded
from bot.runtime.metrics import ERRORS
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from bot.storage import Database, Unavailable
from bot.storage.inbox import Incoming

WEBHOOK_PATH = "/webhook"
# Telegram delivers taps and texts separately, so a tap can overtake the text sent before it.
_OVERTAKE_SECONDS = 0.3
# A rich message with a style on every letter is many times aiohttp's own limit.
_LARGEST_BYTES = 64 << 20


async def _may_have_overtaken(update: Incoming, database: Database) -> bool:
    is_tap = "callback_query" in json.loads(update.payload)
    return is_tap and not await database.inbox.has(update.update_id - 1)


def add_webhook(app: web.Application, secret: str, worker: Worker, database: Database) -> None:
    async def receive(request: web.Request) -> web.Response:
        given = request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        if not hmac.compare_digest(given.encode(errors="replace"), secret.encode()):
            ERRORS.labels("webhook_secret").inc()
            return web.Response(status=401)
        try:
            body = await request.clone(client_max_size=_LARGEST_BYTES).text()
            update = await decoded(body, incoming)
        except (ValueError, web.HTTPRequestEntityTooLarge):
            # Any other status would have Telegram repeat it, with every later update held behind it.
            ERRORS.labels("webhook_body").inc()
            return web.Response()
        if update:
            try:
                if isinstance(update, Incoming) and await _may_have_overtaken(update, database):
                    await asyncio.sleep(_OVERTAKE_SECONDS)
                await worker.accept([update])
            except Unavailable:
                ERRORS.labels("database").inc()
                return web.Response(status=503)
        return web.Response()

    app.router.add_post(WEBHOOK_PATH, receive)
