"""Amounts that an edit of their message corrects.

Telegram reports a reaction as an edit too, with nothing to tell the two apart but the text.
"""

from decimal import Decimal
from zlib import crc32

from aiogram.types import Message
from pydantic import Field

from bot.dialogue.amounts import AmountQuestion, Heard, InHryvnias, Setting, understand
from bot.dialogue.checksums import are_comparable, checksum
from bot.dialogue.talk import Talk
from bot.words.said import Said
from scoring.statement import AmountError


def _checksum(talk: Talk, message_id: int, text: str) -> str:
    return checksum(talk.bot.token, talk.account.user_id, message_id, text)


class EditableAmounts(AmountQuestion):
    # Message id -> the checksum of its text as last read. A number is an earlier release's CRC-32.
    checksums: dict[int, str | int] = Field(default_factory=dict)

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        self.checksums[message_id] = _checksum(talk, message_id, text)
        await super().typed(talk, text, message_id)

    async def told(self, talk: Talk, said: Said, amount: str, message_id: int) -> None:
        await super().told(talk, said, amount, message_id)
        self.checksums[message_id] = _checksum(talk, message_id, said.text)

    def read_again(
        self, talk: Talk, message: Message, setting: Setting | InHryvnias, present: Decimal | None
    ) -> Heard | None:
        """The one amount that an edit now gives. None where it gives none, or changed nothing."""
        text = message.text or ""
        before, now = self.checksums.get(message.message_id), _checksum(talk, message.message_id, text)
        if before in (now, crc32(text.encode(errors="replace"))):
            return None
        try:
            heard = understand(text, setting)
        except AmountError:
            heard = Heard(())
        is_changed = isinstance(before, int) or are_comparable(before, now)
        if not is_changed and not _is_plainly_new(heard, present):
            return None
        self.checksums[message.message_id] = now
        if len(heard.readings) != 1:
            talk.note(talk.t("chat.edit.unreadable"))
            return None
        return heard


def _is_plainly_new(heard: Heard, present: Decimal | None) -> bool:
    """For an answer with no checksum, or one made under another token.

    A button may since have made it zero, or turned it into hryvnias.
    """
    if len(heard.readings) != 1 or not present:
        return False
    return all(abs(abs(heard.readings[0]) / scale - abs(present)) > Decimal("0.01") for scale in (1, 1000))
