"""aiogram's HTTP session, without the two costs that led the profile of a wizard step."""

from typing import Any

from aiogram import Bot
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.methods import (
    AnswerCallbackQuery,
    EditMessageReplyMarkup,
    EditMessageText,
    Response,
    SendMessage,
    TelegramMethod,
)
from aiogram.types import InlineKeyboardMarkup
from aiohttp import BytesPayload
from yarl import URL

# pydantic caches `Response[...]` weakly, so it would rebuild each, at 20 ms, after every full collection.
_RESPONSE_TYPES: dict[type, object] = {}


class QuickSession(AiohttpSession):
    def build_form_data(self, bot: Bot, method: TelegramMethod[Any]) -> Any:
        if type(method) not in _RESPONSE_TYPES:
            _RESPONSE_TYPES[type(method)] = Response.__class_getitem__(method.__returning__)
        if not isinstance(
            method, SendMessage | EditMessageText | EditMessageReplyMarkup | AnswerCallbackQuery
        ):
            return super().build_form_data(bot, method)
        # The same form, with the keyboard dumped and the Cyrillic quoted in compiled code.
        fields = {
            name: value.model_dump_json(exclude_none=True)
            if isinstance(value, InlineKeyboardMarkup)
            else self.prepare_value(value, bot, {})
            for name, value in method
            if value is not None
        }
        form = URL.build(query={name: value for name, value in fields.items() if value}).raw_query_string
        return BytesPayload(form.encode(), content_type="application/x-www-form-urlencoded")
