"""Opening a saved result and its parts."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.screen import Screen
from bot.dialogue.talk import Talk
from bot.documents import bank_pdf, report_pdf
from bot.topics.result.screens import (
    EVERYTHING,
    back_to_result,
    details,
    menu_screen,
    result_screen,
    show_card,
)


async def show_result(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(result_screen(await talk.any_result(number), talk.t))


async def show_with_card(_: CallbackQuery, talk: Talk, number: int) -> None:
    await show_card(talk, await talk.any_result(number))


async def show_menu(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(menu_screen(await talk.any_result(number), talk.t))


async def show_details(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.any_result(number)
    await talk.show(Screen(details(saved.report, talk.t), [[back_to_result(number, talk.t)]]))


async def send_pdf(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.any_result(number)
    t, pdf = talk.t, await bank_pdf(saved.report, talk.t, saved.title, EVERYTHING)
    hints = [t("chat.pdf_caption"), None if saved.report.loan_check else t("chat.pdf_caption.no_loan")]
    await talk.send_file(pdf, f"kredytomir-{number}-bank.pdf", " ".join(filter(None, hints)))


async def send_own_pdf(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.any_result(number)
    pdf = await report_pdf(saved.report, talk.t, saved.title, EVERYTHING)
    await talk.send_file(pdf, f"kredytomir-{number}.pdf", talk.t("chat.pdf_caption"))


def router() -> Router:
    routes = Router(name=__name__)
    views = {
        "result": show_result,
        "card": show_with_card,
        "more": show_menu,
        "details": show_details,
        "pdf": send_pdf,
        "own_pdf": send_own_pdf,
    }
    for view, handler in views.items():
        routes.callback_query.register(handler, opens(view))
    return routes
