"""The caps, the Register's suspension and the rolling year, as an owner meets them."""

import re

import pytest

from scoring.statement import Form
from tests.readers.samples import figures, filing

# A caterer in class 1 by its figures.
SOUND = {1165: 100, 1195: 100, 1300: 100, 1495: 100, 2000: 900, 2290: 90}


async def reach_the_caps(owner, lines, kved="10.85"):
    await owner.reach_amounts("Мале", kved)
    await owner.answer_lines(lines)
    await owner.press("Усе правильно")
    return await owner.press("Нічого з цього")


@pytest.mark.parametrize(
    ("label", "number", "warned"), [("", 1, False), ("менше року", 5, False), ("Не знаю", 1, True)]
)
async def test_the_firms_age_is_asked_where_it_would_change_the_class(owner, label, number, warned):
    assert "зареєстроване понад рік тому?" in await reach_the_caps(owner, SOUND)
    assert f"Клас {number} " in await owner.press(label)
    assert ("Якщо підприємство зареєстроване менше року" in owner.text) is warned


async def test_no_fact_is_asked_of_a_firm_already_at_or_below_its_cap(owner):
    await owner.reach_amounts("Мале", "10.85")
    await owner.answer_lines(SOUND)
    for label in ("", "Так, є", "31–60", "Немає", "Ні"):
        await owner.press(label)
    assert "Клас 5 " in owner.text


async def test_the_worst_cap_is_asked_first_and_makes_the_rest_needless(owner):
    assert "трьох останніх років?" in await reach_the_caps(owner, SOUND | {1495: -5})
    assert "Чи є щось із цього?" in await owner.press("Назад")
    await owner.press()
    assert re.search(
        r"(?s)Клас 9 .*Від'ємний капітал три роки поспіль знижує клас: \d → 9", await owner.press("Так")
    )


async def test_a_cap_asks_for_a_line_that_the_model_does_not_use_only_when_it_must(owner):
    heavy = SOUND | {1595: 2400, 1300: 2500, 2050: 800}
    assert "24 лютого 2022" in await reach_the_caps(owner, heavy)
    await owner.press("Так")
    await owner.assess(heavy | {1595: 2350}, kved="10.85")
    capped, spared = [(await owner.saved(number)).report for number in (1, 2)]
    assert (capped.assessment.borrower_class, capped.statement.lines[2050]) == (9, 800)
    assert 2050 not in spared.statement.lines


async def test_a_result_given_during_the_suspension_keeps_its_class_afterwards(owner, set_today):
    await owner.reach_amounts("Мале", "10.85")
    await owner.answer_lines(SOUND)
    for label in ("", "Так, є", "Не прострочено", "клас 10", "Ні", "понад рік"):
        await owner.press(label)
    assert re.search(r"(?s)Клас 1 .*до 31 січня 2027.*буде клас 4", owner.text)
    set_today("2027-02-01")
    await owner.more("Інші методики")
    await owner.press("Три етапи")
    await owner.press("перший рік")
    await owner.answer_lines({})
    assert (await owner.saved()).report.assessment.borrower_class == 1


@pytest.mark.parametrize(
    ("typed", "section", "echo"),
    [
        ("95.31", "G", "ремонт авто"), ("95.29", "S", "речей"), ("68.12", "F", "Будівництво"),
        ("68.11", "L", "нерухомості"), ("T 95.32", "G", "ремонт авто"), ("L", "L", "NACE 2.1-UA"),
    ],
)  # fmt: skip
async def test_codes_of_the_new_classifier(owner, typed, section, echo):
    await owner.send("/new")
    await owner.press("Мале")
    assert echo in await owner.send(typed)
    await owner.press()
    await owner.answer_lines(SOUND)
    await owner.finish()
    assert (await owner.saved()).report.assessment.section == section


def interim(form=Form.SMALL, digits="12"):
    nine_months = filing(form, digits, year=2026)
    for tag, value in (("PERIOD_MONTH", 9), ("PERIOD_TYPE", 4)):
        nine_months, changed = re.subn(rf"<{tag}>\d+<", f"<{tag}>{value}<", nine_months)
        assert changed == 1
    return nine_months.encode()


async def rolled_revenue(owner, number=1):
    report = (await owner.saved(number)).report
    assert "interim" not in [each.code for each in report.assessment.warnings]
    return report.statement.rolled()[2000]


