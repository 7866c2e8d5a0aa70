"""Trying a move or another figure on a copy of a saved statement."""

from decimal import Decimal

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.inquiry import begin_inquiry, keep_listening, on_answers
from bot.conversation.results import deliver_result, model_of, reassessed, save_result, with_answers
from bot.conversation.screen import Screen, bold, lines
from bot.conversation.talk import Refusal, Talk
from bot.storage import SavedResult
from bot.views.what_if import (
    Keep,
    LinesPage,
    Try,
    comparison_screen,
    line_change_text,
    lines_screen,
    moves_screen,
)
from bot.wizard.inquiry import Ask, Inquiry, asks_for
from bot.wizard.lines import as_questions, signed_answer
from bot.wording.advice import action_text, move_name, sentence
from bot.wording.assessment import line_caption
from bot.wording.text import shorten
from scoring.advice import Action, Move, Overdrawn, apply_actions, moves_for
from scoring.reg351 import assess
from scoring.statement import LINES, MissingLines, Statement
from scoring.statement.totals import with_line

_KOPECK = Decimal("0.00001")


def _possible(move: Move, statement: Statement) -> bool:
    """False only where the figures that are known rule the move out."""
    if any(statement.amount(line) <= 0 for line in move.down if not statement.missing([line])):
        return False
    return bool(statement.missing(move.needs)) or move.applies_to(statement)


def _understood(talk: Talk, statement: Statement, change: str) -> Move | int:
    if change in map(str, as_questions(statement.form, LINES[statement.form])):
        return int(change)
    if move := moves_for(statement.form).get(change):
        return move
    raise Refusal(talk.t("chat.stale_button"))


def _changed(statement: Statement, change: Move | int, amount: Decimal) -> Statement:
    if isinstance(change, Move):
        return apply_actions(statement, [Action(move=change.name, amount=amount)])
    return with_line(statement, change, amount)


async def choose_move(_: CallbackQuery, talk: Talk, number: int) -> None:
    await _offer_moves(talk, await talk.result(number))


async def _offer_moves(talk: Talk, saved: SavedResult) -> None:
    statement = saved.report.statement
    moves = [move for move in moves_for(statement.form).values() if _possible(move, statement)]
    moves.sort(key=lambda move: (move.is_loan, move.needs_owners_money))
    await talk.show(moves_screen(saved.number, moves, talk.t))


async def choose_line(_: CallbackQuery, callback_data: LinesPage, talk: Talk) -> None:
    saved = await talk.result(callback_data.number)
    await talk.replace(lines_screen(saved, model_of(talk, saved.report).lines, callback_data.page, talk.t))


async def chosen(_: CallbackQuery, callback_data: Try, talk: Talk) -> None:
    await _ask(talk, await talk.result(callback_data.number), callback_data.change)


async def _ask(talk: Talk, saved: SavedResult, name: str, problem: str | None = None) -> None:
    statement, t, context = saved.report.statement, talk.t, {"change": name}
    change = _understood(talk, statement, name)
    if missing := statement.missing(change.draws_on if isinstance(change, Move) else [change]):
        asks, why = asks_for(statement.form, missing), t("advice.what_if.present_first")
        await begin_inquiry(talk, "what_if_lines", saved, asks, context=context, note=why)
        return
    if not isinstance(change, Move):
        now = t("advice.what_if.line_now", amount=t.money(signed_answer(statement.lines, change)))
        asks, note = [Ask(line=change)], lines(problem, now)
    elif not _possible(change, statement):
        await talk.show(Screen(lines(t("advice.what_if.impossible", move=move_name(name, t)))))
        await _offer_moves(talk, saved)
        return
    else:
        prompt = "advice.what_if.ask_flow" if change.changes_results else "advice.what_if.ask"
        asks, note = [Ask(prompt=prompt, positive=True)], lines(problem, bold(move_name(name, t)))
    await begin_inquiry(talk, "what_if", saved, asks, context=context, note=note)


@on_answers("what_if_lines")
async def _lines_known(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    await _ask(talk, await with_answers(talk, saved, inquiry), inquiry.context["change"])


@on_answers("what_if")
async def _compare(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    report, t, name, answer = saved.report, talk.t, inquiry.context["change"], inquiry.answers[0]
    assert answer is not None
    statement = report.statement
    # Rounded so that the save button can carry it.
    amount = answer.quantize(_KOPECK)
    change = _understood(talk, statement, name)
    try:
        changed = _changed(statement, change, amount)
    except Overdrawn as error:
        caption, held = line_caption(error.line, statement.form, t), t.money(statement.amount(error.line))
        await _ask(talk, saved, name, t("advice.what_if.overdrawn", caption=caption, amount=held))
        return
    except (ValueError, MissingLines):
        await _ask(talk, saved, name, t("advice.what_if.out_of_range"))
        return
    if isinstance(change, Move):
        what = bold(sentence(action_text(Action(move=name, amount=amount), statement, t)))
    else:
        what = line_change_text(statement, changed, change, t)
    after = assess(changed, model_of(talk, report), report.standing)
    keep = Keep(number=saved.number, change=name, amount=amount)
    keep_listening(talk, inquiry)
    await talk.show(comparison_screen(saved, after, what, keep, t))


async def save(_: CallbackQuery, callback_data: Keep, talk: Talk) -> None:
    saved = await talk.result(callback_data.number)
    statement = saved.report.statement
    try:
        changed = _changed(
            statement, _understood(talk, statement, callback_data.change), callback_data.amount
        )
    except (ValueError, ArithmeticError, MissingLines):
        raise Refusal(talk.t("chat.stale_button")) from None
    report = reassessed(talk, saved.report, changed.changed(scenario=True))
    title = shorten(talk.t("advice.what_if.saved_title", title=saved.title))
    await deliver_result(talk, save_result(talk, report, title))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(choose_move, opens("what_if"))
    routes.callback_query.register(choose_line, LinesPage.filter())
    routes.callback_query.register(chosen, Try.filter())
    routes.callback_query.register(save, Keep.filter())
    return routes
