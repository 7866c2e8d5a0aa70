"""Putting screens into the chat: as new messages, or in place of old ones. Only this knows edit errors."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from aiogram import Bot
from aiogram.exceptions import TelegramBadRequest, TelegramNotFound
from aiogram.types import (
    BufferedInputFile,
    InlineKeyboardMarkup,
    InputMediaPhoto,
    LinkPreviewOptions,
    Message,
)

from bot.dialogue.screen import Screen, fits_caption

# Telegram's 4096, less room for characters that count twice.
_MESSAGE_LIMIT = 3900
_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)
# The message is deleted or too old, or the server cannot make that edit.
_CANNOT_EDIT = (TelegramBadRequest, TelegramNotFound)


class Place(NamedTuple):
    """One of the bot's messages."""

    message_id: int
    is_picture: bool = False


@dataclass(frozen=True)
class Outlet:
    bot: Bot
    chat_id: int

    async def put(
        self, screen: Screen, keyboard: InlineKeyboardMarkup | None, over: Place | None
    ) -> int | None:
        """Returns the id of the message with the keyboard, if it was delivered."""
        if over:
            with suppress(*_CANNOT_EDIT):
                if await self._edit(screen, keyboard, over):
                    return over.message_id
        sent = await self._send(screen, keyboard)
        return (sent.message_id or None) if isinstance(sent, Message) else None

    async def remove_buttons(self, message_id: int) -> None:
        with suppress(*_CANNOT_EDIT):
            await self.bot.edit_message_reply_markup(chat_id=self.chat_id, message_id=message_id)

    async def _edit(self, screen: Screen, keyboard: InlineKeyboardMarkup | None, over: Place) -> bool:
        """A picture cannot be taken off a message, so some screens need a new one."""
        bot, text = self.bot, str(screen.text)
        if screen.picture:
            photo = InputMediaPhoto(media=BufferedInputFile(*screen.picture), caption=text, parse_mode="HTML")
            return bool(
                await bot.edit_message_media(
                    photo, chat_id=self.chat_id, message_id=over.message_id, reply_markup=keyboard
                )
            )
        if not over.is_picture:
            if len(text) > _MESSAGE_LIMIT:
                return False
            edited = await bot.edit_message_text(
                text,
                chat_id=self.chat_id,
                message_id=over.message_id,
                parse_mode="HTML",
                link_preview_options=_NO_PREVIEW,
                reply_markup=keyboard,
            )
            return bool(edited)
        return (screen.as_caption and fits_caption(text)) and bool(
            await bot.edit_message_caption(
                chat_id=self.chat_id,
                message_id=over.message_id,
                caption=text,
                parse_mode="HTML",
                reply_markup=keyboard,
            )
        )

    async def _send(self, screen: Screen, keyboard: InlineKeyboardMarkup | None) -> Message:
        if screen.picture:
            photo = BufferedInputFile(*screen.picture)
            # A picture that Telegram refuses must not take its text with it.
            with suppress(TelegramBadRequest):
                return await self.bot.send_photo(
                    self.chat_id, photo, caption=str(screen.text), parse_mode="HTML", reply_markup=keyboard
                )
        *leading, last = _fitting_parts(str(screen.text))
        for part in leading:
            await self._send_text(part, None)
        return await self._send_text(last, keyboard)

    async def _send_text(self, text: str, keyboard: InlineKeyboardMarkup | None) -> Message:
        return await self.bot.send_message(
            self.chat_id, text, parse_mode="HTML", link_preview_options=_NO_PREVIEW, reply_markup=keyboard
        )


def _fitting_parts(text: str) -> Iterator[str]:
    """Cut between paragraphs, or failing that between lines; no screen lets a tag span lines."""
    while len(text) > _MESSAGE_LIMIT:
        cuts = (text.rfind(gap, 1, _MESSAGE_LIMIT) for gap in ("\n\n", "\n", " "))
        cut = next((place for place in cuts if place > 0), _MESSAGE_LIMIT)
        yield text[:cut]
        text = text[cut:].lstrip()
    yield text
