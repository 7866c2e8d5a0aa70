"""Calls to the Bot API over HTTP.

aiogram's own session knows a 429 only by Telegram's JSON, hides the Retry-After header, fails on a page that
is not UTF-8, and puts the token into its errors. A proxy in front of the API brings out all four.
"""

import json
import ssl
from collections.abc import AsyncGenerator, Mapping
from contextlib import suppress
from http import HTTPStatus
from typing import Any

import certifi
from aiogram import Bot
from aiogram.client.session.base import BaseSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import TelegramNetworkError, TelegramRetryAfter
from aiogram.methods import TelegramMethod
from aiogram.types import InputFile
from aiohttp import ClientError, ClientSession, ClientTimeout, FormData, TCPConnector

from bot.runtime.updates import dig

_CALL_SECONDS = 60
_LONGEST_WAIT = 24 * 3600


def api_name(method: TelegramMethod[Any]) -> str:
    """aiogram names each class after its method: `SendMessage` is `sendMessage`."""
    name = type(method).__name__
    return name[0].lower() + name[1:]


def wait_asked(headers: Mapping[str, str], content: str) -> int:
    """The seconds that a 429 names, in Telegram's way or in a proxy's; 0 where it names none."""
    named = None
    with suppress(ValueError):
        named = dig(json.loads(content), "parameters", "retry_after")
    for seconds in (named, headers.get("Retry-After")):
        with suppress(TypeError, ValueError, OverflowError):
            if seconds and int(seconds) > 0:
                return min(int(seconds), _LONGEST_WAIT)
    return 0


class HttpSession(BaseSession):
    def __init__(self, api: TelegramAPIServer) -> None:
        super().__init__(api)
        # Python on a Mac may know none of the system's authorities.
        trust = ssl.create_default_context(cafile=certifi.where())
        self.http = ClientSession(connector=TCPConnector(ssl=trust))

    async def make_request(self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None) -> Any:  # noqa: ASYNC109
        url, limit = self.api.api_url(bot.token, api_name(method)), ClientTimeout(timeout or _CALL_SECONDS)
        try:
            async with self.http.post(url, data=self._form(bot, method), timeout=limit) as response:
                content = await response.text("utf-8", errors="replace")
        except (ClientError, TimeoutError) as error:
            # The error's own text holds the address, and so the token.
            raise TelegramNetworkError(method, type(error).__name__) from None
        if response.status == HTTPStatus.TOO_MANY_REQUESTS:
            raise TelegramRetryAfter(method, "Too Many Requests", wait_asked(response.headers, content))
        return self.check_response(bot, method, response.status, content).result

    async def stream_content(
        self,
        url: str,
        headers: dict[str, Any] | None = None,
        timeout: int = 30,  # noqa: ASYNC109
        chunk_size: int = 65536,
        raise_for_status: bool = True,
    ) -> AsyncGenerator[bytes, None]:
        async with self.http.get(
            url, headers=headers, timeout=ClientTimeout(timeout), raise_for_status=raise_for_status
        ) as response:
            async for chunk in response.content.iter_chunked(chunk_size):
                yield chunk

    async def close(self) -> None:
        await self.http.close()

    def _form(self, bot: Bot, method: TelegramMethod[Any]) -> FormData:
        form = FormData(quote_fields=False)
        files: dict[str, InputFile] = {}
        for name, value in method.model_dump(exclude_none=True, warnings=False).items():
            if prepared := self.prepare_value(value, bot, files):
                form.add_field(name, prepared)
        for name, file in files.items():
            form.add_field(name, file.read(bot), filename=file.filename or name)
        return form
