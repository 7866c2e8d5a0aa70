"""Share links and inline mode."""

import datetime as dt
from dataclasses import replace

from aiogram import Router
from aiogram.types import (
    CallbackQuery,
    InlineQuery,
    InlineQueryResultArticle,
    InlineQueryResultsButton,
    InlineQueryResultUnion,
    InputTextMessageContent,
)
from aiogram.utils.deep_linking import create_start_link

from bot.conversation.filters import opens
from bot.conversation.results import send_card
from bot.conversation.screen import Screen, lines
from bot.conversation.talk import Refusal, Talk
from bot.documents import Disclosure, report_pdf
from bot.storage import LimitReached, Link, SavedResult, SharedResult
from bot.views import share as views
from bot.views.result import back_to_result, details
from bot.views.start import begin_button
from bot.wording.assessment import class_title, period
from bot.wording.text import shorten

# The start parameter of the button above inline results; too short to be a token.
FROM_INLINE = "inline"
_INLINE_PAGE = 10


async def _link_screen(talk: Talk, link: Link, saved: SavedResult) -> Screen:
    address = await create_start_link(talk.bot, link.token)
    shared = await talk.account.shared(link.token, count=False)
    outdated = bool(shared and (shared.report, shared.title) != (saved.report, saved.title))
    return views.owner_screen(link, address, talk.services.settings.public_url, talk.t, outdated=outdated)


async def share(_: CallbackQuery, talk: Talk, number: int) -> None:
    """A result has one live link, so pressing again shows the same one."""
    saved = await talk.result(number)
    live = [link for link in await talk.account.links(number) if not link.expired]
    try:
        link = live[0] if live else talk.account.add_link(number, saved.report, saved.title)
    except LimitReached as reached:
        raise Refusal(talk.t("chat.share.too_many", limit=reached.limit)) from None
    await talk.show(await _link_screen(talk, link, saved))


async def change_link(_: CallbackQuery, callback_data: views.ChangeLink, talk: Talk) -> None:
    change, now = callback_data.change, dt.datetime.now(dt.UTC)
    link = next((own for own in await talk.account.links() if own.token == callback_data.token), None)
    if link is None:
        raise Refusal(talk.t("chat.share.gone"))
    if change == "revoke":
        talk.account.revoke_link(link.token)
        await talk.replace(
            Screen(lines(talk.t("chat.share.revoked")), [[back_to_result(link.number, talk.t)]])
        )
        return
    saved = await talk.result(link.number)
    if change == "refresh":
        talk.account.refresh_link(link.token, saved.report, saved.title)
    elif change == "amounts":
        link = replace(link, with_amounts=not link.with_amounts)
    elif change == "name":
        link = replace(link, with_name=not link.with_name)
    elif change in map(str, (0, *views.EXPIRY_DAYS)):
        link = replace(link, expires_at=now + dt.timedelta(days=int(change)) if int(change) else None)
    talk.account.update_link(link)
    await talk.replace(await _link_screen(talk, link, saved))


async def _shared(talk: Talk, token: str, *, count: bool) -> SharedResult | None:
    shared = await talk.account.shared(token, count=count)
    if shared is None:
        await talk.show(Screen(lines(talk.t("chat.share.gone")), [[begin_button(talk.t)]]))
    return shared


def _disclosure(link: Link) -> Disclosure:
    return Disclosure(amounts=link.with_amounts, name=link.with_name)


async def open_link(talk: Talk, token: str) -> None:
    if shared := await _shared(talk, token, count=True):
        await send_card(talk, shared.report, shared.title, _disclosure(shared.link))
        await talk.show(views.viewer_screen(shared, talk.t, has_draft=talk.state.draft is not None))


async def view_shared(_: CallbackQuery, callback_data: views.ViewShared, talk: Talk) -> None:
    if not (shared := await _shared(talk, callback_data.token, count=False)):
        return
    if callback_data.view == "pdf":
        pdf = await report_pdf(shared.report, talk.t, shared.title, _disclosure(shared.link))
        await talk.send_file(pdf, "kredytomir.pdf")
    else:
        await talk.show(Screen(details(shared.report, talk.t, amounts=shared.link.with_amounts)))


async def inline(query: InlineQuery, talk: Talk) -> None:
    t, start = talk.t, int(query.offset) if query.offset.isdecimal() else 0
    wanted = query.query.strip().casefold()
    matching = [own for own in await talk.account.results() if wanted in own.title.casefold()]
    articles: list[InlineQueryResultUnion] = []
    for own in matching[start : start + _INLINE_PAGE]:
        text = views.snapshot_text((await talk.result(own.number)).report, None, t, amounts=False)
        articles.append(
            InlineQueryResultArticle(
                id=str(own.number),
                title=f"{class_title(own.borrower_class, t)} · {shorten(own.title, 50)}",
                description=t("chat.inline.description", period=period(own.months, own.year, t)),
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
    routes.callback_query.register(share, opens("share"))
    routes.callback_query.register(change_link, views.ChangeLink.filter())
    routes.callback_query.register(view_shared, views.ViewShared.filter())
    routes.inline_query.register(inline)
    return routes
