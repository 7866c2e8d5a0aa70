"""Tables pasted into the chat. The owner's stand-in turns tabs into spaces and splits long texts."""

import io
import json
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from bot.dialogue.state import State
from bot.i18n import translator
from bot.topics.statement.question import DraftQuestion
from bot.topics.upload.template import blank_workbook
from scoring.statement import Form
from tests.readers.samples import blank_rows, figures
from tests.support.incoming import delivered

HEADING = "Актив\tКод рядка\tНа початок звітного року\tНа кінець звітного періоду\n"


def as_copied(rows):
    return "\r\n".join("\t".join(row) for row in rows)


def draft_of(owner):
    return State.load(json.loads(owner.account.dialogue)).find(DraftQuestion).draft


async def loan_after_the_result(owner, number=1):
    for _ in range(8):
        if "Платіж" not in owner.text:
            await owner.press()
    report = (await owner.saved(number)).report
    return report.loan, report.terms.months


def filled(lines):
    return {line: amount for line, amount in lines.items() if amount}


async def test_a_heading_parts_the_columns_and_what_was_taken_is_shown(owner):
    await owner.reach_amounts()
    rows = "Запаси\t1100\t20\t35\nПокупці\t1125\t\t200\nБаланс\t1300\t500\t900\nГроші\t1165\t48\t150"
    assert "✅ Гроші: 150 тис. грн" in await owner.send(HEADING + rows)
    draft = draft_of(owner)
    assert draft.lines == {1100: 35, 1125: 200, 1165: 150, 1300: 900}
    assert filled(draft.previous) == {1100: 20, 1165: 48, 1300: 500}


async def test_one_row_under_its_heading_is_enough(owner):
    await owner.reach_amounts()
    assert "✅ Гроші: 150 тис. грн" in await owner.send(HEADING + "Гроші\t1165\t48\t150")


@pytest.mark.parametrize(("taps", "cash"), [(["Два стовпці", "Стовпець 2"], 150), (["Одна сума"], 48_150)])
async def test_with_no_heading_one_figure_or_two_is_asked(owner, taps, cash):
    await owner.reach_amounts()
    assert "скільки тут стовпців" in await owner.send("Гроші\t1165\t48\t150")
    for label in taps:
        await owner.press(label)
    assert draft_of(owner).lines == {1165: cash}


async def test_a_row_that_nothing_settles_is_asked_or_left_out_by_name(owner, stranger):
    text = HEADING + "Гроші\t1165\t1 210\t830\nБаланс\t1300\t12 500\t13 900"
    for each in (owner, stranger):
        await each.reach_amounts()
        assert "У рядку 1165 не видно" in await each.send(text)
    await owner.press()
    assert draft_of(owner).lines == {1165: 830, 1300: 13_900}
    assert "межі між стовпцями: 1165" in await stranger.press("Пропустити")
    assert (stranger.asked_line, draft_of(stranger).lines) == (1165, {1300: 13_900})


async def test_declining_a_table_returns_to_the_question(owner):
    await owner.reach_amounts()
    await owner.send("Гроші\t1165\t48\t150")
    await owner.press("Не брати")
    assert (owner.asked_line, draft_of(owner).lines) == (1165, {})


@pytest.mark.parametrize("cells", ["абв\t(3 600,0)", "н/д\tн/д", "#####\t5", "немає даних\t"])
async def test_a_cell_that_is_no_number_is_named_and_the_rest_is_taken(owner, cells):
    await owner.reach_amounts()
    heading = "Стаття\tКод\tЗа звітний період\tЗа попередній рік\n"
    said = await owner.send(f"{heading}Дохід\t2000\t90\t80\nВитрати\t2130\t{cells}\nІнші\t2180\t5\t6")
    assert f"не можу прочитати суму: 2130 («{cells[:3]}" in said
    assert draft_of(owner).lines == {2000: 90, 2180: 5}


async def test_a_row_with_no_code_is_named(owner):
    await owner.reach_amounts()
    said = await owner.send(HEADING + "Гроші\t1165\t4\t5\nВалюта\t\t7\t8\nБаланс\t1300\t50\t90")
    assert "без коду: «Валюта 7 8»" in said
    assert "без коду: «Виручка 5400»." in await owner.send("Ось за 2025\n1495: 5\n1595: 7\nВиручка 5400")


@pytest.mark.parametrize("between_lines", [True, False])
@pytest.mark.parametrize("form", Form)
async def test_a_whole_blank_is_read_in_however_many_messages(owner, form, between_lines):
    text = as_copied(blank_rows(form))
    assert (len(delivered(text)) > 1) == (form is Form.FULL)
    await owner.send(f"{text}\nХочу 500 тисяч на 2 роки", between_lines=between_lines)
    assert "• Кредит 500 000 грн" in owner.text
    assert await loan_after_the_result(owner) == (500, 24)
    statement = (await owner.saved()).report.statement
    assert (statement.form, statement.year, statement.kved) == (form, 2025, "47.11")
    assert filled(statement.lines) == figures(form)
    assert filled(statement.previous) == figures(form, previous=True)


async def test_a_long_table_that_does_not_go_on_is_taken_on_the_owners_word(owner):
    first = delivered(as_copied([["Керівник Коваль"], *blank_rows(Form.FULL)]))[0]
    assert "чекаю на продовження" in await owner.send(first)
    assert "Коваль" not in owner.account.dialogue
    assert "Гроші: 1 964" in await owner.press("Це вся таблиця")


