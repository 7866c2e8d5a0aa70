"""Every call to Telegram: paced, retried, and never the reason that an answer is lost."""

import asyncio
import logging
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import chain, repeat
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
    TelegramUnauthorizedError,
)
from aiogram.methods import EditMessageReplyMarkup, SendChatAction, TelegramMethod
from aiogram.types import Chat, Message

from bot.runtime.file_ids import attached_file
from bot.runtime.logs import log
from bot.runtime.metrics import BUTTONS_LEFT, ERRORS
from bot.runtime.pacing import Holds, Pacer
from bot.runtime.session import api_name
from bot.runtime.updates import dig

_RETRY_PAUSES = (0.2, 0.5, 1, 2, 4, 8, 15, 30)
# After a 429 that names no wait, as a proxy's may not. The last is repeated for as long as it takes.
_LIMIT_PAUSES = (1, 2, 4, 8, 15, 30)
# Telegram tells these from real faults only by their text.
_HARMLESS = ("message is not modified", "query is too old", "query id is invalid")
_UNREACHABLE = ("chat not found", "not enough rights", "have no rights", "topic_closed")
# A proxy's error page in place of Telegram's JSON is a ClientDecodeError.
TRANSIENT = (TelegramNetworkError, TelegramServerError, ClientDecodeError)


class Delivery(BaseRequestMiddleware):
    def __init__(self, rate: float, pauses: Sequence[float] = _RETRY_PAUSES) -> None:
        self._pacer = Pacer(rate) if rate else None
        self._holds = Holds()
        self._pauses = pauses

    async def __call__(
        self, make_request: NextRequestMiddlewareType[Any], bot: Bot, method: TelegramMethod[Any]
    ) -> Any:
        name, chat_id = api_name(method), getattr(method, "chat_id", None)
        key = chat_id or name
        # "Typing…" is worth no wait: the answer that it stands for would wait with it.
        expendable = isinstance(method, SendChatAction)
        pauses = iter(() if expendable else self._pauses)
        limit_pauses = chain(_LIMIT_PAUSES, repeat(_LIMIT_PAUSES[-1]))
        removes_buttons = isinstance(method, EditMessageReplyMarkup) and not method.reply_markup
        while True:
            # An old button changes nothing when pressed, so its removal is not worth someone's answer.
            if removes_buttons and (self._holds.left(key) or (self._pacer and self._pacer.is_busy)):
                BUTTONS_LEFT.inc()
                return False
            if self._holds.left(key):
                if expendable:
                    return False
                await self._holds.wait(key)
            if self._pacer and chat_id and not expendable:
                await self._pacer.wait(chat_id, in_crowd=isinstance(attached_file(method), str))
                if self._holds.left(key):
                    continue
            try:
                return await make_request(bot, method)
            except TelegramRetryAfter as error:
                ERRORS.labels("rate_limit").inc()
                seconds = error.retry_after or next(limit_pauses)
                if seconds > self._holds.left(key) + 0.5:
                    log("rate_limited", logging.WARNING, method=name, seconds=seconds)
                self._holds.add(key, seconds)
            except TelegramForbiddenError as error:
                return _undelivered(method, "blocked", error)
            except TelegramUnauthorizedError as error:
                # A revoked token is no fault of the owner's message.
                return _undelivered(method, "undelivered", error)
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
                # A call that succeeded, with a result that cannot be read, must not be made again.
                done = isinstance(error, ClientDecodeError) and dig(error.data, "ok") is True
                if done or (pause := next(pauses, None)) is None:
                    return _undelivered(method, "undelivered", error)
                log("telegram_retry", logging.WARNING, method=name, cause=type(error).__name__)
                await asyncio.sleep(pause)


def _undelivered(method: TelegramMethod[Any], kind: str, error: Exception) -> Message | bool:
    """Lets the handler finish, so that the answer it took is committed. A call for data still fails."""
    name = api_name(method)
    if not name.startswith(("send", "edit", "answer", "delete")):
        raise error
    ERRORS.labels(kind).inc()
    log(kind, logging.WARNING, method=name)
    if name.startswith("send") and not isinstance(method, SendChatAction):
        return Message(message_id=0, date=datetime.now(UTC), chat=Chat(id=0, type="private"))
    return False
