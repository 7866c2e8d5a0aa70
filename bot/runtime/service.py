"""The bot as a service: start, take updates, keep house, and drain on a signal."""

import asyncio
import gc
import logging
import signal
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, timedelta
from functools import partial

from aiogram import Bot
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import TelegramAPIError, TelegramNotFound, TelegramUnauthorizedError
from aiogram.utils.token import TokenValidationError

from bot.app import Services, build_dispatcher, set_commands
from bot.documents.drawing import DRAWINGS
from bot.runtime.ageing import warn_of_aged_law
from bot.runtime.file_ids import FileIds
from bot.runtime.health import Health
from bot.runtime.listeners import add_metrics, app_with_health, listening
from bot.runtime.logs import configure_logs, log
from bot.runtime.metrics import ABANDONED
from bot.runtime.polling import WRONG_TOKEN, Poller
from bot.runtime.registration import check_webhook, register
from bot.runtime.sending import TRANSIENT, Delivery
from bot.runtime.session import HttpSession
from bot.runtime.webhook import add_webhook
from bot.runtime.worker import Worker
from bot.settings import Settings, SetupError
from bot.storage import Database, open_database
from bot.storage.locks import sole_process
from bot.words.dictionary import loaded as load_dictionaries
from scoring.reg351 import load_editions

_TELEGRAM = "https://api.telegram.org"
# Docker kills ten seconds after it asks.
_DRAIN_SECONDS = 7
_SWEEP_SECONDS = 1
_MENU_SECONDS = 2
# Python's 700 starts a collection several times in each update.
_YOUNG_OBJECTS = 30_000
_HOUSEKEEPING_SECONDS = 300
_ABANDONED_AFTER = timedelta(hours=1)


async def run(settings: Settings) -> None:
    """Until SIGTERM or Ctrl+C. Raises SetupError for a setting that cannot work."""
    if settings.webhook_secret and not settings.public_url:
        raise SetupError("WEBHOOK_SECRET needs PUBLIC_URL, the address at which Telegram reaches the bot.")
    configure_logs()
    api = TelegramAPIServer.from_base(settings.telegram_api_url or _TELEGRAM)
    async with HttpSession(api) as session, AsyncExitStack() as stack:
        session.middleware(file_ids := FileIds())
        session.middleware(Delivery(settings.send_rate))
        bot = await _sign_in(settings, session)
        opening = open_database(settings.database_url, settings.database_pool_size)
        database = await stack.enter_async_context(opening)
        stack.enter_context(sole_process(database.engine))
        health = Health()
        await health.insist(database.locks.verify)
        await health.insist(partial(database.inbox.serve, bot.id))
        warn_of_aged_law(editions := load_editions(settings.editions_dir))
        # Before anyone is served: even from another thread, loading would slow every owner for half a second.
        await load_dictionaries()
        dispatcher = build_dispatcher(Services(settings, editions, database))
        worker = Worker(bot, dispatcher, database, health, on_erasure=(file_ids.forget, DRAWINGS.clear))
        # Unwound in reverse: the listeners close, then the worker drains, then the database closes.
        stack.push_async_callback(worker.drain, _DRAIN_SECONDS)
        await _listen(stack, settings, worker, database, health)
        await register(bot, settings)
        # Telegram may put this call off for many minutes, and the bot works without it.
        menu = asyncio.create_task(_set_menu(bot))
        stack.callback(menu.cancel)
        await asyncio.wait([menu], timeout=_MENU_SECONDS)

        jobs = [
            _every(_SWEEP_SECONDS, worker.sweep),
            _every(_HOUSEKEEPING_SECONDS, partial(health.insist, partial(_keep_house, database))),
        ]
        if settings.webhook_secret:
            jobs.append(_every(_HOUSEKEEPING_SECONDS, partial(check_webhook, bot, settings)))
        else:
            url = api.api_url(bot.token, "getUpdates")
            jobs.append(Poller(session.http, url, worker, health).run())
        # aiogram's thousands of models would otherwise be walked by every full collection.
        gc.collect()
        gc.freeze()
        gc.set_threshold(_YOUNG_OBJECTS)
        log(
            "started", bot=(await bot.me()).username, mode="webhook" if settings.webhook_secret else "polling"
        )
        await _until_signal(jobs)
        log("draining")
    log("stopped")


async def _sign_in(settings: Settings, session: HttpSession) -> Bot:
    try:
        bot = Bot(settings.bot_token.get_secret_value().strip() if settings.bot_token else "", session)
        await bot.me()
    except (TokenValidationError, TelegramUnauthorizedError, TelegramNotFound):
        raise SetupError(WRONG_TOKEN) from None
    except (*TRANSIENT, TelegramAPIError):
        raise SetupError("Cannot reach Telegram. Check the network, and TELEGRAM_API_URL if set.") from None
    return bot


async def _listen(
    stack: AsyncExitStack, settings: Settings, worker: Worker, database: Database, health: Health
) -> None:
    public, private = app_with_health(database, health), app_with_health(database, health)
    add_metrics(private)
    if settings.public_url:
        # Jinja takes memory that a bot with no web pages can keep.
        from bot.web import add_share_routes

        add_share_routes(public, database, settings)
    if settings.webhook_secret:
        add_webhook(public, settings.webhook_secret.get_secret_value(), worker, database)
    chosen = settings.model_fields_set
    for app, host, port, setting, required in (
        (
            public,
            settings.web_host,
            settings.web_port,
            "WEB_PORT",
            settings.public_url or "web_port" in chosen,
        ),
        (private, settings.metrics_host, settings.metrics_port, "METRICS_PORT", "metrics_port" in chosen),
    ):
        await stack.enter_async_context(listening(app, host, port, setting=setting, required=bool(required)))


async def _set_menu(bot: Bot) -> None:
    try:
        await set_commands(bot)
    except (*TRANSIENT, TelegramAPIError) as error:
        log("menu_not_set", logging.WARNING, error)


async def _keep_house(database: Database) -> None:
    await database.purge()
    left = await database.steps_left(datetime.now(UTC) - _ABANDONED_AFTER)
    ABANDONED.clear()
    for step, count in left.items():
        ABANDONED.labels(step).set(count)


async def _every(seconds: float, job: Callable[[], Awaitable[None]]) -> None:
    while True:
        try:
            await job()
        except Exception as error:
            log("job_failed", logging.ERROR, error)
        await asyncio.sleep(seconds)


async def _until_signal(jobs: list[Coroutine[None, None, None]]) -> None:
    """A job ends only by failing, and its error is raised."""
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        # Windows has no such handlers; there Ctrl+C cancels this task, which drains too.
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    tasks: list[asyncio.Task[object]] = [asyncio.create_task(job) for job in (stop.wait(), *jobs)]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
