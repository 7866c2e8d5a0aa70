"""The name, period and unit that stand above a table."""

import pytest

from scoring.readers.layout.sheet import PAGE_BREAK
from scoring.readers.layout.titles import read_title

NAME = 'Приватне підприємство "Фірма "Їжак і Ґудзик"'
DATE, PLACE = "Дата (рік, місяць, число) 2026 01 01", 'Територія ТЦ "Ера" за КОАТУУ 5910136300'


@pytest.mark.parametrize(
    "block",
    [
        f"Пiдприємcтво {NAME} за ЄДРПOУ 00123456",
        'Підприємство Приватне підприємство "Фірма за ЄДРПОУ 00123456\n"Їжак і Ґудзик"',
        'Приватне підприємство\nПідприємство за ЄДРПОУ 00123456\n"Фірма "Їжак і Ґудзик"',
        'Приватне підприємство "Фірма "Їжак\nПідприємство і Ґудзик" за ЄДРПОУ 00123456',
        'Підприємство Приватне\nпідприємство "Фірма "Їжак і Ґудзик" за ЄДРПОУ 00123456',
        'Підприємство Приватне підприємство\n00123456\n"Фірма "Їжак і Ґудзик"',
        f"{NAME}\nПідприємство за ЄДРПОУ 0 0 1 2 3 4 5 6",
        f"Підприємство___{NAME}___ за ЄДРПОУ 00123456\n(найменування)",
    ],
)
def test_a_name_however_it_wraps(block):
    lines = ['ТОВ "Аудиторська фірма" ЄДРПОУ 99887766', "КОДИ", DATE, *block.split("\n"), PLACE, "Баланс"]
    heading = read_title(lines).heading
    assert (heading.company_name, heading.company_code) == (NAME, "00123456")


def test_a_sentence_about_the_company_is_not_its_name():
    title = read_title(["Підприємство працює з 2000 року.", "Баланс ТОВ «Їжак» на 31.12.2025"])
    assert (title.heading.company_name, title.uncaptioned_name) == (None, "ТОВ «Їжак»")


@pytest.mark.parametrize(
    ("period", "months"),
    [
        ("на 31 грудня 2025р.", 12), ("на 31.12.2025 p.", 12), ('на "30" червня 20 25 р.', 6),
        ("станом на 01.10.25", 9), ("за Piк 2025 р.", 12), ("за\n2025р.", 12), ("за I Квартал 2025 р.", 3),
        ("за IІ квартал 2025", 6), ("за І-ше півріччя 2025", 6), ("за дев'ять мiсяцiв 2025 року", 9),
        ("за рік, що закінчився 31 грудня 2025 року", 12), ("for the year ended 31 December 2025", 12),
        ("за шість місяців, що закінчилися 30 червня 2025 року", 6),
        ("за період з 1 січня по 30 вересня 2025 року", 9), ("на р.\n30 червня 2025", 6),
        ("Рік 2025\nза р.", 12), ("за2025 звітний рік", 12), ("за І-ІІІ квартал 2 0 2 5 р.", 9),
    ],
)  # fmt: skip
def test_the_period_is_the_titles_own(period, months):
    heading = read_title(["Збори затвердили звіт за 2019 рік.", "Баланс", *period.split("\n")]).heading
    assert (heading.months, heading.year) == (months, 2025)


@pytest.mark.parametrize(
    "lines",
    [
        ["Номінальна вартість", "(грн)", "10", "Баланс"],
        ["(грн)", PAGE_BREAK, "Актив"],
        ["Одиниця виміру: грн", PAGE_BREAK, "Баланс"],
        ["Одиниця виміру: грн", *["Акції прості іменні"] * 12, f"Підприємство {NAME}", "Баланс"],
        ["Одиниця виміру: грн", "Одиниця вимiру: тис.грн.", "Баланс"],
    ],
)
def test_another_tables_unit_is_not_this_ones(lines):
    assert read_title(lines).unit in (None, 1)


def test_a_unit_under_the_name_holds_over_a_page_end():
    assert read_title([f"Підприємство {NAME}", "Одиниця виміру: млн грн", PAGE_BREAK, "Баланс"]).unit == 1000


@pytest.mark.parametrize("tail", ["Ніжинської міської\nради", "Ніжинської міської ради"])
def test_a_name_goes_on_after_its_quotes(tail):
    lines = ['Підприємство КП "Їжак" за ЄДРПОУ 00123456', *tail.split("\n"), PLACE, "Баланс"]
    assert read_title(lines).heading.company_name == 'КП "Їжак" Ніжинської міської ради'


@pytest.mark.parametrize("name", ["Державне підприємство Сарненський лісгосп", "ПРИВАТНЕ ТОВАРИСТВО\n«ЇЖАК»"])
def test_a_name_with_no_caption(name):
    assert read_title([*name.split("\n"), "Баланс"]).uncaptioned_name == name.replace("\n", " ")


def test_an_auditors_code_next_to_the_name_or_to_a_sentence():
    auditor = ["Аудит проводило ТОВ", '"Консул", код за ЄДРПОУ 99887766.']
    sentence = "Підприємство застосовує МСФЗ з 1 січня 2012 року."
    heading = read_title([sentence, *auditor, f"Підприємство: {NAME}", "ЄДРПОУ 00123456", "Баланс"]).heading
    assert (heading.company_name, heading.company_code) == (NAME, "00123456")
    assert read_title([auditor[1], sentence, "Баланс"]).heading.company_name is None
