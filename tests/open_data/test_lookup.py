"""Eight digits in the chat."""

import io
import re

import pdfplumber
import pytest

from bot.app import Services
from bot.documents import Disclosure
from bot.documents.content import report_content
from bot.i18n import translator
from bot.settings import Settings
from bot.topics.lookup import LOOKUPS_A_MINUTE
from scoring.open_data.codes import has_right_check_digit, read_code
from scoring.statement import Form
from tests.open_data.test_dumps import SMALL
from tests.readers.samples import CODE, NAME, filing
from tests.support.dumps import changed, field, publish
from tests.support.owner import World

WHOLE = "Цифри на 31.12.2025: відкриті дані Держстату (data.gov.ua, CC BY 4.0)."
PART = "Для частини цифр джерело — відкриті дані"


@pytest.fixture
def store(world):
    return lambda *contents: publish(world.services.database, *contents)


def year(number, form=Form.SMALL, digits="12", **fields):
    return changed(filing(form, digits, year=number).encode(), **fields)


async def test_a_code_gives_the_result_that_the_files_give(database, url, editions, real):
    world = World(Services(Settings(_env_file=None, database_url=url), editions, database))
    await publish(database, *(xml for name, xml in real.items() if name != "feed-form3"))
    names = ("rental-small", "meals-micro", "telecom-form1 telecom-form2", "feed-form1 feed-form2")
    for place, (own, number) in enumerate(zip(names, (9, 2, 3, 2), strict=True)):
        files = [real[name] for name in own.split()]
        by_code, by_file = world.owner(10 + place), world.owner(20 + place)
        assert "Період: 2025 рік" in await by_code.send(field(files[0], "TIN"))
        for file in files:
            await by_file.send_file(file)
        assert f"Клас {number} " in await by_code.finish()
        assert WHOLE in by_code.text
        assert "data.gov.ua" not in await by_file.finish()
        found, sent = (await by_code.saved()).report, (await by_file.saved()).report
        assert found == sent.model_copy(update={"statement": sent.statement.changed(open_data="whole")})


async def test_the_greeting_and_help_offer_a_code_only_once_data_is_imported(owner, store):
    for command in ("/start", "/help"):
        assert "ЄДРПОУ" not in await owner.send(command) + "".join(owner.buttons)
    assert "не можу" in await owner.send(CODE)
    await store(SMALL)
    assert f"до {LOOKUPS_A_MINUTE} кодів" in await owner.send("/help")
    assert "Найшвидше — надішліть код ЄДРПОУ" in await owner.send("/start")
    assert "вісім цифр" in await owner.press()
    assert "за назвою" in await owner.send("Їжак")
    assert NAME in await owner.send("0012 3456")


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("ЄДРПОУ 14360570", "14360570"),
        ("код за єдрпоу: 14 360 570.", "14360570"),
        ("Мій код №14360570", "14360570"),
        ("EDRPOU14360570", "14360570"),
        ("\u202a14360570\u202c ", "14360570"),
        ("ЄДРПОУ 32129", "00032129"),
        ("ЄДРПОУ 1436057", "1436057"),
        ("ТОВ «Приклад», ЄДРПОУ 14360570, Київ", "14360570"),
        ("Ідентифікаційний код 14360570", "14360570"),
        ("14360570 ЄДРПОУ", "14360570"),
        ("за ЄДРПОУ 14360570\n1300 5678", None),
        ("код 1300 5678", None),
        ("1300 5678", None),
        ("код 2000", None),
        ("нам винні 14360570", None),
        ("14360570 грн", None),
        ("١٤٣٦٠٥٧٠", None),
    ],
)
def test_a_code_is_told_from_other_text(text, digits):
    assert (code.digits if (code := read_code(text)) else None) == digits


