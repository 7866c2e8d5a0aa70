"""The webhook: 200 only for an update that is stored."""

import asyncio
import hmac

from aiohttp import web

from bot.runtime.metrics import ERRORS
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from bot.storage import Database, Unavailable

WEBHOOK_PATH = "/webhook"
# Telegram delivers taps and texts separately, so a tap can overtake the text sent before it.
_OVERTAKE_SECONDS = 0.3


def add_webhook(app: web.Application, secret: str, worker: Worker, database: Database) -> None:
    async def receive(request: web.Request) -> web.Response:
        given = request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        if not hmac.compare_digest(given.encode(errors="replace"), secret.encode()):
            ERRORS.labels("webhook_secret").inc()
            return web.Response(status=401)
        try:
            raw = await request.json()
        except ValueError:
            # Any other status would have Telegram repeat it, with every later update held behind it.
            ERRORS.labels("webhook_body").inc()
            return web.Response()
        if update := incoming(raw):
            try:
                if raw.get("callback_query") and not await database.inbox.has(raw["update_id"] - 1):
                    await asyncio.sleep(_OVERTAKE_SECONDS)
                await worker.accept([update])
            except Unavailable:
                ERRORS.labels("database").inc()
                return web.Response(status=503)
        return web.Response()

    app.router.add_post(WEBHOOK_PATH, receive)
