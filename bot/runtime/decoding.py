"""Telegram's JSON, which one user can make very large or very deep."""

import asyncio
import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

Read = TypeVar("Read")
# Up to this many characters, decoding is quicker than a change of thread.
_SMALL = 20_000
_DEEPEST = 200
_TOKEN = re.compile(r'(?P<string>"(?:[^"\\]++|\\.)*+")(?P<key>\s*+:\s*+)?|(?P<opens>[\[{])|[\]}]')


async def decoded(content: str, read: Callable[[Any], Read]) -> Read:
    """What `read` makes of it, worked out beside the event loop if that may take long. Raises ValueError."""
    if len(content) <= _SMALL:
        return read(_loads(content))
    return await asyncio.to_thread(lambda: read(_loads(content)))


def _loads(content: str) -> Any:
    try:
        # Calls back into Python are where the decoder lets other threads run.
        return json.loads(content, object_hook=lambda fields: fields)
    except RecursionError:
        return json.loads(_levelled(content))


def _levelled(content: str) -> str:
    """Only rich text nests without limit, so whatever lies too deep gives way to a list of its words."""
    pieces, words, depth, position, value_at = [], [], 0, 0, -1
    for token in _TOKEN.finditer(content):
        if token["key"]:
            value_at = -1 if token["string"] == '"text"' else token.end()
        elif token["string"]:
            words += [token["string"]] if depth > _DEEPEST and token.start() != value_at else []
        elif token["opens"]:
            depth += 1
            if depth == _DEEPEST + 1:
                pieces.append(content[position : token.start()])
        elif (depth := depth - 1) == _DEEPEST:
            pieces.append(f"[{','.join(words)}]")
            words, position = [], token.end()
    if depth:
        raise ValueError("unbalanced brackets")
    return "".join([*pieces, content[position:]])
