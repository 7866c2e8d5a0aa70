"""The little that is read from an update before it is stored, with no schema that it could fail."""

import json
from typing import Any

from bot.storage.inbox import Incoming

KINDS = ["message", "edited_message", "callback_query", "inline_query"]


def dig(raw: Any, *path: str) -> Any:
    for key in path:
        raw = raw.get(key) if isinstance(raw, dict) else None
    return raw


def event_of(raw: Any) -> Any:
    return next((event for kind in KINDS if (event := dig(raw, kind))), None)


def is_id(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**63


def incoming(raw: Any) -> Incoming | None:
    """None for an update of another kind, or one with nobody to answer."""
    event = event_of(raw)
    senders = (dig(event, "from", "id"), dig(event, "chat", "id"))
    update_id, user_id = dig(raw, "update_id"), next(filter(is_id, senders), None)
    if user_id is None or not is_id(update_id):
        return None
    return Incoming(update_id, user_id, json.dumps(raw, separators=(",", ":")))