@pytest.mark.parametrize("code", ["14360570", "00032129", "21560766", "32673400", "00290771", "40075815"])
def test_a_real_code_has_the_only_right_check_digit(code):
    assert [last for last in "0123456789" if has_right_check_digit(code[:7] + last)] == [code[7]]


async def test_eight_digits_are_an_amount_where_one_is_asked_unless_called_a_code(owner, store):
    await store(changed(SMALL, code="12345678"))
    await owner.reach_amounts()
    await owner.send("100")
    assert "Яку суму" in await owner.send("12345678")
    assert "замінить вашу незавершену оцінку" in await owner.send("ЄДРПОУ 12345678")
    await owner.press("Не брати")
    assert owner.asked_line == 1300


async def test_an_absent_code_is_told_from_a_mistyped_one_and_leads_on(owner, store):
    await store(SMALL)
    assert not has_right_check_digit(CODE)
    assert "немає" in await owner.send("14360570")
    assert "контрольна цифра" in await owner.send("14360571")
    assert "а тут їх 7" in await owner.send("1436057")
    assert "Якого розміру" in await owner.press()
    assert "Якого розміру" in await owner.send("14360570")
    assert NAME in await owner.send(CODE)


async def test_ten_digits_are_not_kept_and_lead_to_the_sole_proprietors_questions(owner, world):
    assert "особистий податковий номер" in await owner.send("3012345678")
    assert "3012345678" not in str(await (await world.services.database.account(1001)).export())
    await owner.press("ФОП")
    for answer in ("47.71", "150000", "105000", "0", "9000"):
        await owner.send(answer)
    assert "Клас 1 з 5" in await owner.finish()


async def test_look_ups_are_limited_for_each_user(owner, stranger, store):
    await store(SMALL)
    for _ in range(LOOKUPS_A_MINUTE):
        await owner.send("14360570")
    assert f"до {LOOKUPS_A_MINUTE} кодів" in await owner.send(CODE)
    assert NAME in await stranger.send(CODE)


async def test_the_age_is_said_and_a_newer_file_takes_the_place(owner, store):
    await store(year(2023), year(2022))
    assert "⚠️ Цифри — на 31 грудня 2023" in await owner.send(CODE)
    assert "понад 2 роки" in owner.text
    assert "не об’єдную" not in await owner.send_file(SMALL)
    await owner.finish()
    assert (await owner.saved()).report.statement.year == 2025
    await store(SMALL)
    assert "їм уже 11 місяців. Маєте новіший звіт" in await owner.send(CODE)


@pytest.mark.parametrize("typed", [False, True])
async def test_where_only_form_1_was_filed_the_rest_is_asked(owner, store, typed):
    await store(year(2025, Form.FULL, "1"))
    assert "Ще потрібен звіт про фінансові результати" in await owner.send(CODE)
    if typed:
        await owner.press()
        assert owner.asked_line >= 2000
        await owner.answer_lines({})
    else:
        await owner.send_file(year(2025, Form.FULL, "2"))
    assert PART in await owner.finish()


async def test_an_interim_file_gets_its_rolling_year(owner, stranger, store):
    interim = year(2026, PERIOD_MONTH=6, PERIOD_TYPE=3)
    await stranger.send_file(interim)
    await stranger.send_file(SMALL)
    await stranger.finish()
    await store(SMALL)
    assert "за останні 12 місяців" in await owner.send_file(interim)
    assert PART in await owner.finish()
    assert (await owner.saved()).report.assessment == (await stranger.saved()).report.assessment
    assert (await owner.saved()).report.statement.rolls(2000)


async def questions_asked(owner):
    await owner.send(CODE)
    asked = []
    while not any("Поділитися" in label for label in owner.buttons):
        asked.append(await owner.press())
    return " ".join(asked[:-1]), (await owner.saved()).report


# A firm that the model likes, but for the figures that a cap tests.
SOUND = {"A1595_4": 0, "A1600_4": 0, "B2290_3": 3000, "A1615_4": 100}


