"""The conversation in a terminal: the same routers, with this session standing in for Telegram."""

import asyncio
import datetime as dt
import html
import io
import json
import re
import sys
import tempfile
from collections.abc import AsyncGenerator
from contextlib import AsyncExitStack, suppress
from itertools import count
from pathlib import Path
from typing import Any

from aiogram import Bot, Dispatcher
from aiogram.client.session.base import BaseSession
from aiogram.methods import (
    AnswerCallbackQuery,
    GetFile,
    GetMe,
    SendDocument,
    SendMessage,
    SendPhoto,
    TelegramMethod,
)
from aiogram.types import (
    BufferedInputFile,
    CallbackQuery,
    Chat,
    Document,
    File,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    Message,
    Update,
    User,
)

from bot.app import Services, build_dispatcher
from bot.dialogue.question import Expects
from bot.dialogue.state import State
from bot.i18n import translator
from bot.settings import Settings, SetupError
from bot.storage import Database, Unavailable, open_database
from scoring.reg351 import Editions

_USER = User(id=1, is_bot=False, first_name="terminal")
_CHAT = Chat(id=_USER.id, type="private")


class TerminalSession(BaseSession):
    """Collects what the bot sends, to be printed once the update is handled."""

    def __init__(self) -> None:
        super().__init__()
        self.output: list[str | Path] = []
        self.buttons: list[InlineKeyboardButton] = []
        self._folder: Path | None = None

    async def make_request(self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None) -> Any:  # noqa: ASYNC109
        match method:
            case GetMe():
                return User(id=bot.id, is_bot=True, first_name="Kredytomir", username="terminal")
            case GetFile():
                return File(file_id=method.file_id, file_unique_id="", file_path=method.file_id)
            case AnswerCallbackQuery(text=str(text)):
                self.output.append(text)
            case SendMessage():
                self._print(method.text, method.reply_markup)
            case SendPhoto(photo=BufferedInputFile() as file):
                self._save(file)
                self._print(method.caption, method.reply_markup)
            case SendDocument(document=BufferedInputFile() as file):
                self._save(file)
        return True

    def _print(self, text: str | None, keyboard: object) -> None:
        self.output.append(html.unescape(re.sub("<[^>]+>", "", text or "")))
        if isinstance(keyboard, InlineKeyboardMarkup):
            self.buttons = [button for row in keyboard.inline_keyboard for button in row]

    def _save(self, file: BufferedInputFile) -> None:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="kredytomir-"))
        path = self._folder / (file.filename or "file")
        path.write_bytes(file.data)
        self.output.append(path)

    async def stream_content(self, url: str, *args: Any, **kwargs: Any) -> AsyncGenerator[bytes, None]:
        # The file's id, and so the end of its address, is its path in hex.
        yield await asyncio.to_thread(Path(bytes.fromhex(url.rsplit("/", 1)[1]).decode()).read_bytes)

    async def close(self) -> None:
        """There is no connection to close."""


class Terminal:
    def __init__(self, dispatcher: Dispatcher, database: Database) -> None:
        self._dispatcher, self._database = dispatcher, database
        self._session = TerminalSession()
        self._bot = Bot("1:terminal", session=self._session)
        # Ids must not repeat between runs: the draft remembers which message answered which line.
        self._ids = count(int(dt.datetime.now(dt.UTC).timestamp() * 1000))
        self._mark = ""

    async def say(self, typed: str) -> None:
        account = await self._database.account(_USER.id)
        await self._dispatcher.feed_update(self._bot, self._update(typed), account=account)
        await self._database.commit(account)
        # Where a bare number is an answer, a choice needs a mark.
        question = State.load(json.loads(account.dialogue or "{}")).shown
        self._mark = "#" if question and question.expects is not Expects.CHOICE else ""
        t = translator(account.language or "uk")
        for piece in self._session.output:
            print(f"\n{t('chat.terminal.saved', path=piece) if isinstance(piece, Path) else piece}")
        self._session.output.clear()
        for number, button in enumerate(self._session.buttons, start=1):
            print(f"  [{self._mark}{number}] {button.text} {button.url or ''}".rstrip())

    def _update(self, typed: str) -> Update:
        number, now = next(self._ids), dt.datetime.now(dt.UTC)
        for place, button in enumerate(self._session.buttons, start=1):
            if button.callback_data and typed in (f"{self._mark}{place}", f"#{place}"):
                press = CallbackQuery(
                    id=str(number), from_user=_USER, chat_instance="", data=button.callback_data
                )
                return Update(update_id=number, callback_query=press)
        document = _document_at(typed)
        message = Message(
            message_id=number,
            date=now,
            chat=_CHAT,
            from_user=_USER,
            text=None if document else typed,
            document=document,
        )
        return Update(update_id=number, message=message)


def _document_at(typed: str) -> Document | None:
    with suppress(OSError, ValueError, RuntimeError):
        path = Path(typed.strip("'\"")).expanduser()
        with path.open("rb"):
            file_id = str(path).encode().hex()
            return Document(
                file_id=file_id, file_unique_id=file_id, file_name=path.name, file_size=path.stat().st_size
            )
    return None


def converse(settings: Settings, editions: Editions) -> None:
    if isinstance(sys.stdin, io.TextIOWrapper):
        # Backspace over a Cyrillic letter leaves half of it in some terminals.
        sys.stdin.reconfigure(errors="replace")
    # The loop runs only between prompts, so Ctrl+C at a prompt simply leaves.
    stack = AsyncExitStack()
    with asyncio.Runner() as runner:
        database = runner.run(stack.enter_async_context(open_database(settings.database_url)))
        try:
            # No housekeeping runs here, and /privacy's terms hold all the same.
            runner.run(database.purge())
            terminal = Terminal(build_dispatcher(Services(settings, editions, database)), database)
            print(translator("uk")("chat.terminal.intro"))
            runner.run(terminal.say("/start"))
            with suppress(EOFError, KeyboardInterrupt):
                while (typed := input("\n> ").strip()) != "/quit":
                    if typed:
                        runner.run(terminal.say(typed))
        except Unavailable as error:
            raise SetupError(f"Cannot use the database: {error}. Your earlier answers are kept.") from None
        finally:
            runner.run(stack.aclose())
