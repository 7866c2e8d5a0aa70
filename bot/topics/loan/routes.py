"""Ways into the loan check, with the lines that it asks for first."""

from decimal import Decimal

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.cells import Cell
from bot.dialogue.filters import opens
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.loan.lines import asks_for_the_check, wear_asks
from bot.topics.loan.question import begin_check
from bot.topics.loan.screens import background_screen
from bot.topics.result.inquiry import Inquiry
from bot.topics.sole.routes import open_sole
from scoring.loan.figures import WEAR, missing_lines
from scoring.report import Report


class LinesForLoan(Inquiry):
    kind = "loan.lines"

    async def show(self, talk: Talk) -> None:
        answered = len(self.answers)
        if (
            0 < answered < len(self.asks)
            and self.asks[answered - 1].cell == Cell(WEAR)
            and not self.answers[-1]
        ):
            # With no wear today, that at the year's start is of no use.
            self.answers.append(None)
        await super().show(talk)

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        # The forms print wear in brackets.
        is_wear = (cell := self.asks[len(self.answers)].cell) and cell.line == WEAR
        await super().take_amount(talk, abs(amount) if is_wear else amount)

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        if missing_lines(statement := saved.report.statement):
            # It was stored by an earlier release, which needed other lines.
            await talk.ask(LinesForLoan(number=saved.number, asks=asks_for_the_check(statement)))
        else:
            await begin_check(talk, saved.number, saved.report)


async def open_check(press: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.any_result(number)).report
    if isinstance(report, Report) and report.statement.sole_proprietor:
        await open_sole(press, talk, number)
    elif (
        isinstance(report, Report)
        and not report.loan_check
        and (asks := asks_for_the_check(report.statement))
    ):
        talk.note(talk.t("loan.need_lines"))
        await talk.ask(LinesForLoan(number=number, asks=asks))
    else:
        await begin_check(talk, number, report)


async def ask_wear(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.ask(LinesForLoan(number=number, asks=wear_asks((await talk.result(number)).report.statement)))


async def show_background(press: CallbackQuery, talk: Talk, number: int) -> None:
    if check := (await talk.any_result(number)).report.loan_check:
        await talk.show(background_screen(number, check, talk.t))
    else:
        await open_check(press, talk, number)


def router() -> Router:
    routes = Router(name=__name__)
    for view, handler in {"loan": open_check, "wear": ask_wear, "programmes": show_background}.items():
        routes.callback_query.register(handler, opens(view))
    return routes
