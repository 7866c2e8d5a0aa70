"""aiogram's HTTP session, with every 429 known as one, and without the costs that led a step's profile."""

import json
import re
from datetime import UTC, datetime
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
from aiohttp import BytesPayload, ClientError, ClientResponse, ClientTimeout
from yarl import URL

# pydantic caches `Response[...]` weakly, so it would rebuild each, at 20 ms, after every full collection.
_RESPONSE_TYPES: dict[type, object] = {}
_SUCCESS = re.compile(r'\{"ok": ?true\b')
_RETRY_AFTER = re.compile(r'"retry_after": ?(\d{1,9})')
_LONGEST_WAIT = 24 * 3600
# Telegram echoes each message whole. Of a sent text only the receipt is read, and of an edit nothing.
_SENT = Message(message_id=0, date=datetime.fromtimestamp(0, UTC), chat=Chat(id=0, type="private"))
_DONE = Response[bool](ok=True, result=True)


def _receipt(sent: dict[str, Any]) -> Message:
    """The message's id, time and chat, without its text and keyboard."""
    chat = _SENT.chat.model_copy(update={"id": sent["chat"]["id"], "type": sent["chat"]["type"]})
    date = datetime.fromtimestamp(sent["date"], UTC)
    return _SENT.model_copy(update={"message_id": sent["message_id"], "date": date, "chat": chat})


def wait_asked(response: ClientResponse, content: str) -> int:
    """The seconds that a 429 names, in Telegram's way or in a proxy's; 0 where it names none."""
    named = _RETRY_AFTER.search(content)
    seconds = named[1] if named else response.headers.get("Retry-After", "")
    return min(int(seconds), _LONGEST_WAIT) if seconds.isdecimal() else 0


class QuickSession(AiohttpSession):
    async def make_request(self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None) -> Any:  # noqa: ASYNC109
        """aiogram knows a 429 only by its `retry_after`, and reads every answer as UTF-8."""
        http, url = await self.create_session(), self.api.api_url(bot.token, method.__api_method__)
        form, limit = self.build_form_data(bot, method), ClientTimeout(total=timeout or self.timeout)
        try:
            async with http.post(url, data=form, timeout=limit) as response:
                content = (await response.read()).decode(errors="replace")
        except (ClientError, TimeoutError) as error:
            # The error's own text holds the address, and so the token.
            raise TelegramNetworkError(method, type(error).__name__) from None
        if response.status == HTTPStatus.TOO_MANY_REQUESTS:
            raise TelegramRetryAfter(method, "Too Many Requests", wait_asked(response, content))
        return self.check_response(bot, method, response.status, content).result

    def check_response(
        self, bot: Bot, method: TelegramMethod[Any], status_code: int, content: str
    ) -> Response[Any]:
        if status_code == HTTPStatus.OK and _SUCCESS.match(content):
            if isinstance(method, EditMessageText | EditMessageReplyMarkup):
                return _DONE
            if isinstance(method, SendMessage):
                return _DONE.model_copy(update={"result": _receipt(json.loads(content)["result"])})
        return super().check_response(bot, method, status_code, content)

    def build_form_data(self, bot: Bot, method: TelegramMethod[Any]) -> Any:
        if type(method) not in _RESPONSE_TYPES:
            _RESPONSE_TYPES[type(method)] = Response.__class_getitem__(method.__returning__)
        if not isinstance(
            method, SendMessage | EditMessageText | EditMessageReplyMarkup | AnswerCallbackQuery
        ):
            return super().build_form_data(bot, method)
        # The same form, with the keyboard dumped and the Cyrillic quoted in compiled code.
        fields = {
            name: value.model_dump_json(exclude_none=True, exclude_unset=True)
            if isinstance(value, TelegramObject)
            else str(value)
            if type(value) in (str, int)
            else self.prepare_value(value, bot, {})
            # This bot sets no defaults, so a field that a call left alone has no value.
            for name, value in vars(method).items()
            if value is not None and not isinstance(value, Default)
        }
        form = URL.build(query={name: value for name, value in fields.items() if value}).raw_query_string
        return BytesPayload(form.encode(), content_type="application/x-www-form-urlencoded")
