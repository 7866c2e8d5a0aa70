"""Sending a picture or a document that Telegram already has by its id.

Telegram takes five large uploads of one size a second, and then refuses for a minute. A file is known by its
bytes, so a card that says anything else is another file.
"""

import asyncio
from collections import Counter
from hashlib import sha256
from typing import Any

from aiogram import Bot
from aiogram.client.session.middlewares.base import BaseRequestMiddleware, NextRequestMiddlewareType
from aiogram.exceptions import TelegramBadRequest
from aiogram.methods import EditMessageMedia, SendDocument, SendPhoto, TelegramMethod
from aiogram.types import BufferedInputFile, InputFile, InputMediaPhoto, Message

from bot.brief_cache import BriefCache
from bot.runtime.metrics import ERRORS, FILES

_MOST_IDS, _KEPT_SECONDS = 1000, 600
# An upload may be held up by its own chat's limit, so after this long the next in line tries too.
_PATIENCE_SECONDS = 5
_MOST_REFUSALS = 2
# Telegram has many wordings for a bad id, so it is the other refusals that are listed.
_NOT_FOR_THE_ID = ("message to edit not found", "message can't be edited")
_Key = tuple[bool, str | None, bytes]


def attached_file(method: TelegramMethod[Any]) -> InputFile | str | None:
    """A string is the id of a file."""
    match method:
        case SendPhoto(photo=file) | SendDocument(document=file):
            return file
        case EditMessageMedia(media=InputMediaPhoto(media=file)):
            return file
    return None


def _by_id(method: TelegramMethod[Any], file_id: str) -> TelegramMethod[Any]:
    if isinstance(method, EditMessageMedia):
        return method.model_copy(update={"media": method.media.model_copy(update={"media": file_id})})
    return method.model_copy(update={"photo" if isinstance(method, SendPhoto) else "document": file_id})


def _id_given(sent: object) -> str | None:
    if not isinstance(sent, Message):
        return None
    file = sent.document or max(sent.photo or (), key=lambda size: size.width, default=None)
    return file.file_id if file else None


class FileIds(BaseRequestMiddleware):
    """Goes outside `Delivery`, so that those who wait for an upload take no turn in the pacing meanwhile."""

    def __init__(self) -> None:
        self._ids = BriefCache[str](_MOST_IDS, _KEPT_SECONDS)
        self._uploads: dict[_Key, asyncio.Event] = {}
        self._under_way: Counter[_Key] = Counter()

    def forget(self) -> None:
        self._ids.clear()

    async def __call__(
        self, make_request: NextRequestMiddlewareType[Any], bot: Bot, method: TelegramMethod[Any]
    ) -> Any:
        if not isinstance(file := attached_file(method), BufferedInputFile):
            return await make_request(bot, method)
        # An id stands for the file's kind and name too.
        key = (isinstance(method, SendDocument), file.filename, sha256(file.data).digest())
        refusals = 0
        while True:
            if refusals < _MOST_REFUSALS and (file_id := self._ids.get(key)):
                try:
                    FILES.labels("file_id").inc()
                    return await make_request(bot, _by_id(method, file_id))
                except TelegramBadRequest as error:
                    if any(text in error.message.lower() for text in _NOT_FOR_THE_ID):
                        raise
                ERRORS.labels("file_id").inc()
                refusals += 1
                if self._ids.get(key) == file_id:
                    self._ids.drop(key)
            elif upload := self._uploads.get(key):
                await upload.wait()
            else:
                return await self._upload(make_request, bot, method, key)

    async def _upload(
        self, make_request: NextRequestMiddlewareType[Any], bot: Bot, method: TelegramMethod[Any], key: _Key
    ) -> Any:
        own = self._uploads[key] = asyncio.Event()
        self._under_way += Counter([key])
        # Longer for each one more, or a long outage would end in a burst of uploads.
        seconds = _PATIENCE_SECONDS * self._under_way[key]
        patience = asyncio.get_running_loop().call_later(seconds, self._wake, key)
        try:
            FILES.labels("upload").inc()
            sent = await make_request(bot, method)
            if file_id := _id_given(sent):
                self._ids.put(key, file_id)
                # Even those who by now wait for a later upload.
                self._wake(key)
            return sent
        finally:
            patience.cancel()
            self._under_way -= Counter([key])
            if not own.is_set():
                self._wake(key)

    def _wake(self, key: _Key) -> None:
        if upload := self._uploads.pop(key, None):
            upload.set()
