"""Which of a message's attachments may be a statement."""

from aiogram.types import Document, Message, PhotoSize, Sticker

Sent = Document | PhotoSize | Sticker
_STICKER_SIDE = 512


def file_in(message: Message) -> Sent | None:
    if message.photo:
        return max(message.photo, key=lambda size: size.width * size.height)
    # Telegram may turn a WebP file into a sticker, which then is larger than any true one.
    if (sticker := message.sticker) and max(sticker.width, sticker.height) > _STICKER_SIDE:
        return sticker
    # Telegram sends a GIF as an animation and a document at once.
    return None if message.animation else message.document
