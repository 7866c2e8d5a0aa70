"""Plans and headroom, with the questions that they need."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.inquiry import begin_inquiry, keep_listening, on_answers
from bot.conversation.results import model_of, with_answers
from bot.conversation.talk import Talk
from bot.storage import SavedResult
from bot.views.advice import advice_screen, headroom_text, loan_screen
from bot.wizard.inquiry import Ask, Inquiry, asks_for
from scoring.advice import Action, apply_actions, moves_for
from scoring.reg351 import assess

_LOAN = "advice.loan.ask"


async def show_advice(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(advice_screen(await talk.result(number), talk.t))


async def ask_lines(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    unasked = saved.report.advice.unasked if saved.report.advice else ()
    await begin_inquiry(talk, "advice", saved, asks_for(saved.report.statement.form, unasked))


@on_answers("advice")
async def _advise_again(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    await talk.show(advice_screen(await with_answers(talk, saved, inquiry), talk.t))


async def show_headroom(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    statement = saved.report.statement
    loans = [move for move in moves_for(statement.form).values() if move.is_loan]
    if missing := statement.missing(line for move in loans for line in move.needs):
        asks = asks_for(statement.form, missing)
        await begin_inquiry(talk, "headroom", saved, asks, note=talk.t("advice.need_lines"))
    else:
        await _ask_loan(talk, saved)


@on_answers("headroom")
async def _headroom_known(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    await _ask_loan(talk, await with_answers(talk, saved, inquiry))


async def _ask_loan(talk: Talk, saved: SavedResult) -> None:
    note = headroom_text(saved.report, talk.t)
    await begin_inquiry(talk, "loan", saved, [Ask(prompt=_LOAN, positive=True)], note=note)


@on_answers("loan")
async def _try_loan(talk: Talk, saved: SavedResult, inquiry: Inquiry) -> None:
    report, amount = saved.report, inquiry.answers[0]
    assert amount is not None
    model = model_of(talk, report)
    try:
        changed = {
            name: apply_actions(report.statement, [Action(move=name, amount=amount)])
            for name, move in moves_for(model.form).items()
            if move.is_loan
        }
    except ValueError:
        await begin_inquiry(talk, "loan", saved, inquiry.asks, note=talk.t("chat.amount.error.too_large"))
        return
    after = {name: assess(statement, model, report.standing) for name, statement in changed.items()}
    keep_listening(talk, inquiry)
    await talk.show(loan_screen(saved, amount, after, talk.t))


def router() -> Router:
    routes = Router(name=__name__)
    for view, handler in {"advice": show_advice, "advice_lines": ask_lines, "loan": show_headroom}.items():
        routes.callback_query.register(handler, opens(view))
    return routes
