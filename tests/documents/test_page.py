import io
import shutil
from dataclasses import replace
from decimal import Decimal

import pdfplumber
import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from bot.settings import Settings
from bot.storage import open_database
from bot.web import add_share_routes
from scoring.loan import Terms
from scoring.reg351 import Proprietor
from scoring.report import build_sole_report
from tests.documents.firms import FIRMS, HOSTILE
from tests.support.browser import open_browser


@pytest.fixture
async def site(tmp_path):
    async with open_database(f"sqlite:///{tmp_path}/db") as database:
        account = await database.account(1)
        private, shown, revoked = (
            account.add_link(account.add_result(FIRMS["shop"], HOSTILE), FIRMS["shop"], HOSTILE)
            for _ in range(3)
        )
        account.update_link(replace(shown, with_amounts=True, with_name=True))
        account.revoke_link(revoked.token)
        await database.commit(account)
        app = web.Application()
        add_share_routes(app, database, Settings(_env_file=None, public_url="https://bot.example"))
        async with TestClient(TestServer(app)) as client:
            yield client, database, *(f"/r/{link.token}" for link in (private, shown, revoked))


async def test_page_and_pdf_obey_the_links_choice(site):
    client, database, private, shown, _ = site
    for path, disclosed in ((private, False), (shown, True)):
        page = await (await client.get(path)).text()
        with pdfplumber.open(io.BytesIO(await (await client.get(f"{path}/report.pdf")).read())) as pdf:
            printed = "".join(each.extract_text() for each in pdf.pages)
        for text in (page.replace("\xa0", " "), printed.replace("\xa0", " ")):
            assert [secret in text for secret in ("ЩЩЩ", "5 217", "тис. грн")] == [disclosed] * 3
        assert "<b>" not in page
        assert f'og:image" content="https://bot.example{path}/card.png' in page
        assert (await client.get(f"{path}/card.png")).content_type == "image/png"
    assert [link.opens for link in await (await database.account(1)).links()] == [1, 1]


async def test_headers_language_and_dead_links(site):
    client, _, private, _, revoked = site
    response = await client.get(private, headers={"Accept-Language": "en-GB,en"})
    assert "self-assessment" in await response.text()
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert (response.headers["Referrer-Policy"], response.headers["Cache-Control"]) == (
        "no-referrer",
        "no-store",
    )
    assert "noindex" in response.headers["X-Robots-Tag"]
    dead = [await client.get(path) for path in (revoked, f"{revoked}/card.png", "/r/unknown", "/r/%00")]
    assert len({(each.status, await each.text()) for each in dead}) == 1
    assert dead[0].status == 404


@pytest.fixture
async def browser(tmp_path):
    if not shutil.which("chromium"):
        pytest.skip("chromium is not on PATH")
    async with open_browser(tmp_path / "profile") as opened:
        yield opened


async def test_chromium_applies_the_style_and_prints_the_page(site, browser):
    client, _, _, shown, _ = site
    await browser.open(client.make_url(f"{shown}?lang=uk"), width=1000)
    with pdfplumber.open(io.BytesIO(await browser.printed())) as pdf:
        text = pdf.pages[0].extract_text()
    assert HOSTILE[:20] in text
    # Both hold only if the policy let the style in: the scale is one row, and the links are hidden in print.
    assert "Завантажити" not in text
    assert "1 2 3 4 5 6 7 8 9 10" in text


async def test_the_page_fits_a_narrow_phone(site, browser):
    client, _, _, shown, _ = site
    await browser.open(client.make_url(f"{shown}?lang=uk"), width=320)
    assert await browser.value("document.documentElement.scrollWidth") == 320
    assert HOSTILE[:20] in await browser.value("document.body.innerText")


async def test_a_sole_proprietors_page_has_five_classes_and_the_loan_only_with_amounts(site, editions):
    client, database, *_ = site
    person = Proprietor(kved="47.71", income=45, payments=29)
    report = build_sole_report(person, editions, loan=Decimal(123), terms=Terms())
    account = await database.account(1)
    private, shown = (account.add_link(account.add_result(report, "ФОП"), report, "ФОП") for _ in range(2))
    account.update_link(replace(shown, with_amounts=True))
    await database.commit(account)
    for link, disclosed in ((private, False), (shown, True)):
        page = (await (await client.get(f"/r/{link.token}")).text()).replace("\xa0", " ")
        assert (page.startswith("<!doctype"), "<h1>Клас 3 з 5" in page, page.count("<li")) == (True, True, 5)
        assert [secret in page for secret in ("123 000", "29 000", "Державна гарантія")] == [disclosed] * 3
