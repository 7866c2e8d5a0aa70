"""From a tax declaration to a sole proprietor's result."""

from decimal import Decimal

import pytest

from bot.documents import Disclosure
from bot.documents.content import report_content
from bot.i18n import translator
from tests.chat.test_loan import pdf_text
from tests.readers.test_declarations import ANNEX
from tests.support.declarations import as_xml, cells

YEAR, NINE_MONTHS, QUARTER = (as_xml(cells(3, *when)) for when in ((12, 2025), (9, 2026), (3, 2026)))
RECEIPT = as_xml({"HDOCKOD": "F0103309", "HRESULT": "Прийнято пакет."}, "J14992")
SOURCE = "Виручку взято з податкової декларації за 2025 рік; її справжність не перевірено"


async def reach_costs(owner, content=YEAR):
    await owner.send_file(content)
    return await owner.press()


async def net_income(owner):
    await owner.finish()
    return 1000 * (await owner.saved()).report.person.income


async def test_only_what_is_missing_is_asked_and_the_result_names_its_source(owner):
    read = await owner.send_file(YEAR)
    assert all(part in read for part in ("2025 рік", "62.01", "90 000 грн на місяць", "7 160 грн на місяць"))
    asked = await owner.press()
    assert "(єдиний податок, військовий збір і ЄСВ) не додавайте" in asked
    assert "Додайте" not in asked
    assert "37 160 грн на місяць" in await owner.send("30000")
    assert await net_income(owner) == 52_840
    assert SOURCE in owner.text
    hidden = report_content((await owner.saved()).report, translator("uk"), "", Disclosure(False, False))
    assert SOURCE in " ".join(hidden["footer"])
    await owner.press("PDF")
    assert SOURCE in " ".join(pdf_text(owner).split())
    assert SOURCE in await owner.press_data("o:details:1")


async def test_the_contribution_is_asked_for_where_it_is_lacking(owner):
    assert "Додайте ЄСВ" in await reach_costs(owner, NINE_MONTHS)
    await owner.press("за квартал")
    await owner.send("50%")
    assert await net_income(owner) == 90_000 - 45_000 - 5_400


async def test_an_edit_or_a_kept_answer_does_not_add_the_taxes_again(owner):
    await reach_costs(owner)
    await owner.send("30000")
    await owner.edit(owner.last_message, text="20000")
    await owner.press("Назад")
    await owner.press("Залишити 20 000")
    assert await net_income(owner) == 90_000 - 20_000 - 7_160


async def test_changed_takings_are_the_owners_own(owner):
    await reach_costs(owner)
    await owner.send("30000")
    await owner.finish()
    await owner.more("Змінити відповіді")
    await owner.press("Виручка")
    await owner.send("100000")
    assert "декларац" not in await owner.finish()
    assert (await owner.saved(2)).report.person.income == Decimal("62.84")


async def test_a_quarter_is_rough_and_last_years_takes_its_place(owner):
    said = await owner.send_file(QUARTER)
    assert "лише орієнтовна" in said
    assert "декларацію за минулий рік" in said
    assert "орієнтовна" not in await owner.send_file(YEAR)
    await owner.press()
    assert await net_income(owner) == 90_000 - 7_160


async def test_a_rough_result_says_so(owner):
    await reach_costs(owner, QUARTER)
    assert "менше за пів року" in await owner.finish()


async def test_one_who_registered_later_gives_the_months(owner):
    await owner.send_file(NINE_MONTHS)
    await owner.press("не весь")
    for wrong in ("10", "0", "-3", "з травня"):
        assert "від 1 до 9" in await owner.send(wrong)
    assert "135 000 грн на місяць" in await owner.send("6 місяців")
    await owner.press("не весь")
    said = await owner.press("5")
    assert all(part in said for part in ("162 000 грн на місяць", "9 720 грн", "орієнтовна"))
    assert "минулий рік" not in said


async def test_an_unknown_period_is_asked_for(owner):
    assert "За який період" in await owner.send_file(as_xml(cells(), PERIOD_TYPE=7))
    await owner.press_data(owner.button("Повний").callback_data.replace(":12", ":go"), owner.screen)
    assert "120 000 грн на місяць" in await owner.press("9 місяців")


async def test_answers_already_given_stay(owner):
    await owner.send("/new")
    await owner.press("ФОП")
    assert "надішліть декларацію" in await owner.send("47.71")
    for answer in ("50000", "40000", "3000"):
        await owner.send(answer)
    assert "яку ви назвали" in await owner.send_file(YEAR)
    assert "за всіма кредитами" in await owner.press()
    assert await net_income(owner) == 90_000 - 40_000 + 3_000
    assert (await owner.saved()).report.person.kved == "47.71"


async def test_a_second_declaration_swaps_the_taxes_and_counts_none_twice(owner):
    await reach_costs(owner, NINE_MONTHS)
    await owner.send("31760")
    await reach_costs(owner, as_xml(cells(2)))
    assert await net_income(owner) == 60_000 - 31_760 - 2_400


async def test_a_companys_draft_waits(owner):
    await owner.reach_amounts()
    await owner.send("7171,7")
    line = owner.asked_line
    await owner.send_file(YEAR)
    await owner.press("Не брати")
    assert owner.asked_line == line
    await reach_costs(owner)
    await owner.finish()
    await owner.press_data("o:resume:0")
    assert owner.asked_line == line


@pytest.mark.parametrize(
    "files", [(YEAR, ANNEX), (ANNEX, YEAR), (YEAR, QUARTER), (QUARTER, ANNEX, YEAR), (RECEIPT, YEAR, RECEIPT)]
)
async def test_an_album_in_any_order_gets_one_reply(owner, files):
    for content in files:
        await owner.send_file(content, media_group_id="1")
    [reply] = owner.chat.values()
    assert "2025 рік" in reply.text
    assert "Надішліть саму" not in reply.text
    assert "інші витрати" in await owner.press()


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (ANNEX, "додаток до декларації"),
        (RECEIPT, "Надішліть саму декларацію"),
        (as_xml({}, "F01002"), "загальній системі"),
        (as_xml(cells(R006G3=None, R008G3=None)), "немає доходу"),
        (as_xml(cells(R008G3="&lt;b&gt;")), "«<b>»"),
    ],
)
async def test_what_gives_no_figures_is_named_and_leads_to_the_questions(owner, content, named):
    await owner.send("/new")
    assert named in await owner.send_file(content)
    assert "Запитання 1 із" in await owner.press()
    said = await owner.send_file(content)
    assert named in said
    assert "Запитання 1 із" in said


async def test_a_proprietor_is_not_sent_for_a_balance_sheet(owner):
    await reach_costs(owner)
    said = await owner.send_file(as_xml({}, "F14992"))
    assert "Не впізнаю тут декларації" in said
    assert "баланс" not in said
