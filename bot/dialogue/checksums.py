"""Checksums of messages, which tell an edit from a reaction.

An amount is short enough to guess from a plain checksum, so these are keyed with the bot's token, which the
database does not hold. Each names its key: one made under another token says nothing about a text.
"""

import hmac

from aiogram.types import Message

_KEY_NAME_DIGITS, _DIGITS = 6, 16


def checksum(token: str, user_id: int, message_id: int, content: str) -> str:
    """Equal texts in two messages get unrelated sums."""
    key_name = _signature(token, "key name")[:_KEY_NAME_DIGITS]
    return f"{key_name}.{_signature(token, f'{user_id} {message_id} {content}')[:_DIGITS]}"


def are_comparable(stored: str | int | None, fresh: str) -> bool:
    return isinstance(stored, str) and stored.partition(".")[0] == fresh.partition(".")[0]


def message_checksum(token: str, message: Message) -> str | None:
    """Of the part that the bot reads, if any."""
    file = message.document or (message.photo[-1] if message.photo else None)
    content = message.text or (file.file_unique_id if file else None)
    if not content:
        return None
    # Who opened which link is not recorded.
    content = content.split()[0] if content.startswith("/") else content
    return checksum(token, message.chat.id, message.message_id, content)


def _signature(token: str, text: str) -> str:
    return hmac.digest(token.encode(), text.encode(errors="replace"), "sha256").hex()
