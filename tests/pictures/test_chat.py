"""Photos and scans as an owner sends them."""

import json

import pytest
from aiogram.methods import SendChatAction

from scoring.readers import Dossier, Sandbox
from scoring.statement import Form
from scoring.statement.sums import add_up
from tests.pictures.test_doubts import FIRM, pictured
from tests.support.blanks import draw, invent_firm
from tests.support.camera import BLANK_SHEET, photograph

HEADING = {"kved": FIRM.kved, "company_code": FIRM.company_code, "months": 12, "year": 2025}


@pytest.mark.parametrize(
    "names", ["scan", "noisy-balance noisy-income", "scan-interim-income scan-interim-balance"]
)
async def test_real_scans_are_read_exactly_and_reach_a_result_unasked(shared, owner, monkeypatch, names):
    truth, read, found = json.loads((shared / "documents/truth.json").read_text()), Sandbox.read, []

    async def watched(*arguments):
        found.append(await read(*arguments))
        return found[-1]

    monkeypatch.setattr(Sandbox, "read", watched)
    for name in names.split():
        await owner.send_file((shared / f"documents/{name}.pdf").read_bytes())
        dossier, expected = Dossier.of(found[-1]), truth[f"{name}.pdf"]
        assert {key: add_up(key, dossier.lines(Form.FULL)) for key in expected["lines"]} == expected["lines"]
        assert (dossier.heading.months, dossier.heading.year) == (expected["months"], expected["year"])
    for _ in range(3):
        assert "📷 На зображенні" not in await owner.press()
    assert "Клас" in await owner.finish()
    lines = (await owner.saved()).report.statement.lines
    assert {key: add_up(key, lines) for key in expected["lines"]} == expected["lines"]


async def test_an_album_in_any_order_gets_one_reply_and_one_question(owner):
    first, second = (photograph(page, 2, 1920) for page in draw(FIRM, written={1165: "999,9"}, inset=5))
    assert "Баланс видно не весь" in await owner.send_photo(second, media_group_id="1")
    assert owner.text.startswith("⏳")
    assert any(isinstance(call, SendChatAction) for call in owner.calls)
    await owner.send_photo(BLANK_SHEET, media_group_id="1")
    await owner.send_photo(first, media_group_id="1")
    [reply] = owner.chat.values()
    assert all(part in reply.text for part in ("Зображення 2. На цьому фото", "із фото", FIRM.company_code))
    assert "⏳" not in reply.text
    owner.world.restart()
    assert "я прочитав 999,9 тис. грн" in await owner.press()
    assert owner.asked_line == 1165
    assert "міг помилитися" in await owner.send(str(FIRM.lines[1165]))
    await owner.finish()
    assert (await owner.saved()).report.statement.lines == FIRM.lines


async def test_each_figure_can_be_changed(owner, show):
    await show(pictured(**HEADING))
    assert "із фото чи скану" in await owner.press()
    await owner.press("Виручка")
    await owner.send("900")
    await owner.finish()
    assert (await owner.saved()).report.statement.lines[2000] == 900


async def test_the_unclear_figure_is_asked_first_and_a_blot_is_no_zero(owner, show):
    await show(pictured(misread={1610: 0, 1600: 0}, unclear={1610}, **HEADING))
    assert "не розібрав" in await owner.press()
    assert (owner.asked_line, [label for label in owner.buttons if "Залишити" in label]) == (1610, [])


async def test_a_figure_that_the_owner_confirms_stays_and_the_unasked_doubts_are_left_unknown(owner, show):
    await show(pictured(misread={1100: 1}, **HEADING))
    await owner.press()
    assert owner.asked_line == 1165
    await owner.finish()
    lines = (await owner.saved()).report.statement.lines
    assert (lines[1165], 1100 in lines) == (FIRM.lines[1165], False)


async def test_an_unread_period_is_asked_within_the_year_that_was_read(owner, show):
    assert "Періоду я не розібрав" in await show(pictured(kved=FIRM.kved, year=2021))
    await owner.press("9 місяців 2021")
    await owner.finish()
    statement = (await owner.saved()).report.statement
    assert (statement.months, statement.year) == (9, 2021)


async def test_with_no_heading_the_activity_and_the_period_are_asked(owner, show):
    await show(pictured())
    assert "найбільше виручки" in await owner.press()
    await owner.send("47.11")
    assert "2025 рік" in owner.buttons


async def test_another_firms_photo_does_not_mix_with_the_first(owner, show):
    other = invent_firm(Form.SMALL, 5)
    await show(pictured())
    assert "Ще потрібен звіт про фінансові" in await show(pictured(other, lines=range(1000, 2000)))


async def test_last_years_photo_is_doubted_too(owner, show):
    await show(pictured(**HEADING | {"months": 6, "year": 2026}))
    assert "минулий рік" in await owner.press()
    await show(pictured(misread={2000: 5}, **HEADING))
    assert "я прочитав 5 тис. грн" in owner.text
    await owner.send(str(FIRM.lines[2000]))
    await owner.finish()
    assert (await owner.saved()).report.statement.last_year[2000] == FIRM.lines[2000]
