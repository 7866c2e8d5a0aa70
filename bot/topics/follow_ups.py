"""The answers given after a result, for its plans and second opinions, each one changeable."""

from decimal import Decimal

from aiogram import Router
from aiogram.filters.callback_data import CallbackData
from aiogram.types import CallbackQuery

from bot.dialogue.cells import cell_name
from bot.dialogue.filters import opens
from bot.dialogue.screen import Button, Open, Screen, lines, paragraphs
from bot.dialogue.talk import Refusal, Talk
from bot.dialogue.topic import Topic
from bot.storage import SavedResult
from bot.topics.loan.lines import asks_for_the_check
from bot.topics.opinions.questions import METHODS, is_of_last_year, questions_for
from bot.topics.opinions.screens import opinions_screen
from bot.topics.result.inquiry import Ask, Inquiry, asks_for, said_first_year
from bot.topics.result.saving import model_of, reassessed
from bot.topics.result.screens import back_to_result
from scoring.advice import moves_for
from scoring.report import Report
from scoring.statement.pairs import signed_answer


class ChangeAnswer(CallbackData, prefix="fix"):
    number: int
    # None for the loan sought.
    line: int | None
    previous: bool


class Correction(Inquiry):
    kind = "follow_ups"

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await _show(talk, saved)


def _change(number: int, ask: Ask) -> ChangeAnswer:
    return ChangeAnswer(
        number=number, line=ask.cell.line if ask.cell else None, previous=is_of_last_year(ask)
    )


def _answers(talk: Talk, report: Report) -> dict[Ask, Decimal]:
    """What is known of all that could be asked after a result. None of it sets the class."""
    statement = bare = report.statement
    if not statement.complete:
        deciding = model_of(talk, report).deciding_lines(statement)
        bare = statement.changed(
            lines={line: amount for line, amount in statement.lines.items() if line in deciding},
            previous={line: statement.previous[line] for line in deciding if statement.rolls(line)},
        )
    start = reassessed(talk, report.model_copy(update={"loan": None, "loan_check": None}), bare)
    for_moves = bare.missing(line for move in moves_for(bare.form).values() for line in move.needs)
    asks = [*asks_for(bare.form, for_moves), *(ask for each in METHODS for ask in questions_for(start, each))]
    asks += asks_for_the_check(bare)
    answers: dict[Ask, Decimal] = {}
    for ask in sorted(asks, key=lambda ask: (is_of_last_year(ask), ask.cell.line if ask.cell else 0)):
        if ask.cell is None:
            answers |= {ask: report.loan} if report.loan else {}
        elif ask.cell.line in (column := getattr(statement, ask.cell.column)) and not (
            is_of_last_year(ask) and said_first_year(statement)
        ):
            answers[ask] = signed_answer(column, ask.cell.line)
    return answers


async def _show(talk: Talk, saved: SavedResult) -> None:
    t, number, statement, rows, buttons = talk.t, saved.number, saved.report.statement, [], []
    for ask, amount in _answers(talk, saved.report).items():
        if ask.cell and not ask.prompt:
            name = cell_name(ask.cell, statement.form, t)
            rows.append(t.html("chat.review.line", line=ask.cell.line, name=name, amount=t.amount(amount)))
        else:
            name = t(f"opinions.answer.{(ask.prompt or '').rpartition('.')[2]}")
            rows.append(t.html("chat.review.amount", name=name, amount=t.amount(amount)))
        buttons.append([Button(f"✏️ {name}", _change(number, ask))])
    listing = paragraphs(lines(t("chat.review.unit"), *rows), t("chat.review.how"))
    text = paragraphs(
        t.html("chat.follow_ups.title"),
        listing if rows else t("chat.follow_ups.none"),
        t("chat.follow_ups.main"),
    )
    if said_first_year(statement):
        existed = Open(view="not_first_year", number=number)
        buttons.append([Button(t("chat.follow_ups.not_first_year"), existed)])
    copy = Button(t("chat.view.copy"), Open(view="new", number=number))
    await talk.show(Screen(text, [*buttons, [copy], [back_to_result(number, t)]], as_caption=True))


async def show_answers(_: CallbackQuery, talk: Talk, number: int) -> None:
    await _show(talk, await talk.result(number))


async def ask_again(_: CallbackQuery, callback_data: ChangeAnswer, talk: Talk) -> None:
    saved = await talk.result(callback_data.number)
    asks = [ask for ask in _answers(talk, saved.report) if _change(saved.number, ask) == callback_data]
    if not asks:
        raise Refusal(talk.t("chat.stale_button"))
    await talk.ask(Correction(number=saved.number, asks=asks))


async def take_back_first_year(_: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.result(number)).report
    if said_first_year(report.statement):
        talk.account.update_result(
            number, report=reassessed(talk, report, report.statement.changed(previous={}))
        )
    await talk.show(opinions_screen(await talk.result(number), talk.t))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_answers, opens("follow_ups"))
    routes.callback_query.register(ask_again, ChangeAnswer.filter())
    routes.callback_query.register(take_back_first_year, opens("not_first_year"))
    return routes


TOPIC = Topic(router)
