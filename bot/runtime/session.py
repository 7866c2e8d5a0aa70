"""aiogram's HTTP session, with every 429 known as one, and without the costs that led a step's profile."""

import asyncio
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from http import HTTPStatus
from typing import Any

from aiogram import Bot
from aiogram.client.default import Default
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.exceptions import TelegramNetworkError, TelegramRetryAfter
from aiogram.methods import (
    AnswerCallbackQuery,
    EditMessageReplyMarkup,
    EditMessageText,
    Response,
    SendMessage,
    TelegramMethod,
)
from aiogram.types import Chat, Message, TelegramObject
from aiohttp import ClientError
from yarl import URL

from bot.dialogue.blanks import filled
from bot.runtime.endpoint import Endpoint, post

# pydantic caches `Response[...]` weakly, so it would rebuild each, at 20 ms, after every full collection.
_RESPONSE_TYPES: dict[type, object] = {}
_SUCCESS = re.compile(r'\{"ok": ?true\b')
_RETRY_AFTER = re.compile(r'"retry_after": ?(\d{1,9})')
_LONGEST_WAIT = 24 * 3600
# Telegram echoes each message whole. Of a sent text only the id is read, and of an edit nothing.
_SENT = Message(message_id=0, date=datetime.fromtimestamp(0, UTC), chat=Chat(id=0, type="private"))
_RECEIPT = re.compile(r'\{"ok": ?true, ?"result": ?\{"message_id": ?(\d+)')
_UNREAD = frozenset({EditMessageText, EditMessageReplyMarkup, AnswerCallbackQuery})
_WITHOUT_FILES = _UNREAD | {SendMessage}


def wait_asked(headers: Mapping[str, str], content: str) -> int:
    """The seconds that a 429 names, in Telegram's way or in a proxy's; 0 where it names none."""
    named = _RETRY_AFTER.search(content)
    seconds = named[1] if named else headers.get("Retry-After", "")
    return min(int(seconds), _LONGEST_WAIT) if seconds.isdecimal() else 0


class QuickSession(AiohttpSession):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._endpoint = cache(Endpoint)

    async def make_request(self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None) -> Any:  # noqa: ASYNC109
        """aiogram knows a 429 only by its `retry_after`, and reads every answer as UTF-8."""
        http, url = await self.create_session(), self.api.api_url(bot.token, method.__api_method__)
        try:
            async with asyncio.timeout(timeout or self.timeout):
                if type(method) in _WITHOUT_FILES:
                    status, headers, content = await self._endpoint(url).post(http, self._form(bot, method))
                else:
                    status, headers, content = await post(http, url, self.build_form_data(bot, method))
        except (ClientError, TimeoutError) as error:
            # The error's own text holds the address, and so the token.
            raise TelegramNetworkError(method, type(error).__name__) from None
        if status == HTTPStatus.TOO_MANY_REQUESTS:
            raise TelegramRetryAfter(method, "Too Many Requests", wait_asked(headers, content))
        if status == HTTPStatus.OK and _SUCCESS.match(content):
            if type(method) in _UNREAD:
                return True
            if type(method) is SendMessage and (receipt := _RECEIPT.match(content)):
                return filled(_SENT, message_id=int(receipt[1]), chat=filled(_SENT.chat, id=method.chat_id))
        if type(method) not in _RESPONSE_TYPES:
            _RESPONSE_TYPES[type(method)] = Response.__class_getitem__(method.__returning__)
        return self.check_response(bot, method, status, content).result

    def _form(self, bot: Bot, method: TelegramMethod[Any]) -> bytes:
        """As aiogram's, with the keyboard dumped and the Cyrillic quoted in compiled code."""
        fields, given = {}, vars(method)
        # This bot sets no defaults, so a field that a call left alone has no value.
        for name in method.model_fields_set:
            if (value := given[name]) is None or type(value) is Default:
                continue
            if type(value) in (str, int):
                fields[name] = str(value)
            elif isinstance(value, TelegramObject):
                fields[name] = value.model_dump_json(exclude_none=True, exclude_unset=True)
            else:
                fields[name] = self.prepare_value(value, bot, {})
        query = {name: value for name, value in fields.items() if value}
        return URL.build(query=query).raw_query_string.encode()
