"""The loan check, as an owner meets it."""

import io
import json
import re

import pdfplumber
import pytest

from bot.topics.loan.typed import read_months, read_rate
from scoring.loan import LoanError
from tests.loan.test_check import BAKERY


@pytest.fixture
async def baker(owner):
    await owner.assess(BAKERY, kved="10.71")
    return owner


def pdf_text(owner):
    with pdfplumber.open(io.BytesIO(owner.files[0].data)) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


async def test_it_is_the_first_button_and_the_usual_answers_give_the_largest_loan(baker):
    await baker.press()
    await baker.answer_lines(BAKERY)
    assert "На що потрібен кредит?" in baker.text
    for _ in range(3):
        text = await baker.press()
    assert all(
        part in text
        for part in ("✅ Вам до снаги кредит до 431 000 грн", "заробляє: 50 000 грн", "наше припущення")
    )
    assert await baker.press_data("o:loan:1") == text


async def test_a_loan_that_is_too_much_names_what_fits_and_each_button_does(baker):
    text = await baker.check_loan("1500", BAKERY, "обладнання", "2 роки")
    assert all(part in text for part in ("не потягнете", "Платіж: 76 344 грн", "на цих умовах: 785 000 грн"))
    remedies = [label for label in baker.buttons if label.startswith("Порахувати")]
    assert len(remedies) == 3
    for label in remedies:
        assert "✅ Цей кредит вам до снаги" in await baker.press(label.replace("\xa0", " "))
        await baker.send("1500 на 24 місяці")
        await baker.send("20%")
    await baker.press("під 7%")
    assert "хіба що за держпрограмою" in baker.text
    background = await baker.press("Держпрограми")
    wanted = (
        "Може бути вам доступна: 7%",
        "27 жовтня 2026",
        "до 80% кредиту",
        "авто: 2 млн грн",
        "наші припущення",
    )
    assert all(part in background for part in wanted)


async def test_the_rate_and_present_payments_can_be_changed_and_put_back(baker):
    await baker.check_loan("300", BAKERY)
    await baker.press("Нинішні платежі")
    assert "Нинішні платежі: 20 000 грн" in await baker.send("240 тис за рік")
    assert "впритул" in baker.text
    await baker.press("Ставка")
    assert "під 24% річних" in await baker.send("2% на місяць")
    assert "наше припущення" not in baker.text
    await baker.press("Ставка")
    await baker.press()
    await baker.press("Нинішні платежі")
    assert "до снаги" in await baker.press()
    assert "наше припущення" in baker.text


@pytest.mark.parametrize(
    ("button", "typed", "cause"),
    [
        ("Сума", "0", "Сума кредиту має бути більшою за нуль"),
        ("Сума", "-5", "Сума кредиту має бути більшою за нуль"),
        ("Сума", "99999999999999 тис", "неправдоподібно велика"),
        ("Строк", "0", "Строк кредиту має бути більшим за нуль"),
        ("Строк", "31 рік", "довшим за 30 років"),
        ("Строк", "надовго", "Не бачу тут строку"),
        ("Ставка", "-3%", "Ставка має бути більшою за нуль"),
        ("Ставка", "0,18", "менше за один відсоток"),
        ("Мета", "на яхту", "Не впізнав мету"),
        ("Нинішні", "-1", "Нинішні платежі мають бути"),
    ],
)
async def test_bad_input_is_named_and_loses_nothing(baker, button, typed, cause):
    answer = await baker.check_loan("300", BAKERY)
    await baker.press(button)
    assert cause in await baker.send(typed)
    assert await baker.press("Назад") == answer


async def test_hryvnias_typed_for_thousands_are_asked_about(baker):
    await baker.check_loan("300", BAKERY)
    assert "двояко" in await baker.send("50000")
    assert "50 000 грн на 12 місяців" in await baker.press("50 тис.")


async def test_a_whole_request_is_understood_and_a_bare_term_is_not_taken_for_a_sum(baker):
    await baker.check_loan("2000", BAKERY)
    assert "500 000 грн на 3 роки під 15%" in await baker.send("500 тис на 3 роки під 15%")
    await baker.press("Строк")
    assert "500 000 грн на 2 роки під 18%" in await baker.send("2 роки під 18%")
    assert "сума чи строк" in await baker.send("36")
    assert "500 000 грн на 2 роки" in baker.text


