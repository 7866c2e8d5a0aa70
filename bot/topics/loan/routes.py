"""Ways into the loan check, with the lines that it asks for first."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.talk import Talk
from bot.topics.loan.lines import asks_for_the_check, wear_asks
from bot.topics.loan.question import LinesForLoan, LoanQuestion
from bot.topics.loan.screens import background_screen
from bot.topics.result.wanted import take_wanted_loan
from bot.topics.sole.routes import open_sole
from scoring.report import Report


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
        await LoanQuestion.about(number, report).begin(talk)


async def check_wanted(_: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.any_result(number)).report
    await LoanQuestion.about(number, report).take_request(talk, take_wanted_loan(talk))


async def ask_wear(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.ask(LinesForLoan(number=number, asks=wear_asks((await talk.result(number)).report.statement)))


async def show_background(press: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.any_result(number)).report
    if check := report.loan_check:
        await talk.show(background_screen(number, report, check, talk.t))
    else:
        await open_check(press, talk, number)


def router() -> Router:
    routes = Router(name=__name__)
    views = {"loan": open_check, "wanted_loan": check_wanted, "wear": ask_wear, "programmes": show_background}
    for view, handler in views.items():
        routes.callback_query.register(handler, opens(view))
    return routes
