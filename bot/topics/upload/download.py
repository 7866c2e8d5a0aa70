"""Getting a file's bytes from Telegram, a try at a time.

A file's address and its path on a self-hosted server hold the token, so no error's text leaves this module.
"""

import asyncio
import io
import logging
import time
from contextlib import aclosing
from http import HTTPStatus
from pathlib import Path
from urllib.parse import quote

from aiogram import Bot
from aiogram.exceptions import ClientDecodeError, TelegramAPIError, TelegramBadRequest
from aiogram.types import File
from aiohttp import ClientError, ClientResponseError

from bot.settings import Settings
from bot.topics.upload.server_folder import Misplaced, ServerFolder
from scoring.readers import Unreadable

PAUSES = (0.5, 1, 2, 4, 8, 15, 30)
STALL_SECONDS = 20
# For getFile, during which a self-hosted server fetches the whole file, and again for the body.
_STEP_SECONDS = 120
_ALL_TRIES_SECONDS = 300
# A path may have expired, or its file been tidied away. One that is missing this often is a wrong setting.
_MOST_MISSES = 3
_NO_FOLDER = (
    "The server at TELEGRAM_API_URL serves no files. "
    "Set TELEGRAM_FILES_DIR to its working directory (--dir), as the bot sees it."
)
_log = logging.getLogger("kredytomir.files")


class Outgrown(Exception):
    """The file is larger than the room that it was given."""


class Interrupted(Exception):
    """Worth another try after `pause` seconds."""

    def __init__(self, pause: float) -> None:
        self.pause = pause


class _Fault(Exception):
    def __init__(self, cause: str, retry_after: float = 0) -> None:
        self.cause, self.retry_after = cause, retry_after


class Download:
    def __init__(self, bot: Bot, settings: Settings, file_id: str) -> None:
        self._bot, self._file_id = bot, file_id
        # With no token the conversation is in a terminal, whatever else is set.
        self._self_hosted = bool(settings.telegram_api_url and settings.bot_token)
        folder = settings.telegram_files_dir if self._self_hosted else None
        self._folder = ServerFolder(folder, bot.token) if folder else None
        self._copies: set[Path] = set()
        self._pauses = iter(PAUSES)
        self._misses, self._seconds = 0, 0.0

    async def attempt(self, room: int) -> bytes:
        """Holds at most `room` bytes. Raises Outgrown, Interrupted, or Unreadable once it gives up."""
        began = time.monotonic()
        try:
            return await self._fetch(room)
        except Misplaced as fault:
            raise _misconfigured(str(fault)) from None
        except _Fault as fault:
            cause, retry_after = fault.cause, fault.retry_after
        # Raised out here, so that no traceback keeps half a file through the pause.
        usual = next(self._pauses, None)
        pause = max(usual or 0, retry_after)
        self._seconds += time.monotonic() - began + pause
        if usual is None or self._seconds > _ALL_TRIES_SECONDS:
            raise _given_up(cause)
        _log.warning("download_retry", extra={"fields": {"cause": cause}})
        raise Interrupted(pause)

    async def tidy(self) -> None:
        """Owners are told that their files are not kept, and a self-hosted server would keep them a day."""
        if self._folder and self._copies and not await asyncio.to_thread(self._folder.remove, self._copies):
            advice = "Let the bot delete under TELEGRAM_FILES_DIR, or owners' files stay there for a day."
            _log.warning("file_not_deleted", extra={"fields": {"advice": advice}})

    async def _fetch(self, room: int) -> bytes:
        file = await self._locate()
        if not file.file_path:
            # The server leaves the path out for a file that proved too big.
            raise Outgrown if (file.file_size or 0) > room else _Fault("no_path")
        if self._folder:
            content = await self._from_folder(self._folder, file.file_path, room)
        elif (file.file_size or 0) > room:
            raise Outgrown
        else:
            content = await self._over_http(file.file_path, room)
        if len(content) > room:
            raise Outgrown
        if len(content) < (file.file_size or 0):
            raise _Fault("short_body")
        return content

    async def _locate(self) -> File:
        try:
            async with asyncio.timeout(_STEP_SECONDS):
                return await self._bot.get_file(self._file_id, request_timeout=_STEP_SECONDS)
        except TelegramBadRequest as error:
            if "too big" in error.message:
                raise Unreadable("too_big") from None
            if "temporarily unavailable" in error.message:
                raise _Fault("temporarily_unavailable") from None
            raise _given_up("file_refused") from None
        except (TelegramAPIError, ClientDecodeError, TimeoutError) as error:
            raise _Fault(type(error).__name__) from None

    async def _from_folder(self, folder: ServerFolder, file_path: str, room: int) -> bytes:
        try:
            self._copies.add(path := await asyncio.to_thread(folder.find, file_path))
            return await asyncio.to_thread(folder.read, path, room + 1)
        except FileNotFoundError:
            raise self._missing(folder.NOT_THERE) from None
        except OSError as error:
            raise _Fault(type(error).__name__) from None

    async def _over_http(self, file_path: str, room: int) -> bytes:
        """Stops just past `room`."""
        session, body = self._bot.session, io.BytesIO()
        # The path ends as the sender's file name does, which may hold a "#" or a "%".
        url = session.api.file_url(self._bot.token, quote(file_path, safe="/:"))
        try:
            async with aclosing(session.stream_content(url, timeout=_STEP_SECONDS)) as chunks:
                while body.tell() <= room:
                    async with asyncio.timeout(STALL_SECONDS):
                        if (chunk := await anext(chunks, None)) is None:
                            break
                    body.write(chunk)
        except ClientResponseError as error:
            if error.status == HTTPStatus.NOT_FOUND and self._self_hosted:
                raise self._missing(_NO_FOLDER) from None
            asked = error.headers.get("Retry-After", "") if error.headers else ""
            raise _Fault(f"http_{error.status}", float(asked) if asked.isdecimal() else 0) from None
        except (ClientError, OSError) as error:
            # The error and its traceback are a cycle, which only a collection would free.
            body.close()
            raise _Fault(type(error).__name__) from None
        with body:
            return body.getvalue()

    def _missing(self, advice: str) -> Exception:
        self._misses += 1
        return _Fault("not_found") if self._misses < _MOST_MISSES else Misplaced(advice)


def _given_up(cause: str) -> Unreadable:
    _log.error("download_failed", extra={"fields": {"cause": cause}})
    return Unreadable("not_downloaded")


def _misconfigured(advice: str) -> Unreadable:
    _log.error("files_unreachable", extra={"fields": {"advice": advice}})
    return Unreadable("out_of_reach")