@pytest.mark.parametrize(
    ("slip", "doubt"),
    [({2350: 900}, "більший за прибуток до податку"), ({1012: 2300}, "увесь знос я зарахував")],
)
async def test_a_likely_slip_in_the_added_lines_gets_no_tick(baker, slip, doubt):
    await baker.press()
    while line := baker.asked_line:
        await baker.send("0" if "ПОЧАТОК" in baker.text else str((BAKERY | slip).get(line, 0)))
    for _ in range(3):
        text = await baker.press()
    assert (doubt in text, "✅" in text, "Виправити відповіді" in baker.buttons) == (True, False, True)


async def test_back_walks_to_the_result(baker):
    await baker.press()
    await baker.answer_lines(BAKERY)
    await baker.press("обладнання")
    await baker.press("200 000")
    said = [await baker.press("Назад") for _ in range(3)]
    assert [word in text for word, text in zip(("Скільки", "На що", "Клас"), said, strict=True)] == [True] * 3


async def test_wear_may_be_skipped_given_later_and_corrected(baker):
    await baker.press()
    while baker.asked_line != 1012:
        await baker.send(str(BAKERY.get(baker.asked_line, 0)))
    await baker.press("Пропустити")
    await baker.press()
    await baker.send("500")
    assert "Зносу майна я не знаю" in await baker.press()
    await baker.press("Врахувати знос")
    await baker.send("(300)")
    assert "плюс 10 000 грн зносу" in await baker.send("180")
    await baker.press_data("o:follow_ups:1")
    await baker.press("Чистий прибуток")
    await baker.send("1200")
    assert "заробляє: 110 000 грн" in await baker.press_data("o:loan:1")


async def test_uncovered_interest_is_explained_and_stands_on_the_result(owner):
    indebted = BAKERY | {1600: 5000, 1695: 5000, 1300: 7000, 1165: 6500, 1195: 6500}
    await owner.assess(indebted, kved="10.71")
    text = await owner.check_loan("10", indebted)
    assert all(part in text for part in ("не потягнете", "приносить 75 000 грн", "це дефолт"))
    # A cheap loan would not make the present ones cheap.
    assert "5-7-9" not in text
    assert "не потягнете" in await owner.send("7%")
    result = await owner.press("До результату")
    assert all(part in result for part in ("не покриває відсотків", "за ставки 20%", "до 20 млн грн"))
    assert "краще зачекати" in result


async def test_the_check_is_in_the_pdf_and_a_link_shows_it_only_with_amounts(baker, stranger):
    await baker.check_loan("333", BAKERY)
    await baker.press("До результату")
    await baker.press("PDF для банку")
    assert all(part in pdf_text(baker) for part in ("333 000 грн", "30 847 грн", "1,62×"))
    await baker.more("Мій звіт")
    assert all(part in pdf_text(baker) for part in ("333 000 грн", "Державна гарантія"))
    assert "без втрати класу" not in pdf_text(baker)
    await baker.press("До результату")
    token = re.search(r"start=(\S+)", await baker.press("Поділитися"))[1]
    for disclosed in (False, True):
        await stranger.send(f"/start {token}")
        assert ("Кредит" in stranger.buttons) is disclosed
        assert ("333" in await stranger.press_data(f"v:{token}:loan")) is disclosed
        await stranger.press_data(f"v:{token}:pdf")
        assert ("333 000" in pdf_text(stranger)) is disclosed
        await baker.press("суми")


async def test_a_question_left_open_by_release_0_2_0_goes_on(baker):
    database = baker.world.services.database
    account = await database.account(baker.user.id)
    old = {"kind": "loan", "number": 1, "asks": [{"prompt": "advice.loan.ask", "positive": True}]}
    account.dialogue = json.dumps({"format": 2, "on_screen": True, "questions": [old]})
    await database.commit(account)
    assert "На що потрібен кредит?" in await baker.send("300")
    await baker.press()
    await baker.press()
    assert "300 000 грн на 12 місяців" in await baker.answer_lines(BAKERY)


@pytest.mark.parametrize(
    ("typed", "months"),
    [("18", 18), ("18 міс.", 18), ("на рік", 12), ("рік", 12), ("Два роки", 24),
     ("півтора року", 18), ("півроку", 6), ("1 рік 6 місяців", 18), ("2,5 року", 30), ("на 5 років", 60),
     ("3 years", 36), ("місяць", 1), ("3 г", None), ("", None), ("2-3 роки", None), ("90 днів", None)],
)  # fmt: skip
def test_terms_as_people_type_them(typed, months):
    if months:
        assert read_months(typed) == months
    else:
        with pytest.raises(LoanError):
            read_months(typed)


@pytest.mark.parametrize(
    ("typed", "rate"),
    [("18,5", 18.5), ("під 19% річних", 19), ("двадцять відсотків", 20), ("1% на день", 365)],
)
def test_rates_as_people_type_them(typed, rate):
    assert read_rate(typed) == rate
