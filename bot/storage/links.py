"""Share links: their tokens, and what one opens."""

import base64
import hashlib
import re

from sqlalchemy import Update, select, update

from bot.storage.engine import Engine
from bot.storage.records import Link, SharedResult
from bot.storage.tables import links
from scoring.report import load_report


def is_token(text: str) -> bool:
    return re.fullmatch(r"[A-Za-z0-9_-]{24}", text) is not None


def draw_token(seed: str) -> tuple[str, str]:
    """A 144-bit token and the next seed. The seed is random and stored, so a replay draws the same token."""
    digest = hashlib.sha512(seed.encode()).digest()
    return base64.urlsafe_b64encode(digest[:18]).decode(), digest[32:].hex()


async def read_shared(engine: Engine, token: str) -> SharedResult | None:
    if not is_token(token):
        return None
    for row in await engine.rows(select(links).where(links.c.token == token)):
        return SharedResult(Link.from_row(row), row["title"], load_report(row["report"]))
    return None


def count_open(token: str) -> Update:
    return update(links).where(links.c.token == token).values(opens=links.c.opens + 1)
