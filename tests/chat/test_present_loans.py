"""Long loans, the present rate and the law's age, as an owner meets them."""

import pytest

from tests.loan.test_check import BAKERY

INDEBTED = BAKERY | {1595: 4000, 1010: 4500, 1095: 4500, 1300: 6000, 1900: 6000}


@pytest.fixture
async def asked(owner):
    await owner.assess(INDEBTED, kved="10.71")
    text = await owner.check_loan("600", INDEBTED, "обладнання", "5 років")
    assert "винні банкам і за лізингом" in text
    return owner


@pytest.mark.parametrize(
    ("label", "said"),
    [("Не знаю", "Усі довгі борги пораховано"), ("Усе", "не потягнете"), ("Нічого", "до снаги")],
)
async def test_each_button_leads_to_the_answer_and_it_is_asked_once(asked, label, said):
    assert said in await asked.press(label)
    assert "Платіж:" in await asked.send("550")


async def test_bad_amounts_are_named_and_lose_nothing(asked):
    assert "не може бути від'ємною" in await asked.send("-5")
    assert "більше, ніж усі довгі борги" in await asked.send("4000,1")
    assert "Не бачу тут суми" in await asked.send("трохи")
    assert "На який строк?" in await asked.press("Назад")
    await asked.press("5 років")
    text = await asked.send("50%")
    assert all(part in text for part in ("600 000 грн на 5 років", "кредитів (2 млн грн)", "до снаги"))


async def test_the_present_rate_is_its_own_and_can_be_changed(asked):
    await asked.press("Усе")
    await asked.press("Нинішня ставка")
    assert "від 0 до" in await asked.send("-3")
    assert "Не бачу тут ставки" in await asked.send("низька")
    text = await asked.send("7%")
    assert all(part in text for part in ("під 20% річних", "4 млн грн під 7%", "до снаги"))
    await asked.press("Довгі кредити")
    assert await asked.press("Назад") == text


async def test_a_small_debt_is_not_asked_about(owner):
    await owner.assess(BAKERY | {1595: 100}, kved="10.71")
    assert "до снаги" in await owner.check_loan("100", BAKERY)


async def test_a_what_if_may_repay_the_long_loans(asked):
    await asked.press("Усе")
    await asked.press_data("w:1:capital_repays_long_debt")
    assert "Клас:" in await asked.send("3000")
    assert "Клас" in await asked.press("Зберегти")


async def test_goods_are_no_pledge_for_a_long_loan_and_an_old_text_says_so(owner, set_today):
    await owner.assess(BAKERY, kved="10.71")
    await owner.check_loan("100", BAKERY, term="3 роки")
    text = await owner.press("Держпрограми")
    assert "щонайбільше 18 місяців" in text
    assert "• товари" not in text
    for day, notes in (("2027-04-20", 0), ("2027-04-21", 1), ("2027-04-27", 2)):
        set_today(day)
        assert (await owner.press_data("o:programmes:1")).count("понад пів року") == notes


async def test_a_sole_proprietor_gets_no_tick_for_a_loan_that_leaves_too_little(owner):
    await owner.assess_sole("7000", "0", "0", "0")
    text = await owner.check_loan("37 750")
    assert all(part in text for part in ("впритул", "3 503 грн", "мінімальну зарплату (8 647 грн)"))


@pytest.mark.parametrize(
    ("day", "first"), [("2026-12-31", "2025 рік"), ("2027-02-28", "2025 рік"), ("2027-03-01", "2026 рік")]
)
async def test_a_year_is_offered_first_only_once_its_statement_is_due(owner, set_today, day, first):
    set_today(day)
    await owner.send("/new")
    await owner.press("Мале")
    await owner.send("10.71")
    assert next(iter(owner.buttons)) == first
    assert f"{int(day[:4]) - 1} рік" in owner.buttons


@pytest.mark.parametrize(("typed", "long_loans"), [("Не знаю", None), ("все", 4000), ("нічого", 0)])
async def test_a_word_answers_as_its_button_does(asked, typed, long_loans):
    await asked.send(typed)
    assert (await asked.saved()).report.terms.long_loans == long_loans