async def test_without_last_year_the_result_is_rougher_and_can_be_refined(owner):
    await owner.send_file(interim())
    assert "річний звіт за минулий рік?" in await owner.press()
    assert "менш точна" in await owner.finish()
    await owner.more("Уточнити за минулим")
    await owner.press("Далі без нього")
    assert await owner.saved(2) is None
    await owner.more("Уточнити за минулим")
    await owner.send_file(filing(Form.SMALL).encode())
    assert "менш точна" not in await owner.finish()
    # The samples' earlier column is twice the later one.
    assert await rolled_revenue(owner, 2) == 0


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (filing(Form.SMALL, year=2024), "інший період"),
        (filing(Form.SMALL, code="00000099"), "різних підприємств"),
        (filing(Form.MICRO), "іншою формою"),
    ],
)
async def test_a_file_that_is_not_last_years_names_the_cause_and_loses_nothing(owner, wrong, cause):
    await owner.send_file(interim())
    await owner.press()
    assert cause in await owner.send_file(wrong.encode())
    assert "Чи є щось із цього?" in await owner.send_file(filing(Form.SMALL).encode())


@pytest.mark.parametrize("order", ["abcd", "cdab", "dacb", "bdca"])
async def test_both_years_sent_at_once_are_paired_in_any_order(owner, order):
    files = dict(zip("ab", (interim(Form.FULL, digit) for digit in "12"), strict=True))
    files |= dict(zip("cd", (filing(Form.FULL, digit).encode() for digit in "12"), strict=True))
    for name in order:
        await owner.send_file(files[name], media_group_id="7")
    assert len(owner.chat) == 1
    assert all(part in owner.text for part in ("9 місяців 2026", "за останні 12 місяців", "Усе правильно?"))
    await owner.finish()
    assert (await owner.saved()).report.statement.last_year[2000] == figures(Form.FULL)[2000]


async def test_a_filing_is_asked_for_last_year_alone(owner):
    await owner.send_file(interim())
    await owner.press()
    await owner.press("Ввести суми")
    while owner.asked_line:
        assert "ВЕСЬ МИНУЛИЙ" in owner.text
        await owner.send("3 млн на місяць" if owner.asked_line == 2000 else "0")
    assert "Виручка за весь минулий рік (2000): 36 000" in owner.text
    await owner.finish()
    assert await rolled_revenue(owner) == 36000 - figures(Form.SMALL)[2000]


async def test_a_typed_interim_statement_takes_both_columns_typed_or_pasted(owner):
    await owner.send("/new")
    await owner.press("Мале")
    await owner.send("10.85")
    await owner.press("6 місяців")
    await owner.answer_lines(SOUND)
    await owner.press("Ввести суми")
    assert "такий самий період" in await owner.send("2000: 1500\n2290: 100")
    await owner.answer_lines({2000: 700, 2290: 40})
    await owner.press("✏️ Виручка за той самий")
    await owner.send("600")
    await owner.finish()
    assert await rolled_revenue(owner) == 900 + 1500 - 600
    assert "(90 + 100 − 40) / 100" in await owner.more("Деталі")
    assert "не діє" in await owner.press_data("fix:1:2000:1")
    await owner.press_data("o:new:1")
    await owner.finish()
    assert await rolled_revenue(owner, 2) == 1800


BROKER = {1165: 50, 1300: 1000, 1495: 120, 1595: 100, 1615: 20, 2000: 900, 2050: 400, 2290: 100, 2350: 82}


async def test_the_loan_that_keeps_the_class_stops_where_a_cap_begins(owner):
    assert "Клас 1 " in await owner.assess(BROKER, kved="66.22")
    # Equity of 120 is a tenth of assets of 1,200.
    assert [room.within_caps for room in (await owner.saved()).report.advice.headroom] == [200, 200]
    # A year's unpaid interest comes out of the equity too.
    assert "9 з 10" not in await owner.check_loan("66", BROKER)
    assert "клас упав би до 9 з 10" in await owner.send("67")


async def test_a_firm_held_by_thin_equity_is_told_the_capital_that_frees_it(owner):
    # (90 + 11.2) is a tenth of (1,000 + 11.2).
    assert "внесок власників від 12 тис. грн" in await owner.assess(BROKER | {1495: 90}, kved="66.22")
    assert str((await owner.saved()).report.advice.capital_to_lift_caps) == "11.2"
    assert "найкращий клас" not in await owner.press("Як покращити")
    text = await owner.check_loan("10", BROKER)
    assert all(part in text for part in ("переконати банк буде важко", "до 20 млн грн"))
    assert not any(part in text for part in ("відмов", "✅ Цей"))
