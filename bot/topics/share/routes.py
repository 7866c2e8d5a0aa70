"""Making, changing and opening links, and posting a result inline."""

import datetime as dt
from dataclasses import replace

from aiogram import Router
from aiogram.filters import CommandObject, CommandStart
from aiogram.types import (
    CallbackQuery,
    InlineQuery,
    InlineQueryResultArticle,
    InlineQueryResultsButton,
    InlineQueryResultUnion,
    InputTextMessageContent,
    Message,
)
from aiogram.utils.deep_linking import create_start_link

from bot.dialogue.filters import opens
from bot.dialogue.screen import Screen, lines, sections_text, view_button
from bot.dialogue.talk import Refusal, Talk
from bot.documents import Disclosure, bank_pdf
from bot.storage import LimitReached, Link, SavedResult, SharedResult
from bot.topics.result.screens import back_to_result, details, show_with_picture, summary, when_and_class
from bot.topics.share import screens
from bot.topics.start import greet
from bot.wording.loan import loan_sections
from bot.wording.text import shorten
from scoring.report import AnyReport

# The start parameter of the button above inline results; too short to be a token.
FROM_INLINE = "inline"
_INLINE_PAGE = 10


async def _link_screen(talk: Talk, link: Link, saved: SavedResult[AnyReport]) -> Screen:
    address = await create_start_link(talk.bot, link.token)
    shared = await talk.account.shared(link.token, count=False)
    outdated = bool(shared and (shared.report, shared.title) != (saved.report, saved.title))
    return screens.owner_screen(link, address, talk.services.settings.public_url, talk.t, outdated=outdated)


async def share(_: CallbackQuery, talk: Talk, number: int) -> None:
    """A result has one live link, so pressing again shows the same one."""
    saved = await talk.any_result(number)
    live = await talk.account.links(number)
    try:
        link = live[0] if live else talk.account.add_link(number, saved.report, saved.title)
    except LimitReached as reached:
        raise Refusal(talk.t("chat.share.too_many", limit=reached.limit)) from None
    await talk.show(await _link_screen(talk, link, saved))


async def change_link(_: CallbackQuery, callback_data: screens.ChangeLink, talk: Talk) -> None:
    change, now = callback_data.change, dt.datetime.now(dt.UTC)
    link = next((own for own in await talk.account.links() if own.token == callback_data.token), None)
    if link is None:
        raise Refusal(talk.t("chat.share.ended"))
    if change == "revoke":
        talk.account.revoke_link(link.token)
        way_back = [[back_to_result(link.number, talk.t)]]
        await talk.show(Screen(lines(talk.t("chat.share.revoked")), way_back, as_caption=True))
        return
    saved = await talk.any_result(link.number)
    if change == "refresh":
        talk.account.refresh_link(link.token, saved.report, saved.title)
    elif change == "amounts":
        link = replace(link, with_amounts=not link.with_amounts)
    elif change == "name":
        link = replace(link, with_name=not link.with_name)
    elif change in map(str, (0, *screens.EXPIRY_DAYS)):
        link = replace(link, expires_at=now + dt.timedelta(days=int(change)) if int(change) else None)
    talk.account.update_link(link)
    await talk.show(await _link_screen(talk, link, saved))


async def _shared(talk: Talk, token: str, *, count: bool) -> SharedResult | None:
    shared = await talk.account.shared(token, count=count)
    if shared is None:
        await talk.show(Screen(lines(talk.t("chat.share.gone")), [[view_button("new", talk.t)]]))
    return shared


def _disclosure(link: Link) -> Disclosure:
    return Disclosure(amounts=link.with_amounts, name=link.with_name)


async def open_link(message: Message, command: CommandObject, talk: Talk) -> None:
    if (token := (command.args or "").strip()) == FROM_INLINE:
        await greet(message, talk)
    elif shared := await _shared(talk, token, count=True):
        buttons = screens.viewer_buttons(shared, talk.t, has_work=talk.state.has_work)
        heading, disclosure = talk.t.html("chat.share.unverified"), _disclosure(shared.link)
        await show_with_picture(talk, shared.report, shared.title, disclosure, buttons, heading)


async def view_shared(_: CallbackQuery, callback_data: screens.ViewShared, talk: Talk) -> None:
    if not (shared := await _shared(talk, callback_data.token, count=False)):
        return
    if callback_data.view == "pdf":
        pdf = await bank_pdf(shared.report, talk.t, shared.title, _disclosure(shared.link))
        await talk.send_file(pdf, "kredytomir.pdf")
    elif callback_data.view == "loan":
        sections = loan_sections(shared.report, talk.t) if shared.link.with_amounts else []
        await talk.show(Screen(sections_text(sections) or lines(talk.t("chat.share.loan_hidden"))))
    else:
        await talk.show(Screen(details(shared.report, talk.t, amounts=shared.link.with_amounts)))


async def inline(query: InlineQuery, talk: Talk) -> None:
    t, start = talk.t, int(query.offset) if query.offset.isdecimal() else 0
    wanted = query.query.strip().casefold()
    matching = [own for own in await talk.account.results() if wanted in own.title.casefold()]
    articles: list[InlineQueryResultUnion] = []
    for own in matching[start : start + _INLINE_PAGE]:
        report = (await talk.any_result(own.number)).report
        text = summary(report, "", t, Disclosure(amounts=False, name=False), t.html("chat.share.unverified"))
        when, title = when_and_class(own, t)
        articles.append(
            InlineQueryResultArticle(
                id=str(own.number),
                title=f"{title} · {shorten(own.title, 50)}",
                description=t("chat.inline.description", period=when),
                input_message_content=InputTextMessageContent(message_text=str(text), parse_mode="HTML"),
            )
        )
    await talk.bot.answer_inline_query(
        query.id,
        articles,
        # Without is_personal, Telegram serves a cached answer to whoever types the same query.
        is_personal=True,
        cache_time=0,
        next_offset=str(start + _INLINE_PAGE) if len(matching) > start + _INLINE_PAGE else "",
        button=InlineQueryResultsButton(text=t("chat.share.own"), start_parameter=FROM_INLINE),
    )


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(open_link, CommandStart(deep_link=True))
    routes.callback_query.register(share, opens("share"))
    routes.callback_query.register(change_link, screens.ChangeLink.filter())
    routes.callback_query.register(view_shared, screens.ViewShared.filter())
    routes.inline_query.register(inline)
    return routes