@pytest.mark.parametrize(("equity", "capped"), [(-1, True), (1, False)])
async def test_earlier_years_tell_of_negative_equity(owner, stranger, store, equity, capped):
    await store(year(2025, **SOUND))
    assert "трьох останніх років" in (await questions_asked(stranger))[0]
    await store(year(2024, A1495_3=equity))
    asked, report = await questions_asked(owner)
    assert "трьох останніх років" not in asked
    assert (report.assessment.borrower_class == 9, report.standing.negative_three_years) == (capped, capped)
    assert ("тож про це я не питав" in owner.text) == capped
    await owner.more("Нова з цих цифр")
    await owner.finish()
    assert (await owner.saved(2)).report.standing.negative_three_years is capped


@pytest.mark.parametrize(
    ("earlier", "fact"),
    [
        (year(2021, A1595_4=900_000), True),
        (year(2021), False),
        (year(2022, A1595_3=900_000), True),
        (year(2022, A1595_4=900_000), False),
        (re.sub(rb"<B2..._4>.*", b"", year(2022)), None),
        (year(2023, A1595_3=900_000), None),
    ],
)
async def test_earlier_years_tell_of_heavy_debt_before_the_war(world, store, editions, earlier, fact):
    await store(earlier, year(2025, A1595_4=900_000))
    record = await world.services.database.filings.record(CODE)
    assert record.facts(record.statements("47.11")[-1], editions).heavy_debt_before_war is fact


async def test_the_trend_has_every_imported_year_whatever_its_form(owner, store):
    await store(
        *(year(2021, Form.FULL, digits) for digits in "12"),
        year(2022, Form.FULL, "1"),
        year(2023, Form.MICRO),
        year(2024, **SOUND),
        SMALL,
    )
    await owner.send(CODE)
    await owner.finish()
    now = (await owner.saved()).report.assessment.model_class
    text = await owner.more("Що змінилося")
    rows = [line for line in text.splitlines() if line[:4].isdigit()]
    assert [row[:4] for row in rows] == ["2021", "2022", "2023", "2024", "2025"]
    assert "лише одну з двох форм" in rows[1]
    assert rows[-1] == f"2025 рік: клас {now}"
    assert f"{rows[-2][-1]} → {now}" in text
    assert "за редакцією 2026 року" in text
    assert "data.gov.ua" in text
    assert owner.photos


async def test_the_source_is_on_the_pdf_and_the_page_and_a_changed_copy_says_so(owner, store):
    await store(SMALL)
    await owner.send(CODE)
    await owner.finish()
    page = report_content((await owner.saved()).report, translator("uk"), "", Disclosure(False, False))
    assert WHOLE in page["footer"]
    await owner.press("PDF")
    with pdfplumber.open(io.BytesIO(owner.files[0].data)) as pdf:
        assert "CC BY 4.0" in " ".join(pdf.pages[0].extract_text().split())
    await owner.more("Нова з цих цифр")
    assert PART in await owner.finish()


async def test_a_mistyped_year_does_not_hide_the_latest_one(owner, store):
    await store(SMALL, year(2026))
    assert "Період: 2025 рік" in await owner.send(CODE)


async def test_the_owners_own_form_outranks_the_published_one(owner, store):
    await store(*(year(2025, Form.FULL, digits) for digits in "12"))
    await owner.send_file(year(2025, Form.FULL, "1", B1300=999))
    assert "беру його, а не оприлюднений" in await owner.send(CODE)
    assert "Активи: 999 " in owner.text
    assert "Виручка: 151 207" in owner.text


async def test_no_source_is_named_once_the_published_year_is_dropped(owner, store):
    await store(year(2025, A1495_4=5))
    assert PART in await owner.send_file(year(2026, PERIOD_MONTH=6, PERIOD_TYPE=3, A1495_4=5))
    await owner.press("період")
    await owner.press("2025 рік")
    assert "data.gov.ua" not in await owner.finish()
