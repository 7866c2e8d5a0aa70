"""Saving a result and delivering it."""

import logging
from collections.abc import Awaitable

from bot.conversation.talk import Refusal, Talk
from bot.documents import Disclosure, card_png
from bot.storage import LimitReached
from bot.storage.limits import MAX_RESULTS
from bot.views.result import result_screen
from scoring.report import Report

log = logging.getLogger(__name__)
EVERYTHING = Disclosure(amounts=True, name=True)


def save_result(talk: Talk, report: Report, title: str) -> int:
    try:
        return talk.account.add_result(report, title)
    except LimitReached:
        raise Refusal(talk.t("chat.too_many_results", limit=MAX_RESULTS)) from None


async def deliver_result(talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    await send_card(talk, saved.report, saved.title, EVERYTHING)
    await talk.show(result_screen(saved, talk.t))


async def send_card(talk: Talk, report: Report, title: str, disclosure: Disclosure) -> None:
    await send_drawing(talk, card_png(report, talk.t, title, disclosure), "card.png")


async def send_drawing(talk: Talk, drawing: Awaitable[bytes], name: str) -> None:
    try:
        await talk.send_picture(await drawing, name)
    except Exception as error:
        # The text that follows must still arrive. The error's own text may quote a name.
        log.warning("%s not sent: %s", name, type(error).__name__)
