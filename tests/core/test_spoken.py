from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.statement import AmountError, Form, parse_amount
from scoring.statement.spoken import hear, may_be_hryvnias


@pytest.mark.parametrize(
    ("said", "thousands", "months"),
    [
        ("півтора мільйона", 1500, None), ("пів мільйона", 500, None), ("Півмільйона", 500, None),
        ("полмиллиона", 500, None), ("полтора ляма", 1500, None), ("мільйон", 1000, None),
        ("мільйон двісті тисяч", 1200, None), ("двісті п’ятдесят тисяч", 250, None),
        ("два з половиною мільйони", 2500, None), ("мінус півтора мільйона", -1500, None),
        ("полторы тысячи гривен", "1.5", None), ("half a million", 500, None),
        ("one and a half million", 1500, None), ("two hundred and fifty thousand", 250, None),
        ("200 тис на місяць", 200, 1), ("200к/міс", 200, 1), ("десь по 50 тис. грн щомісяця", 50, 1),
        ("в месяц 80 тыс", 80, 1), ("600 тис за квартал", 600, 3), ("1,2 млн на рік", 1200, 12),
        ("5000 грн в день", 5, Fraction(12, 365)), ("200k a month", 200, 1), ("немає", 0, None),
        ("мільйонів п’ять", 5000, None), ("мільйона півтора", 1500, None), ("десь тисяч 200", 200, None),
        ("миллиона два гривен", 2000, None), ("збиток 50", -50, None), ("50 тис збитку", -50, None),
        ("збиток -50", -50, None), ("прибуток 70", 70, None), ("200 тис за 3 місяці", 200, 3),
        ("200 т", 200, None), ("1.5кк", 1500, None),
    ],
)  # fmt: skip
def test_amounts_as_people_say_them(said, thousands, months):
    heard = hear(said)
    assert (parse_amount(heard.text), heard.months) == (Decimal(thousands), months)


@pytest.mark.parametrize(
    "said",
    ["два три мільйони", "на місяць", "кілька тисяч", "тис. грн", "пару мільйонів", "мільйони", "5000$"],
)
def test_what_is_no_single_amount_is_refused(said):
    with pytest.raises(AmountError):
        parse_amount(hear(said).text)


@given(st.lists(st.sampled_from(["сто", "пів", "5", "млн", "мільйон", "на рік", "-", "hundred", "половина"])))
def test_any_words_are_an_amount_or_a_refusal(words):
    try:
        amount = parse_amount(hear(" ".join(words)).text)
    except AmountError:
        return
    assert abs(amount) < 10**13


@pytest.mark.parametrize(
    ("amount", "form", "others", "doubted"),
    [
        ("1500000", Form.SMALL, [], True), ("150000", Form.SMALL, [], False),
        ("150000", Form.MICRO, [], True),
        ("150000", Form.SMALL, [300, 40], True), ("15000.4", Form.SMALL, [30, 4], False),
        ("9000", Form.SMALL, [1, 1], False), ("1500000", Form.SMALL, [900000], True),
        ("21794538", Form.FULL, [113173, 0], False), ("2500000000", Form.FULL, [], True),
    ],
)  # fmt: skip
def test_cash_far_beyond_the_form_or_the_other_answers(amount, form, others, doubted):
    assert may_be_hryvnias(Decimal(amount), form, 1165, map(Decimal, others)) is doubted
