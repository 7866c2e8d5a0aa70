from decimal import Decimal

import pytest

from bot.words.dictionary import dictionary
from bot.words.opening import read_opening


def figures(text):
    return [(each.measure.value, each.value) for each in dictionary().read(text).figures.values()]


@pytest.mark.parametrize(
    ("text", "measure", "value"),
    [
        ("тисяч двісті", "money", "200"),
        ("мільйон двісті", "money", "1200"),
        ("пів ляма", "money", "500"),
        ("150к", "money", "150"),
        ("1,5 млн грн", "money", "1500"),
        ("80.000 грн", "money", "80"),
        ("двадцять сім тисяч п'ятсот", "money", "27.5"),
        ("700 тсяч", "money", "700"),
        ("роки на два", "time", "24"),
        ("два з половиною місяці", "time", "2.5"),
        ("півтора місця", "time", "1.5"),
        ("1 рік і 6 місяців", "time", "18"),
        ("три квартали", "time", "9"),
        ("за 2025 рік", "year", "2025"),
        ("торік", "year", "2025"),
        ("під 17,5% річних", "rate", "17.5"),
        ("2000", "count", "2000"),
        ("під 18,5 відсотків річних", "rate", "18.5"),
    ],
)
def test_a_figure_is_read_whole(text, measure, value):
    assert figures(text) == [(measure, Decimal(value))]


@pytest.mark.parametrize("text", ["10 тис доларів", "$5000", "200-300 тис", "1,250 млн", "кілька тисяч"])
def test_a_sum_that_is_in_doubt_has_no_value(text):
    assert figures(text) == [("money", None)]


@pytest.mark.parametrize("text", ["добрий день", "5-7-9", "форма 1-м", "слабкі місця", "штукатурка", "СТО"])
def test_these_are_no_figures(text):
    assert figures(text) == []


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("виручка 1,2 млн за рік, чистими 20 тис на місяць", {"takings": 100, "costs": 80}),
        ("заробляю 3000 грн на день", {"takings": Decimal("91.25")}),
        ("виручка 200 тис на місяць, плачу за кредит 9 тис", {"takings": 200, "payments": 9}),
        ("не треба 500 тис, хочу 300 тис", {"loan": 300, "left_out": True}),
        ("маю кредит 200 тис", {"left_out": True}),
        ("прибуток мінус 20 тис на місяць", {"left_out": True}),
        ("працюю 5 років, хочу 300 тис", {"loan": 300}),
        ("хочу 600 тис на бус під 15%", {"loan": 600, "rate": 15, "purpose": "investment"}),
        ("фоп, кредит 300 тис плачу 12 тис", {"who": "sole", "payments": 12, "left_out": True}),
        ("хочу заробляти 100 тис на місяць", {"left_out": True}),
        ("оборот 200 тис на місяць, кредитів нема", {"takings": 200, "payments": 0}),
        ("need 250k for an oven over 3 years", {"loan": 250, "months": 36, "purpose": "investment"}),
        ("хочу 500 тис на 5 років під 7", {"loan": 500, "months": 60, "rate": 7}),
        ("я не фоп, у мене тов", {"who": "company"}),
    ],
)
def test_each_sum_is_taken_for_what_it_is_called(text, told):
    read = read_opening(dictionary().read(text))
    left_out = {"wants_loan", "has_stray_number", "offered"}
    found = read.model_dump(exclude_defaults=True, exclude=left_out)
    assert {name: round(own, 2) if isinstance(own, Decimal) else own for name, own in found.items()} == told
