"""Correcting an answer that was given after the result."""

from decimal import Decimal

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.inquiry import begin_inquiry, on_answers
from bot.conversation.results import model_of, reassessed, with_answers
from bot.conversation.talk import Refusal, Talk
from bot.storage import SavedResult
from bot.views.follow_ups import ChangeAnswer, follow_ups_screen
from bot.views.opinions import METHODS, opinions_screen, questions_for
from bot.wizard.inquiry import Ask, Inquiry, asks_for, said_first_year
from bot.wizard.lines import signed_answer
from scoring.advice import moves_for
from scoring.report import Report


def _answers(talk: Talk, report: Report) -> dict[Ask, Decimal]:
    """What is known of all that could be asked after a result. None of it sets the class."""
    statement, model_lines = report.statement, model_of(talk, report).lines
    kept = {line: amount for line, amount in statement.lines.items() if line in model_lines}
    bare = statement if statement.complete else statement.changed(lines=kept, previous={})
    start = reassessed(talk, report.model_copy(update={"loan": None}), bare)
    for_moves = bare.missing(line for move in moves_for(bare.form).values() for line in move.needs)
    asks = [*asks_for(bare.form, for_moves), *(ask for each in METHODS for ask in questions_for(start, each))]
    answers = {}
    for ask in sorted(asks, key=lambda ask: (ask.previous, ask.line or 0)):
        column = statement.previous if ask.previous else statement.lines
        if ask.previous and said_first_year(statement):
            continue
        if ask.line in column:
            answers[ask] = signed_answer(column, ask.line)
        elif ask.line is None and report.loan:
            answers[ask] = report.loan
    return answers


async def _show(talk: Talk, saved: SavedResult) -> None:
    answers = _answers(talk, saved.report)
    await talk.show(follow_ups_screen(saved.number, saved.report.statement, answers, talk.t))


async def show_answers(_: CallbackQuery, talk: Talk, number: int) -> None:
    await _show(talk, await talk.result(number))


async def ask_again(_: CallbackQuery, callback_data: ChangeAnswer, talk: Talk) -> None:
    saved, wanted = await talk.result(callback_data.number), (callback_data.line, callback_data.previous)
    asks = [ask for ask in _answers(talk, saved.report) if (ask.line, ask.previous) == wanted]
    if not asks:
        raise Refusal(talk.t("chat.stale_button"))
    await begin_inquiry(talk, "follow_up", saved, asks)


async def take_back_first_year(_: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.result(number)).report
    if said_first_year(report.statement):
        talk.account.update_result(
            number, report=reassessed(talk, report, report.statement.changed(previous={}))
        )
    await talk.show(opinions_screen(await talk.result(number), talk.t))


@on_answers("follow_up")
async def _corrected(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    await _show(talk, await with_answers(talk, saved, inquiry))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_answers, opens("follow_ups"))
    routes.callback_query.register(ask_again, ChangeAnswer.filter())
    routes.callback_query.register(take_back_first_year, opens("not_first_year"))
    return routes
