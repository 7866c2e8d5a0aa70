import io
import threading

import pdfplumber
import pytest

from bot.documents import Disclosure, card_png, drawing, report_pdf
from bot.documents.card import card_content
from bot.i18n import translator
from tests.documents.firms import FIRMS, HOSTILE

ALL, NOTHING = Disclosure(amounts=True, name=True), Disclosure(amounts=False, name=False)
UK = translator("uk")


def fitting_text(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        assert all(char["x1"] <= page.width - 15 for page in opened.pages for char in page.chars)
        return len(opened.pages), "".join(page.extract_text() for page in opened.pages)


@pytest.mark.parametrize("language", ["uk", "en"])
@pytest.mark.parametrize("firm", FIRMS)
async def test_the_pdf_has_two_to_four_pages_and_keeps_a_name_as_text(firm, language):
    t = translator(language)
    pages, text = fitting_text(await report_pdf(FIRMS[firm], t, HOSTILE, ALL))
    assert pages in (2, 3, 4)
    assert HOSTILE[:20] in text
    assert all(
        t(key) in text for key in ("documents.inputs", "result.method.title", "opinions.title.express")
    )


async def test_a_long_name_fits_the_card():
    as_pdf = await drawing._draw("card", "pdf", card_content(FIRMS["shop"], UK, HOSTILE, ALL))
    assert HOSTILE[:20] in fitting_text(as_pdf)[1]


async def test_a_hidden_name_leaves_no_trace_on_the_card():
    hidden = {await card_png(FIRMS["shop"], UK, name, NOTHING) for name in ("Один", "Другий")}
    assert len(hidden) == 1
    assert await card_png(FIRMS["shop"], UK, "Один", ALL) not in hidden


async def test_drawing_is_off_the_event_loop(monkeypatch):
    monkeypatch.setattr(drawing, "_set", lambda *_: threading.get_ident())
    assert await card_png(FIRMS["shop"], UK, "", ALL) != threading.get_ident()