async def test_a_table_sent_in_parts_keeps_its_columns_and_its_unit(owner):
    await owner.reach_amounts()
    await owner.send("Баланс на 31 грудня 2025 р.\nОдиниця виміру: грн\n" + HEADING + "Гроші\t1165\t48\t150")
    await owner.send("Капітал\t1495\t100\t300\nКредити\t1600\t\t200")
    assert draft_of(owner).lines == {1165: Decimal("0.15"), 1495: Decimal("0.3"), 1600: Decimal("0.2")}
    await owner.send("1615: 1 200")
    assert draft_of(owner).lines[1615] == 1200


async def test_our_own_template_can_be_pasted(owner):
    book = CalamineWorkbook.from_filelike(io.BytesIO(blank_workbook(Form.SMALL, translator("uk"))))
    rows = [
        [f"{cell:g}" if isinstance(cell, float) else cell for cell in row]
        for row in book.get_sheet_by_index(0).to_python()
    ]
    for row in rows:
        if row[1].isdecimal() and (amount := figures(Form.SMALL).get(int(row[1]))):
            row[3 if int(row[1]) < 2000 else 2] = f"{amount:,.1f}".replace(",", " ").replace(".", ",")
    await owner.send(as_copied(rows))
    assert filled(draft_of(owner).lines) == figures(Form.SMALL)


async def test_two_columns_pasted_at_last_years_question_stay_in_their_years(owner):
    await owner.send("/new")
    for step in ("Мале", "Торгівля", "9 місяців"):
        await owner.press(step)
    await owner.answer_lines({1300: 900})
    await owner.send(
        "Звіт за 9 місяців 2026 р.\nКод рядка\tЗа звітний період\tЗа попередній рік\n2000\t70\t50"
    )
    draft = draft_of(owner)
    assert (draft.lines[2000], draft.previous[2000], draft.last_year) == (70, 50, {})


@pytest.mark.parametrize("spaces", [1000, 4000])
async def test_a_run_of_spaces_is_answered_like_any_text(owner, spaces):
    """With the cubic pattern that once read this, the test would not end."""
    await owner.reach_amounts()
    assert "задовге" in await owner.send("Підпис:\n" + " " * spaces + "Директор")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Дебіторська заборгованість\t1125\t150", {1125: 150}),
        ("1165\t150", {1165: 150}),
        ("1165-150\n1300-900", {1165: 150, 1300: 900}),
        ("1165 150, 1300 900, 1495 300", {1165: 150, 1300: 900, 1495: 300}),
        ("1165: 150\n2290 — збиток 50", {1165: 150, 2290: -50}),
        ("1165: 150\n2290: мінус 50", {1165: 150, 2290: -50}),
        ("1165 150000\n1300 900000\nвсе в гривнях", {1165: 150, 1300: 900}),
        (
            "Код\nНа початок року\nНа кінець року\nГроші\n1165\n48\n1300\nБаланс\n1300\n1 500\n9 000",
            {1165: 1300, 1300: 9000},
        ),
        (
            "Код На початок На кiнець\nІнші активи 1090 - -\nУсього 1095 30 390 30 164",
            {1090: 0, 1095: 30_164},
        ),
        (
            HEADING + "Баланс\t1300\t800\t950\nКредити\t1600\t1 200\t\nБорги\t1615\t100\t150",
            {1300: 950, 1600: 0, 1615: 150},
        ),
        (
            "| Код | На початок | На кінець |\n|---|---|---|\n| 1165 | 48 | 150 |\n| 1300 | 5 | 9 |",
            {1165: 150, 1300: 9},
        ),
    ],
)
async def test_other_ways_to_give_lines(owner, text, expected):
    await owner.reach_amounts()
    await owner.send(text)
    assert draft_of(owner).lines == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1165 - 150", "чи віднімання"),
        ("1495\t-\t300", "чи віднімання"),
        ("Стаття Код За звітний період За попередній період\nВиручка 2000 5 400", "У рядку 2000 не видно"),
        (HEADING + "1600\t12 500\t", "У рядку 1600 не видно"),
        (HEADING + "1165 1 200\n1300 5 000 5 900", "У рядку 1165 не видно"),
        ("Код\tЗа попередній період\n2000\t4100\n2050\t2900", "минул"),
        ("Код\t2023\t2024\n2000\t5400\t9000\n2050\t10\t20", "за інший період"),
    ],
)
async def test_what_may_mean_something_else_is_not_taken(owner, text, said):
    await owner.reach_amounts()
    assert said in await owner.send(text)
    assert draft_of(owner).lines == {}


async def test_a_second_paste_joins_one_that_is_being_asked_about(owner):
    await owner.reach_amounts()
    await owner.send("Гроші\t1165\t48\t150\nБаланс\t1300\t500\t900")
    await owner.send("Виручка\t2000\t540\t410\nСобівартість\t2050\t320\t290")
    for label in ("Два стовпці", "Стовпець 2", "Стовпець 1"):
        await owner.press(label)
    assert draft_of(owner).lines == {1165: 150, 1300: 900, 2000: 540, 2050: 320}


async def test_a_loan_named_beside_the_rows_is_kept(owner):
    await owner.reach_amounts()
    assert "• Кредит 500 000 грн на 2 роки" in await owner.send(
        "1165: 150\n1300: 900\nХочу 500 тисяч на 2 роки"
    )
    assert draft_of(owner).lines == {1165: 150, 1300: 900}
