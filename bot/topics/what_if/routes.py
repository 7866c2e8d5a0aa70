"""Choosing a change, asking its amount, and saving the outcome."""

from decimal import Decimal

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.cells import Cell
from bot.dialogue.filters import opens
from bot.dialogue.screen import bold
from bot.dialogue.talk import Refusal, Talk
from bot.storage import SavedResult
from bot.topics.result.inquiry import Ask, Inquiry, asks_for
from bot.topics.result.saving import assess_like, model_of, reassessed, save_result
from bot.topics.result.screens import show_card
from bot.topics.what_if.screens import (
    Keep,
    LinesPage,
    Try,
    comparison_screen,
    line_change_text,
    lines_screen,
    moves_screen,
)
from bot.wording.advice import action_text, move_name
from bot.wording.lines import line_caption
from bot.wording.text import sentence, shorten
from scoring.advice import Action, Move, Overdrawn, apply_actions, moves_for
from scoring.statement import LINES, MissingLines, Statement
from scoring.statement.pairs import as_questions, signed_answer
from scoring.statement.totals import with_line

_KOPECK = Decimal("0.00001")


def _possible(move: Move, statement: Statement) -> bool:
    """False only where the figures that are known rule the move out."""
    if any(statement.whole_amount(line) <= 0 for line in move.down if not statement.missing([line])):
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
    deciding = model_of(talk, saved.report).deciding_lines(saved.report.statement)
    await talk.show(lines_screen(saved, deciding, callback_data.page, talk.t))


async def chosen(_: CallbackQuery, callback_data: Try, talk: Talk) -> None:
    await _ask(talk, await talk.result(callback_data.number), callback_data.change)


async def _ask(talk: Talk, saved: SavedResult, name: str) -> None:
    statement, t = saved.report.statement, talk.t
    change = _understood(talk, statement, name)
    if missing := statement.missing(change.draws_on if isinstance(change, Move) else [change]):
        talk.note(t("advice.what_if.present_first"))
        await talk.ask(PresentLines(number=saved.number, asks=asks_for(statement.form, missing), change=name))
        return
    if not isinstance(change, Move):
        talk.note(t("advice.what_if.line_now", amount=t.money(signed_answer(statement.lines, change))))
        ask = Ask(cell=Cell(line=change))
    elif not _possible(change, statement):
        talk.note(t("advice.what_if.impossible", move=move_name(name, t)))
        await _offer_moves(talk, saved)
        return
    else:
        talk.note(bold(move_name(name, t)))
        prompt = "advice.what_if.ask_flow" if change.changes_results else "advice.what_if.ask"
        whole = None if change.is_loan else statement.merged(statement.lines).get(change.whole)
        ask = Ask(prompt=prompt, positive=True, flow=change.changes_results, whole=whole)
        talk.note(t("advice.what_if.per_cent") if whole else None)
    await talk.ask(ChangeAmount(number=saved.number, asks=[ask], change=name))


class PresentLines(Inquiry):
    kind = "what_if.lines"
    # A move's name or a line's code.
    change: str

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await _ask(talk, saved, self.change)


class ChangeAmount(Inquiry):
    kind = "what_if"
    change: str

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        statement, t, answer = saved.report.statement, talk.t, self.answers[0]
        assert answer is not None
        # Rounded so that the save button can carry it.
        amount = answer.quantize(_KOPECK)
        change = _understood(talk, statement, self.change)
        try:
            changed = _changed(statement, change, amount)
        except Overdrawn as error:
            drawn = statement.askable([error.line])
            caption = " + ".join(line_caption(line, statement.form, t) for line in drawn)
            held = t.money(statement.whole_amount(error.line))
            talk.note(t("advice.what_if.overdrawn", caption=caption, amount=held))
        except (ValueError, MissingLines):
            talk.note(t("advice.what_if.out_of_range"))
        else:
            if isinstance(change, Move):
                what = bold(sentence(action_text(Action(move=change.name, amount=amount), statement, t)))
            else:
                what = line_change_text(statement, changed, change, t)
            keep = Keep(number=saved.number, change=self.change, amount=amount)
            after = assess_like(talk, saved.report, changed)
            await self.listen_again(talk, comparison_screen(saved, after, what, keep, t))
            return
        await _ask(talk, saved, self.change)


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
    number = save_result(talk, report, title)
    talk.note(talk.t("advice.what_if.saved"))
    await show_card(talk, await talk.result(number))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(choose_move, opens("what_if"))
    routes.callback_query.register(choose_line, LinesPage.filter())
    routes.callback_query.register(chosen, Try.filter())
    routes.callback_query.register(save, Keep.filter())
    return routes
