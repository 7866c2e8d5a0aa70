"""The way to a better class, with the questions that it needs."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.screen import (
    Button,
    Open,
    Screen,
    paragraphs,
    sections_text,
    view_button,
    warning_lines,
)
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Topic
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.topics.result.inquiry import Inquiry, asks_for
from bot.topics.result.screens import back_to_result
from bot.wording.advice import doubts, plans_section


class MoreLines(Inquiry):
    kind = "advice"
    may_be_left = True

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await talk.show(advice_screen(saved, talk.t))


def advice_screen(saved: SavedResult, t: Translator) -> Screen:
    report, number = saved.report, saved.number
    unasked = report.advice.unasked if report.advice else ()
    more = Button(t.plural("advice.button.more", len(unasked)), Open(view="advice_lines", number=number))
    warnings = warning_lines(doubts(report.assessment, t))
    return Screen(
        paragraphs(warnings, sections_text([plans_section(report, t, amounts=True)])),
        [
            [more] if unasked else [],
            [view_button(view, t, number) for view in ("what_if", "loan")],
            [view_button("follow_ups", t, number)] if warnings else [],
            [back_to_result(number, t)],
        ],
        as_caption=True,
    )


async def show_advice(_: CallbackQuery, talk: Talk, number: int) -> None:
    await talk.show(advice_screen(await talk.result(number), talk.t))


async def ask_lines(_: CallbackQuery, talk: Talk, number: int) -> None:
    report = (await talk.result(number)).report
    unasked = report.advice.unasked if report.advice else ()
    await talk.ask(MoreLines(number=number, asks=asks_for(report.statement.form, unasked)))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_advice, opens("advice"))
    routes.callback_query.register(ask_lines, opens("advice_lines"))
    return routes


TOPIC = Topic(router)
