"""Telling pasted lines from an answer."""

import re

from aiogram import Router
from aiogram.types import Message

from bot.dialogue.cells import Cell
from bot.dialogue.question import Expects
from bot.dialogue.talk import Refusal, Talk
from bot.topics.statement.block import has_block, take_block
from bot.topics.statement.question import DraftQuestion
from bot.topics.upload.pasting import Paste, take_pasted_lines
from scoring.readers import looks_pasted
from scoring.statement import LINES, Form

_SPACED_NUMBER = re.compile(r"\d{4}([ \xa0]\d{3})+([.,]\d+)?[^\d\n]*")
_DASHED = re.compile(r"(\d{4}) {0,2}[-–—] {0,2}(\d[\d .,\xa0]{0,20})")
# An app sends the pieces of one paste together.
_TOGETHER_SECONDS = 5


async def _is_rest_of_paste(message: Message, talk: Talk) -> bool:
    paste, text = talk.state.shown, message.text or "/"
    if not (isinstance(paste, Paste) and paste.cut_length) or text.startswith("/"):
        return False
    return message.date.timestamp() - paste.sent_at <= _TOGETHER_SECONDS or looks_pasted(text)


async def _has_code_and_dash(message: Message, talk: Talk) -> dict[str, re.Match[str]] | bool:
    """At the wizard's question, «1165 - 150» may be a line with its amount, or a subtraction."""
    asked, dashed = talk.state.shown, _DASHED.fullmatch(message.text or "")
    if not (dashed and isinstance(asked, DraftQuestion) and asked.expects is Expects.AMOUNT):
        return False
    return {"dashed": dashed} if int(dashed[1]) in LINES[asked.draft.form or Form.FULL] else False


async def _ask_about_dash(_: Message, talk: Talk, dashed: re.Match[str]) -> None:
    raise Refusal(talk.t("pasted.dash", line=dashed[1], amount=dashed[2]))


async def _has_pasted_lines(message: Message, talk: Talk) -> bool:
    text = message.text or ""
    # `2000 000` is a number with a stray space, not line 2000; so is `2000 500` where an amount is due.
    spaced = _SPACED_NUMBER.fullmatch(text.strip())
    expected = talk.state.shown and talk.state.shown.expects
    amount = spaced and (text.split()[1].startswith("0") or expected is Expects.AMOUNT)
    if spaced and isinstance(asked := talk.state.shown, DraftQuestion) and isinstance(asked.step, Cell):
        amount = amount and (int(spaced[0][:4]) != asked.step.line or asked.step.line % 100 == 0)
    return not (expected is Expects.TEXT or amount or text.startswith("/")) and looks_pasted(text)


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(take_pasted_lines, _is_rest_of_paste)
    routes.message.register(take_block, has_block)
    routes.message.register(_ask_about_dash, _has_code_and_dash)
    routes.message.register(take_pasted_lines, _has_pasted_lines)
    return routes
