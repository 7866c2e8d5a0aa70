"""/start, /new, /cancel, /help, /language and the worked example."""

from decimal import Decimal

from aiogram import Router
from aiogram.filters import Command, CommandObject
from aiogram.types import CallbackQuery, Message, TelegramObject

from bot.conversation.filters import opens
from bot.conversation.inquiry import continue_inquiry
from bot.conversation.results import EVERYTHING, send_card
from bot.conversation.screen import Button, Open, Screen, bold, lines, paragraphs
from bot.conversation.state import State
from bot.conversation.talk import Talk
from bot.conversation.wizard import ask_next, begin_draft
from bot.handlers.share import FROM_INLINE, open_link
from bot.i18n import LANGUAGES, translator
from bot.uploads.state import UPLOAD_STEP, Upload
from bot.views import start as views
from bot.views.result import details, summary
from bot.wizard.draft import Draft
from bot.wording.advice import advice_sections
from scoring.reg351 import Standing
from scoring.report import Report, build_report
from scoring.statement import Form, Statement

# An imaginary grocery; every total adds up.
_EXAMPLE = {
    1010: 600, 1095: 600, 1100: 900, 1155: 300, 1165: 100, 1195: 1300, 1300: 1900, 1400: 100, 1420: 500,
    1495: 600, 1600: 700, 1615: 600, 1695: 1300, 1900: 1900, 2000: 5200, 2280: 5200, 2050: 4300, 2165: 700,
    2285: 5000, 2290: 200, 2300: 36, 2350: 164,
}  # fmt: skip


async def start(_: Message, command: CommandObject, talk: Talk) -> None:
    if command.args and command.args != FROM_INLINE:
        await open_link(talk, command.args.strip())
    else:
        await talk.show(views.greeting(talk.t, has_draft=talk.state.draft is not None))


async def show_help(_: Message, talk: Talk) -> None:
    await talk.show(views.help_screen(talk.t, has_draft=talk.state.draft is not None))


async def new(_: Message, talk: Talk) -> None:
    earlier = talk.state.draft
    await begin_draft(talk, Draft(replaced=earlier and (earlier if earlier.lines else earlier.replaced)))


async def new_pressed(_: CallbackQuery, talk: Talk, number: int) -> None:
    """The button may be on any old message, so it never drops a draft unasked."""
    if talk.state.draft and talk.state.draft != Draft():
        await talk.show(views.keep_draft_question(number, talk.t))
    else:
        await _begin(talk, number)


async def start_over(_: CallbackQuery, callback_data: views.StartOver, talk: Talk) -> None:
    await _begin(talk, callback_data.number)


async def _begin(talk: Talk, number: int) -> None:
    draft = Draft()
    if number:
        saved = await talk.result(number)
        draft = Draft.of(saved.report.statement)
        # Only what the review shows: other lines would contradict the figures that the owner changes.
        known = draft.needed_lines(talk.services.editions).difference(
            saved.report.statement.missing(range(3000))
        )
        draft.lines = {line: saved.report.statement.amount(line) for line in known}
        draft.previous, draft.complete, draft.title = {}, False, saved.title
    await begin_draft(talk, draft, talk.t("chat.copied") if number else None)


async def resume(_: TelegramObject, talk: Talk) -> None:
    if talk.state.draft:
        await ask_next(talk, talk.state.draft)
    else:
        await talk.show(views.idle_screen(talk.t))


async def cancel(_: Message, talk: Talk) -> None:
    state = talk.state
    talk.next_turn()
    aside = state.inquiry or state.renaming or state.step == UPLOAD_STEP
    if state.draft and (aside or state.draft.replaced):
        state.draft = state.draft if aside else state.draft.replaced or state.draft
        if state.step == UPLOAD_STEP:
            state.upload = Upload()
        await ask_next(talk, state.draft, talk.t("chat.cancelled.side"))
        return
    talk.state = State(turn=state.turn)
    await talk.show(Screen(lines(talk.t("chat.cancelled")), [[views.begin_button(talk.t)]]))


async def ask_language(_: Message, talk: Talk) -> None:
    await talk.show(views.language_question(talk.t))


async def set_language(_: CallbackQuery, callback_data: views.Language, talk: Talk) -> None:
    if callback_data.code in LANGUAGES:
        talk.account.language, talk.t = callback_data.code, translator(callback_data.code)
    note = talk.t("chat.language.set")
    if talk.state.inquiry:
        await continue_inquiry(talk, talk.state.inquiry, note)
    elif talk.state.draft:
        await ask_next(talk, talk.state.draft, note)
    else:
        greeting = views.greeting(talk.t, has_draft=False)
        await talk.show(greeting._replace(text=paragraphs(note, greeting.text)))


def _example_report(talk: Talk) -> Report:
    figures = {line: Decimal(amount) for line, amount in _EXAMPLE.items()}
    # An opening equity spares the shop the first-year warning, but is too little to score last year from.
    statement = Statement(form=Form.MICRO, kved="47.11", lines=figures, previous={1495: Decimal(436)})
    return build_report(
        statement, Standing(), talk.services.editions, with_earlier=False, with_opinions=False
    )


async def example(_: TelegramObject, talk: Talk) -> None:
    t, report = talk.t, _example_report(talk)
    title = t("chat.example.title")
    await send_card(talk, report, title, EVERYTHING)
    advice = advice_sections(report, t, amounts=True)[0]
    text = paragraphs(
        t("chat.example.intro", revenue=t.money(_EXAMPLE[2000]), loans=t.money(_EXAMPLE[1600])),
        summary(report, title, t),
        lines(bold(advice.title), *advice.paragraphs),
    )
    more = Button(t("chat.view.details"), Open(view="example_details"))
    await talk.show(Screen(text, [[views.begin_button(t)], [more]]))


async def example_details(_: CallbackQuery, talk: Talk) -> None:
    await talk.show(Screen(details(_example_report(talk), talk.t), [[views.begin_button(talk.t)]]))


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(start, Command("start"))
    for name, handler in {"new": new, "help": show_help, "cancel": cancel, "language": ask_language}.items():
        routes.message.register(handler, Command(name))
    routes.message.register(example, Command("example"))
    routes.callback_query.register(new_pressed, opens("new"))
    routes.callback_query.register(resume, opens("resume"))
    routes.callback_query.register(example, opens("example"))
    routes.callback_query.register(example_details, opens("example_details"))
    routes.callback_query.register(start_over, views.StartOver.filter())
    routes.callback_query.register(set_language, views.Language.filter())
    return routes
