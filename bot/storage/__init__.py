"""Drafts, results, links and the inbox, on SQLite or PostgreSQL."""

from bot.storage.account import Account
from bot.storage.database import Database, open_database
from bot.storage.engine import Unavailable
from bot.storage.limits import LimitReached
from bot.storage.records import Link, ResultSummary, SavedResult, SharedResult

__all__ = [
    "Account",
    "Database",
    "LimitReached",
    "Link",
    "ResultSummary",
    "SavedResult",
    "SharedResult",
    "Unavailable",
    "open_database",
]
