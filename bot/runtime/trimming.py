"""An update cut down to the fields that the bot reads, before it is stored or parsed.

aiogram's parsing takes exponential time on nested styles, and fails on fields that Telegram may leave out.
What is cut off here can do neither, and names, files' names and others' words never reach the database.
"""

from typing import Any

from bot.dialogue.messages import KINDS, UNREAD, Unread, is_service
from bot.runtime.rich_text import plain_text, without_struck

# Field -> None for a plain value, or the fields to keep of an object or of each in a list.
Shape = dict[str, "Shape | None"]


def _shape(plain: str, **inner: Shape) -> Shape:
    return dict.fromkeys(plain.split()) | inner


_FILE = "file_id file_unique_id file_size width height duration length"
_USER = _shape("id is_bot language_code")
_REPLIED = _shape("message_id date", chat=_shape("id type"), **{"from": _USER})
_MESSAGE = _REPLIED | _shape(
    f"edit_date text caption media_group_id message_thread_id is_topic_message {UNREAD}",
    direct_messages_topic=_shape("topic_id"),
    reply_to_message=_REPLIED | _shape("text"),
    quote=_shape("position text"),
    document=_shape(f"{_FILE} mime_type"),
    sticker=_shape(f"{_FILE} type is_animated is_video"),
    **dict.fromkeys(("photo", "animation", "audio", "video_note", "voice"), _shape(_FILE)),
)
_EVENTS = {
    "message": _MESSAGE,
    "edited_message": _MESSAGE,
    "callback_query": _shape(
        "id chat_instance data inline_message_id",
        message=_REPLIED | _shape("text", photo=_shape(_FILE)),
        **{"from": _USER},
    ),
    "inline_query": _shape("id query offset", **{"from": _USER}),
}
# Telegram gives a photo in about four.
_MOST_SIZES = 10


def trimmed(raw: dict[str, Any]) -> dict[str, Any]:
    """Trimming it again changes nothing."""
    kind = next((kind for kind in KINDS if raw.get(kind)), KINDS[0])
    event = raw.get(kind)
    if isinstance(event, dict) and _EVENTS[kind] is _MESSAGE:
        event = _as_text(event)
    return {"update_id": raw.get("update_id"), kind: _kept(event, _EVENTS[kind])}


def _as_text(message: dict[str, Any]) -> dict[str, Any]:
    replied = message.get("reply_to_message")
    if not (isinstance(replied, dict) and message.get("quote") and _is_a_bots(replied)):
        unquoted = {"reply_to_message": replied | {"text": None}} if isinstance(replied, dict) else {}
        message = message | unquoted | {"quote": None}
    for name, styles in (("text", "entities"), ("caption", "caption_entities")):
        if isinstance(message.get(name), str) and isinstance(message.get(styles), list):
            message = message | {name: without_struck(message[name], message[styles])}
    if rich := message.get("rich_message"):
        text, has_files = plain_text(rich)
        message = message | ({"text": text} if text.strip() else {})
        if has_files:
            return message | {UNREAD: Unread.FILES_IN_TEXT}
    is_emptied = not is_service(message) and is_service({name: message.get(name) for name in _MESSAGE})
    return message | {UNREAD: Unread.OTHER} if is_emptied else message


def _is_a_bots(message: dict[str, Any]) -> bool:
    return isinstance(sender := message.get("from"), dict) and bool(sender.get("is_bot"))


def _kept(value: Any, shape: Shape | None) -> Any:
    if shape and isinstance(value, list):
        return [_kept(each, shape) for each in value[-_MOST_SIZES:] if isinstance(each, dict)]
    if shape and isinstance(value, dict):
        kept = {
            name: _kept(value[name], inner) for name, inner in shape.items() if value.get(name) is not None
        }
        # aiogram requires it.
        return kept | {"first_name": ""} if shape is _USER else kept
    return None if isinstance(value, dict | list) else value
