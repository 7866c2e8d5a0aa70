"""Saving a result, adding to it and delivering it."""

import logging
from collections.abc import Awaitable

from bot.conversation.talk import Refusal, Talk
from bot.documents import Disclosure, card_png
from bot.storage import LimitReached, SavedResult
from bot.storage.limits import MAX_RESULTS
from bot.views.result import result_screen
from bot.wizard.inquiry import LOAN_PROMPT, Inquiry
from scoring.reg351 import Model, NoModel
from scoring.report import Report, build_report
from scoring.statement import Statement

log = logging.getLogger(__name__)
EVERYTHING = Disclosure(amounts=True, name=True)


def save_result(talk: Talk, report: Report, title: str) -> int:
    try:
        return talk.account.add_result(report, title)
    except LimitReached:
        raise Refusal(talk.t("chat.too_many_results", limit=MAX_RESULTS)) from None


def model_of(talk: Talk, report: Report) -> Model:
    """The model that gave the saved result, so that before and after are on one scale."""
    assessment = report.assessment
    try:
        return talk.services.editions.model_for(assessment.form, assessment.section, assessment.edition)
    except NoModel:
        raise Refusal(talk.t("advice.edition_gone", edition=assessment.edition)) from None


def reassessed(talk: Talk, report: Report, statement: Statement) -> Report:
    edition = model_of(talk, report).edition.id
    return build_report(statement, report.standing, talk.services.editions, edition=edition, loan=report.loan)


async def with_answers(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> SavedResult:
    """Adds what was just learnt to the saved result. The model does not use it, so the class stays."""
    report = saved.report.model_copy(update={"loan": inquiry.answer_to(LOAN_PROMPT) or saved.report.loan})
    talk.account.update_result(
        saved.number, report=reassessed(talk, report, inquiry.applied_to(report.statement))
    )
    return await talk.result(saved.number)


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
