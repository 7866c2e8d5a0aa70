"""Pictures and PDFs, set by typst away from the event loop."""

import asyncio
import json
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from bot.brief_cache import BriefCache
from bot.documents.bank import bank_content
from bot.documents.card import Disclosure, card_content
from bot.documents.content import report_content
from bot.i18n import Translator
from scoring.report import AnyReport

if TYPE_CHECKING:
    from typst import Compiler

_TEMPLATES = Path(__file__).with_name("templates")
_PIXELS_PER_INCH = 144
# A typst Compiler serves one thread.
_DRAWER = ThreadPoolExecutor(1, "drawing")
# By all that is drawn, so the viewers of one link share a drawing, and a changed card is another.
DRAWINGS = BriefCache[asyncio.Future[bytes]](size=16, seconds=30)


class TrendPoint(NamedTuple):
    label: str
    z: Decimal
    borrower_class: int


@cache
def _compiler(template: str) -> "Compiler":
    import typst

    fonts = str(files("fontpkg_inter") / "files")
    return typst.Compiler(str(_TEMPLATES / f"{template}.typ"), font_paths=[fonts], ignore_system_fonts=True)


def _set(template: str, kind: Literal["png", "pdf"], content: dict[str, Any]) -> bytes:
    # Passed as data, a user's text is never read as typst markup.
    inputs = {"content": json.dumps(content)}
    return cast(bytes, _compiler(template).compile(format=kind, ppi=_PIXELS_PER_INCH, sys_inputs=inputs))


async def _draw(template: str, kind: Literal["png", "pdf"], content: dict[str, Any]) -> bytes:
    if name := content.get("name"):
        # A line cannot break inside a word, so a very long one is cut into pieces that fit.
        content["name"] = re.sub(r"(\S{24})(?=\S)", "\\1\u200b", name)
    loop = asyncio.get_running_loop()
    key = (loop, template, kind, json.dumps(content))
    drawing = DRAWINGS.get(key)
    if drawing is None or (drawing.done() and drawing.exception()):
        DRAWINGS.put(key, drawing := loop.run_in_executor(_DRAWER, _set, template, kind, content))
    # One viewer who leaves must not cancel it for the rest.
    return await asyncio.shield(drawing)


async def card_png(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> bytes:
    return await _draw("card", "png", card_content(report, t, title, disclosure))


async def report_pdf(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> bytes:
    return await _draw("report", "pdf", report_content(report, t, title, disclosure))


async def bank_pdf(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> bytes:
    return await _draw("bank", "pdf", bank_content(report, t, title, disclosure))


async def trend_png(points: Sequence[TrendPoint], t: Translator, *, by_class: bool = False) -> bytes:
    marks = [
        {
            "label": point.label,
            "z": -point.borrower_class if by_class else float(point.z),
            "z_text": "" if by_class else f"Z {t.number(point.z, 2)}",
            "verdict": t("result.class", number=point.borrower_class),
        }
        for point in points
    ]
    title = t("lookup.trend.by_class") if by_class else t("documents.trend")
    return await _draw("trend", "png", {"title": title, "note": t("documents.trend.note"), "points": marks})
