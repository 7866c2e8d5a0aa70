"""Every call to Telegram: paced, retried, and never the reason that an answer is lost."""

import asyncio
import logging
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from aiogram import Bot
from aiogram.client.session.middlewares.base import BaseRequestMiddleware, NextRequestMiddlewareType
from aiogram.exceptions import (
    ClientDecodeError,
    TelegramBadRequest,
    TelegramEntityTooLarge,
    TelegramForbiddenError,
    TelegramNetworkError,
    TelegramRetryAfter,
    TelegramServerError,
)
from aiogram.methods import TelegramMethod
from aiogram.types import Chat, Message

from bot.runtime.logs import log
from bot.runtime.metrics import ERRORS
from bot.runtime.pacing import Pacer

_RETRY_PAUSES = (0.2, 0.5, 1, 2, 4, 8, 15, 30)
# Telegram tells these from real faults only by their text.
_HARMLESS = ("message is not modified", "query is too old", "query id is invalid")
_UNREACHABLE = ("chat not found", "not enough rights", "have no rights", "topic_closed")
# A proxy's error page in place of Telegram's JSON is a ClientDecodeError.
TRANSIENT = (TelegramNetworkError, TelegramServerError, ClientDecodeError)


class Delivery(BaseRequestMiddleware):
    def __init__(self, rate: float, pauses: Sequence[float] = _RETRY_PAUSES) -> None:
        self._pacer = Pacer(rate) if rate else None
        self._pauses = pauses

    async def __call__(
        self, make_request: NextRequestMiddlewareType[Any], bot: Bot, method: TelegramMethod[Any]
    ) -> Any:
        name, pauses = method.__api_method__, iter(self._pauses)
        is_message = name.startswith(("send", "edit")) and name != "sendChatAction"
        chat_id = getattr(method, "chat_id", None) if is_message else None
        while True:
            if self._pacer and chat_id:
                await self._pacer.wait(chat_id)
            try:
                return await make_request(bot, method)
            except TelegramRetryAfter as error:
                ERRORS.labels("rate_limit").inc()
                await asyncio.sleep(error.retry_after)
            except TelegramForbiddenError as error:
                return _undelivered(method, "blocked", error)
            except TelegramBadRequest as error:
                if any(text in error.message.lower() for text in _HARMLESS):
                    return True
                if any(text in error.message.lower() for text in _UNREACHABLE):
                    return _undelivered(method, "blocked", error)
                raise
            except TelegramEntityTooLarge:
                raise
            except TRANSIENT as error:
                ERRORS.labels("telegram").inc()
                if (pause := next(pauses, None)) is None:
                    return _undelivered(method, "undelivered", error)
                log("telegram_retry", logging.WARNING, method=name, cause=type(error).__name__)
                await asyncio.sleep(pause)


def _undelivered(method: TelegramMethod[Any], kind: str, error: Exception) -> Message | bool:
    """Lets the handler finish, so that the answer it took is committed. A call for data still fails."""
    if not method.__api_method__.startswith(("send", "edit", "answer", "delete")):
        raise error
    ERRORS.labels(kind).inc()
    log(kind, logging.WARNING, method=method.__api_method__)
    if method.__returning__ is Message:
        return Message(message_id=0, date=datetime.now(UTC), chat=Chat(id=0, type="private"))
    return False
