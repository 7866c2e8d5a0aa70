"""The two HTTP listeners: the public one, and the one for metrics."""

import asyncio
import errno
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from bot.runtime.health import Health
from bot.runtime.logs import log
from bot.settings import SetupError
from bot.storage import Database, Unavailable


def app_with_health(database: Database, health: Health) -> web.Application:
    async def check(_: web.Request) -> web.Response:
        failing = health.failing
        try:
            async with asyncio.timeout(3):
                await database.check()
        except (Unavailable, TimeoutError):
            failing = sorted({*failing, "database"})
        return web.json_response({"ok": not failing, "failing": failing}, status=503 if failing else 200)

    app = web.Application()
    app.router.add_get("/healthz", check)
    return app


def add_metrics(app: web.Application) -> None:
    async def scrape(_: web.Request) -> web.Response:
        return web.Response(body=generate_latest(), headers={"Content-Type": CONTENT_TYPE_LATEST})

    app.router.add_get("/metrics", scrape)


@asynccontextmanager
async def listening(
    app: web.Application, host: str, port: int, *, setting: str, required: bool
) -> AsyncIterator[None]:
    """A port that nobody asked for may be taken, by a second bot for one; the bot then does without it."""
    # No access log: a share link's address is its secret.
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
            log("listening", setting=setting, host=host, port=runner.addresses[0][1])
        except OSError as error:
            if required or error.errno != errno.EADDRINUSE:
                raise SetupError(f"Cannot listen on {host}:{port} ({setting}): {error.strerror}") from None
            log("port_taken", logging.WARNING, setting=setting, port=port)
        yield
    finally:
        await runner.cleanup()
