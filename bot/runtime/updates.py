"""The little that is read from an update before it is stored, with no schema that it could fail."""

import json
from typing import Any, NamedTuple

from bot.dialogue.messages import KINDS, is_service
from bot.runtime.trimming import trimmed
from bot.storage.inbox import Incoming


class Passing(NamedTuple):
    """An update from outside the private chat. It is answered, and never stored."""

    user_id: int
    group_id: int | None
    raw: Any


def dig(raw: Any, *path: str) -> Any:
    for key in path:
        raw = raw.get(key) if isinstance(raw, dict) else None
    return raw


def event_of(raw: Any) -> Any:
    return next((event for kind in KINDS if (event := dig(raw, kind))), None)


def is_id(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**63


def incoming(raw: Any) -> Incoming | Passing | None:
    """None for an update of another kind, or one with nobody to answer."""
    event, update_id = event_of(raw), dig(raw, "update_id")
    chat = dig(event, "chat") or dig(event, "message", "chat")
    user_id = next(filter(is_id, (dig(event, "from", "id"), dig(chat, "id"))), None)
    if user_id is None or not is_id(update_id) or ("message" in raw and is_service(event)):
        return None
    raw = trimmed(raw)
    [event] = (raw[kind] for kind in KINDS if kind in raw)
    if type(chat_id := dig(chat, "id")) is int and chat_id < 0:
        return None if "edited_message" in raw else Passing(user_id, chat_id, raw)
    # A live location sends an edit with every move, and is of no use here.
    if "edited_message" in raw and not any(map(event.get, ("text", "document", "photo"))):
        return None
    if "inline_query" in raw or "inline_message_id" in event:
        return Passing(user_id, None, raw)
    date = event.get("edit_date") or event.get("date")
    return Incoming(update_id, user_id, json.dumps(raw, separators=(",", ":")), date if is_id(date) else 0)
