"""A link as its owner manages it, and its buttons for a viewer."""

from urllib.parse import quote, urlencode

from aiogram.filters.callback_data import CallbackData

from bot.dialogue.screen import Button, Once, Open, Screen, bold, lines, paragraphs, resume_button
from bot.i18n import Translator
from bot.storage import Link, SharedResult
from bot.topics.result.screens import back_to_result

EXPIRY_DAYS = (1, 7, 30)


class ChangeLink(Once, prefix="!link"):
    """`change` is "amounts", "name", "refresh", "revoke", or a number of days, 0 for no expiry."""

    token: str
    change: str


class ViewShared(CallbackData, prefix="v"):
    token: str
    view: str


def owner_screen(
    link: Link, address: str, public_url: str | None, t: Translator, *, outdated: bool
) -> Screen:
    def change(label: str, what: str) -> Button:
        """Each shows more to strangers or ends the link, so a misread word must not do it."""
        return Button(label, ChangeLink(token=link.token, change=what), tap_only=True)

    amounts, name = ("on" if shown else "off" for shown in (link.with_amounts, link.with_name))
    expiry = (
        t("chat.share.until", date=t.date(link.expires_at.date()))
        if link.expires_at
        else t("chat.share.forever")
    )
    text = paragraphs(
        lines(bold(t("chat.share.title")), address),
        public_url and lines(t("chat.share.web"), f"{public_url}/r/{link.token}"),
        lines(
            t("chat.share.shows"),
            t(f"chat.share.amounts.{amounts}"),
            t(f"chat.share.name.{name}"),
            expiry,
            t.plural("chat.share.opens", link.opens),
        ),
        t("chat.share.outdated") if outdated else None,
    )
    # Telegram for iOS shows a "+" as it stands.
    query = urlencode({"url": address, "text": t("chat.share.invitation")}, quote_via=quote)
    expiries = [change(t.plural("chat.share.days", days), str(days)) for days in EXPIRY_DAYS]
    return Screen(
        text,
        [
            [Button(t("chat.share.send"), f"https://t.me/share/url?{query}")],
            [change(t("chat.share.refresh"), "refresh")] if outdated else [],
            [
                change(t(f"chat.share.switch.amounts.{amounts}"), "amounts"),
                change(t(f"chat.share.switch.name.{name}"), "name"),
            ],
            [*expiries, *([change(t("chat.share.no_expiry"), "0")] if link.expires_at else [])],
            [change(t("chat.share.revoke"), "revoke")],
            [back_to_result(link.number, t)],
        ],
        as_caption=True,
    )


def viewer_buttons(shared: SharedResult, t: Translator, *, has_work: bool) -> list[list[Button]]:
    link = shared.link

    def viewing(label: str, view: str) -> Button:
        """Its token would record, in the viewer's state, who opened the link."""
        return Button(label, ViewShared(token=link.token, view=view), tap_only=True)

    views = [viewing(t(f"chat.view.{view}"), view) for view in ("details", "pdf")]
    if link.with_amounts and shared.report.loan_check:
        views.append(viewing(t("chat.share.loan"), "loan"))
    return [[Button(t("chat.share.own"), Open(view="new"))], views, [resume_button(t)] if has_work else []]
