"""An owner with a draft, a file and a saved result at once: each input reaches what it was meant for."""

import pytest

from bot.i18n import translator
from bot.topics.upload.template import blank_workbook
from scoring.readers.formats.grids import workbook_sheets
from scoring.readers.layout.titles import read_title
from scoring.statement import Form
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing


@pytest.fixture
async def busy(owner):
    """A saved shop, and a café's draft at its review."""
    await owner.assess(SHOP, "Мікро", "47.11")
    await owner.reach_amounts("Мікро", "56.10")
    owner.review = (await owner.answer_lines(SHOP)).partition("\n\n")[2]
    return owner


async def draft_is_whole(owner):
    return await owner.press_data("o:resume:0") == owner.review


async def test_lines_pasted_at_a_question_answer_it(busy):
    await busy.press_data("o:advice_lines:1")
    assert "немає тих" in await busy.send("2000: 9000\n2050: 7000")
    assert "3 з 4" in await busy.send("1615 400\n1100 900")
    await busy.send("1155: 150")
    lines = (await busy.saved()).report.statement.lines
    assert [lines[line] for line in (1100, 1155, 1615, 2000)] == [900, 150, 400, 5000]
    assert await draft_is_whole(busy)


@pytest.mark.parametrize("typed", ["68.20", "/cancel"])
async def test_typing_at_a_files_confirmation_spares_the_draft(busy, typed):
    await busy.press("✏️ Власний капітал")
    assert "замінить вашу незавершену" in await busy.send_file(filing(Form.SMALL).encode())
    await busy.send(typed)
    if typed != "/cancel":
        await busy.press("Не брати")
    await busy.press("Залишити 600")
    assert await draft_is_whole(busy)


@pytest.mark.parametrize("steps", [["2000 000"], ["/new", "/cancel"]])
async def test_slips_at_the_review_spare_the_draft(busy, steps):
    for step in steps:
        await busy.send(step)
    assert await draft_is_whole(busy)


@pytest.mark.parametrize("typed", ["800", "/cancel"])
async def test_what_is_typed_after_a_detour_spares_the_hidden_draft(busy, typed):
    await busy.press_data("o:card:1")
    await busy.check_loan("300", SHOP)
    await busy.press("До результату")
    assert "Перевірте відповіді" in await busy.send(typed)
    assert await draft_is_whole(busy)


@pytest.mark.parametrize("between", ["/new", "Ввести решту"])
async def test_the_other_form_still_finds_the_first(owner, between):
    await owner.send_file(filing(Form.FULL, "1").encode())
    await (owner.send if between.startswith("/") else owner.press)(between)
    assert "Усе правильно?" in await owner.send_file(filing(Form.FULL, "2").encode())


async def test_a_scenario_stays_one_in_the_history_and_in_a_copy(owner):
    await owner.send_file(
        filing(Form.MICRO).replace("ТОВ", "Товариство з обмеженою відповідальністю").encode()
    )
    await owner.finish()
    await owner.more("А що")
    await owner.press("Знизьте собівартість")
    await owner.send("100")
    await owner.press("Зберегти")
    await owner.send("/history")
    assert sum(label.startswith("Що, якщо") for label in owner.buttons) == 1
    await owner.press_data("o:new:2")
    assert "сценарій" in await owner.finish()


async def test_a_mistaken_first_year_can_be_taken_back(owner):
    await owner.assess(SHOP, "Мікро", "47.11")
    for label in ("Ще…", "Інші методики", "Три етапи", "перший рік"):
        await owner.press(label)
    await owner.answer_lines(SHOP)
    assert "торік" not in await owner.press("Виправити відповіді")
    await owner.press("не перший рік")
    assert "вже працював" in await owner.press("Три етапи")
    assert (await owner.saved()).report.statement.previous == {}


@pytest.mark.parametrize("language", ["uk", "en"])
def test_a_template_with_no_name_names_no_company(language):
    rows = workbook_sheets(blank_workbook(Form.MICRO, translator(language)))[0].rows
    lines = [" ".join(str(cell) for cell in row if cell != "") for row in rows[:8]]
    assert read_title(lines).heading.company_name is None
