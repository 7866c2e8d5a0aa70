"""A share link on the web: the page, its card and its PDFs."""

import asyncio
import base64
import hashlib
from pathlib import Path

from aiohttp import web
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from bot.documents import Disclosure, bank_pdf, card_png, report_pdf
from bot.documents.content import report_content
from bot.i18n import LANGUAGES, Translator, language_of_client, translator
from bot.settings import Settings
from bot.storage import Database, SharedResult, Unavailable

_HERE = Path(__file__).parent
_STYLE = (_HERE / "page.css").read_text("utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
_HEADERS = {
    "Content-Security-Policy": (
        f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; img-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
    "X-Content-Type-Options": "nosniff",
    # A revoked link must not live on in a cache.
    "Cache-Control": "no-store",
}
# Visitors share the drawing thread with owners in the chat, so only a few may queue for it.
_MOST_DRAWINGS = 8
_DRAWN = {
    "card.png": (card_png, "image/png"),
    "report.pdf": (report_pdf, "application/pdf"),
    "bank.pdf": (bank_pdf, "application/pdf"),
}


class _ShareSite:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database, self._address = database, settings.public_url
        pages = Environment(loader=FileSystemLoader(_HERE), autoescape=True, undefined=StrictUndefined)
        self._template = pages.get_template("page.html")
        self._drawings = asyncio.Semaphore(_MOST_DRAWINGS)

    async def serve(self, request: web.Request) -> web.Response:
        token, file, t = request.match_info["token"], request.match_info.get("file"), _language(request)
        counted = not file and request.method == "GET"
        try:
            shared = await self._database.shared(token, count=counted)
        except Unavailable:
            return self._html(t, 503, notice=t("documents.busy"))
        if shared is None:
            return self._html(t, 404, notice=t("chat.share.gone"))
        if file:
            return await self._drawn(shared, file, t)
        content = report_content(shared.report, t, shared.title, _disclosure(shared))
        other = translator(next(code for code in LANGUAGES if code != t.language))
        return self._html(
            t, 200, page=content, address=f"{self._address}/r/{token}", token=token, other=other
        )

    async def _drawn(self, shared: SharedResult, file: str, t: Translator) -> web.Response:
        if self._drawings.locked():
            return self._html(t, 503, notice=t("documents.busy"))
        draw, kind = _DRAWN[file]
        async with self._drawings:
            body = await draw(shared.report, t, shared.title, _disclosure(shared))
        return web.Response(body=body, content_type=kind, headers=_HEADERS)

    def _html(self, t: Translator, status: int, **values: object) -> web.Response:
        text = self._template.render(t=t, style=Markup(_STYLE), **values)
        return web.Response(text=text, status=status, content_type="text/html", headers=_HEADERS)


def _disclosure(shared: SharedResult) -> Disclosure:
    return Disclosure(amounts=shared.link.with_amounts, name=shared.link.with_name)


def _language(request: web.Request) -> Translator:
    if (chosen := request.query.get("lang", "")) in LANGUAGES:
        return translator(chosen)
    return translator(language_of_client(request.headers.get("Accept-Language", "").strip("*")))


def add_share_routes(app: web.Application, database: Database, settings: Settings) -> None:
    site = _ShareSite(database, settings)
    app.router.add_get("/r/{token}", site.serve)
    app.router.add_get(r"/r/{token}/{file:card\.png|report\.pdf|bank\.pdf}", site.serve)
