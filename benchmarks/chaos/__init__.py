"""Owners in mid-conversation while the bot is killed and Telegram misbehaves."""

from benchmarks.chaos.run import run_chaos

__all__ = ["run_chaos"]
