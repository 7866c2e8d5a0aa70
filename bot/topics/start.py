"""/start, /cancel, /help, /language and the worked example."""

from decimal import Decimal

from aiogram import Router
from aiogram.filters import Command, CommandObject
from aiogram.filters.callback_data import CallbackData
from aiogram.types import CallbackQuery, Message, TelegramObject

from bot.dialogue.filters import opens
from bot.dialogue.question import Question
from bot.dialogue.screen import (
    Button,
    Open,
    Screen,
    accountant_button,
    lines,
    paragraphs,
    reply,
    resume_button,
    view_button,
)
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Topic
from bot.i18n import LANGUAGES, translator
from bot.topics.faq.screens import subjects_listed
from bot.topics.lookup import LOOKUPS_A_MINUTE
from bot.topics.result.screens import EVERYTHING, details, show_with_picture
from bot.wording.speech import money
from scoring.reg351 import Editions, Standing
from scoring.report import Report, build_report
from scoring.statement import Form, Statement

# An imaginary grocery; every total adds up.
_EXAMPLE = {
    1010: 600, 1095: 600, 1100: 1350, 1125: 100, 1165: 50, 1195: 1500, 1300: 2100, 1400: 100, 1420: 300,
    1495: 400, 1600: 1300, 1615: 400, 1695: 1700, 1900: 2100, 2000: 5200, 2280: 5200, 2050: 4600, 2180: 300,
    2270: 250, 2285: 5150, 2290: 50, 2300: 9, 2350: 41,
}  # fmt: skip


class Language(CallbackData, prefix="lang"):
    code: str


class WhichLanguage(Question):
    kind = "start.language"

    async def show(self, talk: Talk) -> None:
        choices = [reply(translator(code)("chat.language.name"), code) for code in LANGUAGES]
        await talk.prompt(Screen(lines(talk.t("chat.language.question")), [choices]))

    async def pressed(self, talk: Talk, value: str) -> None:
        talk.close(self)
        _set_language(talk, value)
        if not talk.state.open:
            await talk.show(await _greeting(talk))


def _set_language(talk: Talk, code: str) -> None:
    if code in LANGUAGES:
        talk.account.language, talk.t = code, translator(code)
    talk.note(talk.t("chat.language.set"))


async def _greeting(talk: Talk) -> Screen:
    t = talk.t
    resume = [resume_button(t)] if talk.state.has_work else []
    others = [
        Button(translator(code)("chat.language.name"), Language(code=code))
        for code in LANGUAGES
        if code != t.language
    ]
    by_code = await talk.services.database.filings.exist()
    lookup = [Button(t("lookup.button.code"), Open(view="lookup"))] if by_code else []
    return Screen(
        t.html("chat.greeting", ways=t.html("lookup.greeting" if by_code else "chat.greeting.ways")),
        [
            resume,
            lookup,
            [view_button("new", t)],
            [view_button("example", t)],
            [accountant_button(t)],
            others,
        ],
    )


async def greet(_: Message, talk: Talk) -> None:
    await talk.show(await _greeting(talk))


async def show_help(_: Message, talk: Talk) -> None:
    t, by_code = talk.t, await talk.services.database.filings.exist()
    lookup = t.html("lookup.help", limit=LOOKUPS_A_MINUTE) if by_code else None
    text = paragraphs(lookup, t.html("chat.help"), subjects_listed(t))
    talk.offer([view_button("subjects", t)])
    # With no buttons of its own, it is followed by the question that was on screen.
    await talk.show(Screen(text, () if talk.state.shown else (await _greeting(talk)).buttons))


async def cancel(_: Message, talk: Talk) -> None:
    state, t = talk.state, talk.t
    if state.open and not state.shown:
        talk.note(t("chat.cancel.which"))
        await talk.resume()
        return
    if state.open:
        talk.close(state.open)
    if state.open:
        talk.note(t("chat.cancelled.side"))
    else:
        state.memory.clear()
        await talk.show(Screen(lines(t("chat.cancelled")), [[view_button("new", t)]]))


async def ask_language(_: Message, talk: Talk) -> None:
    if isinstance(talk.state.open, WhichLanguage):
        await talk.resume()
    else:
        await talk.interject(WhichLanguage())


async def switch_language(_: CallbackQuery, callback_data: Language, talk: Talk) -> None:
    _set_language(talk, callback_data.code)
    await talk.show(await _greeting(talk))


def example_report(editions: Editions) -> Report:
    figures = {line: Decimal(amount) for line, amount in _EXAMPLE.items()}
    statement = Statement(form=Form.SMALL, kved="47.11", lines=figures)
    return build_report(statement, Standing(first_year=False), editions, with_opinions=False)


async def example(_: TelegramObject, talk: Talk) -> None:
    t, report = talk.t, example_report(talk.services.editions)
    revenue, loans = (money(report.statement.amount(line), t) for line in (2000, 1600))
    heading = t("chat.example.intro", revenue=revenue, loans=loans)
    buttons = [[view_button("new", t)], [Button(t("chat.view.details"), Open(view="example_details"))]]
    await show_with_picture(talk, report, t("chat.example.title"), EVERYTHING, buttons, heading)


async def example_details(_: CallbackQuery, talk: Talk) -> None:
    report = example_report(talk.services.editions)
    await talk.show(Screen(details(report, talk.t), [[view_button("new", talk.t)]]))


async def _has_no_link(_: Message, command: CommandObject) -> bool:
    return not command.args


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(greet, Command("start"), _has_no_link)
    commands = {"help": show_help, "cancel": cancel, "language": ask_language, "example": example}
    for name, handler in commands.items():
        routes.message.register(handler, Command(name))
    routes.callback_query.register(example, opens("example"))
    routes.callback_query.register(example_details, opens("example_details"))
    routes.callback_query.register(switch_language, Language.filter())
    return routes


TOPIC = Topic(router, menu=("example", "help", "cancel", "language"))
