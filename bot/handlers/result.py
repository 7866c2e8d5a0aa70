"""A saved result: its first screen, details and PDF."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.results import EVERYTHING, deliver_result
from bot.conversation.screen import Screen
from bot.conversation.talk import Talk
from bot.documents import report_pdf
from bot.views.result import back_to_result, details, result_screen


async def show_result(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.replace(result_screen(await talk.result(number), talk.t))


async def show_with_card(_: CallbackQuery, talk: Talk, number: int) -> None:
    await deliver_result(talk, number)


async def show_details(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    await talk.show(Screen(details(saved.report, talk.t), [[back_to_result(number, talk.t)]]))


async def send_pdf(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    pdf = await report_pdf(saved.report, talk.t, saved.title, EVERYTHING)
    await talk.send_file(pdf, f"kredytomir-{number}.pdf", talk.t("chat.pdf_caption"))


def router() -> Router:
    routes = Router(name=__name__)
    views = {"result": show_result, "card": show_with_card, "details": show_details, "pdf": send_pdf}
    for view, handler in views.items():
        routes.callback_query.register(handler, opens(view))
    return routes
