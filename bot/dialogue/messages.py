"""Telling what a person sent from what Telegram only reports."""

import re
from collections.abc import Mapping
from enum import StrEnum, auto
from typing import Any

from aiogram.types import Message, User

# The kinds of update that the bot asks for.
KINDS = ["message", "edited_message", "callback_query", "inline_query"]
# A field of our own, on a message whose content was cut off on arrival.
UNREAD = "unread"
# Service messages gain new kinds with most releases of the Bot API, so it is the others that are listed.
_CONTENT = (
    "text", "document", "photo", "animation", "audio", "checklist", "contact", "dice", "forward_origin",
    "game", "live_photo", "location", "paid_media", "poll", "rich_message", "sticker", "story", "venue",
    "via_bot", "video", "video_note", "voice", UNREAD,
)  # fmt: skip


class Unread(StrEnum):
    FILES_IN_TEXT = auto()
    OTHER = auto()


def is_service(message: Mapping[str, Any]) -> bool:
    """A pin, a new wallpaper, a timer: nobody waits for an answer to these."""
    return not any(map(message.get, _CONTENT))


def is_addressed(message: Message, bot: User) -> bool:
    """A bot that is an admin sees all of a group's talk, and must not answer it."""
    text, replied = message.text or message.caption or "", message.reply_to_message
    return bool(
        (text.startswith("/") and "@" not in text.split()[0])
        or re.search(rf"@{bot.username}\b", text, re.IGNORECASE)
        or (replied and replied.from_user and replied.from_user.id == bot.id)
    )
