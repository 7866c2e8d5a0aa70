"""One update's side of the conversation, as handlers see it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from aiogram import Bot
from aiogram.exceptions import TelegramBadRequest
from aiogram.types import BufferedInputFile, InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions

from bot.conversation.screen import Button, Once, Screen
from bot.conversation.state import State
from bot.i18n import Translator
from bot.settings import Settings
from bot.storage import Account, Database, SavedResult
from scoring.reg351 import Editions

# Telegram's 4096, less room for characters that count twice.
_MESSAGE_LIMIT = 3900
_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)


class Refusal(Exception):
    """Ends the handler; the user is told why. The text is plain."""


@dataclass(frozen=True)
class Services:
    settings: Settings
    editions: Editions
    database: Database


@dataclass
class Talk:
    bot: Bot
    services: Services
    account: Account
    state: State
    t: Translator
    update_id: int
    # The text message whose button was pressed, if Telegram still lets us edit it.
    pressed_message_id: int | None = None

    def next_turn(self) -> None:
        # The update's id keeps turns unique even after the state was erased or expired.
        self.state.turn = max(self.state.turn + 1, self.update_id)

    async def result(self, number: int) -> SavedResult:
        """The user's own result. Raises Refusal for a deleted or forged number."""
        saved = await self.account.result(number) if 0 < number < 2**31 else None
        if saved is None:
            raise Refusal(self.t("chat.no_such_result"))
        return saved

    async def show(self, screen: Screen) -> None:
        """Send the screen, in several messages if it is long."""
        *leading, last = _fitting_parts(screen.text)
        for part in leading:
            await self._send(part, None)
        await self._send(last, self._keyboard(screen))

    async def replace(self, screen: Screen) -> None:
        """Put the screen in place of the one whose button was pressed, or else send it."""
        if self.pressed_message_id and len(screen.text) <= _MESSAGE_LIMIT:
            with suppress(TelegramBadRequest):
                await self.bot.edit_message_text(
                    str(screen.text),
                    chat_id=self.account.user_id,
                    message_id=self.pressed_message_id,
                    parse_mode="HTML",
                    reply_markup=self._keyboard(screen),
                    link_preview_options=_NO_PREVIEW,
                )
                return
        await self.show(screen)

    async def send_picture(self, png: bytes, name: str) -> None:
        await self.bot.send_photo(self.account.user_id, BufferedInputFile(png, name))

    async def send_file(self, content: bytes, name: str, caption: str | None = None) -> None:
        await self.bot.send_document(self.account.user_id, BufferedInputFile(content, name), caption=caption)

    async def _send(self, text: str, keyboard: InlineKeyboardMarkup | None) -> None:
        await self.bot.send_message(
            self.account.user_id,
            text,
            parse_mode="HTML",
            reply_markup=keyboard,
            link_preview_options=_NO_PREVIEW,
        )

    def _keyboard(self, screen: Screen) -> InlineKeyboardMarkup | None:
        if any(isinstance(button.action, Once) for row in screen.buttons for button in row):
            self.next_turn()
        rows = [[self._button(button) for button in row] for row in screen.buttons if row]
        return InlineKeyboardMarkup(inline_keyboard=rows) if rows else None

    def _button(self, button: Button) -> InlineKeyboardButton:
        if isinstance(button.action, str):
            return InlineKeyboardButton(text=button.label, url=button.action)
        if isinstance(button.action, Once):
            button.action.turn = self.state.turn
        return InlineKeyboardButton(text=button.label, callback_data=button.action.pack())


def _fitting_parts(text: str) -> Iterator[str]:
    """Cut between paragraphs, or failing that between lines; no view lets a tag span lines."""
    text = str(text)
    while len(text) > _MESSAGE_LIMIT:
        cuts = (text.rfind(gap, 1, _MESSAGE_LIMIT) for gap in ("\n\n", "\n", " "))
        cut = next((place for place in cuts if place > 0), _MESSAGE_LIMIT)
        yield text[:cut]
        text = text[cut:].lstrip()
    yield text
