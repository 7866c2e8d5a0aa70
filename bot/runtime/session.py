"""aiogram's HTTP session, without the costs that led the profile of a wizard step."""

import json
import re
from datetime import UTC, datetime
from http import HTTPStatus
from typing import Any

from aiogram import Bot
from aiogram.client.default import Default
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.methods import (
    AnswerCallbackQuery,
    EditMessageReplyMarkup,
    EditMessageText,
    Response,
    SendMessage,
    TelegramMethod,
)
from aiogram.types import Chat, Message, TelegramObject
from aiohttp import BytesPayload
from yarl import URL

# pydantic caches `Response[...]` weakly, so it would rebuild each, at 20 ms, after every full collection.
_RESPONSE_TYPES: dict[type, object] = {}
_SUCCESS = re.compile(r'\{"ok": ?true\b')
# Telegram echoes each message whole. Of a sent text only the receipt is read, and of an edit nothing.
_SENT = Message(message_id=0, date=datetime.fromtimestamp(0, UTC), chat=Chat(id=0, type="private"))
_DONE = Response[bool](ok=True, result=True)


def _receipt(sent: dict[str, Any]) -> Message:
    """The message's id, time and chat, without its text and keyboard."""
    chat = _SENT.chat.model_copy(update={"id": sent["chat"]["id"], "type": sent["chat"]["type"]})
    date = datetime.fromtimestamp(sent["date"], UTC)
    return _SENT.model_copy(update={"message_id": sent["message_id"], "date": date, "chat": chat})


class QuickSession(AiohttpSession):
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
