from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.statement import AmbiguousAmount, AmountError, KvedError, parse_amount, parse_kved, section_of


@pytest.mark.parametrize(
    ("typed", "thousands"),
    [
        ("1 250,5", "1250.5"), ("1250.5", "1250.5"), ("1.250,5", "1250.5"), ("1,250.5", "1250.5"),
        ("1'250", "1250"), ("1\u00a0250", "1250"), ("1\u202f250,5", "1250.5"), ("1.250.500", "1250500"),
        ("−300", "-300"), ("- 300", "-300"), ("(300)", "-300"), ("(1,2) млн", "-1200"), ("-", "0"),
        ("—", "0"), ("850к", "850"), ("1 млн + 200", "1200"),
        ("немає", "0"), ("1,2 млн", "1200"), ("1,2млн. грн", "1200"), ("850 тис. грн", "850"),
        ("1250500 грн", "1250.5"), ("1 250 500,50 грн.", "1250.5005"), ("120+35,5", "155.5"),
        ("500 - 120", "380"), ("120000+35500 грн", "155.5"), ("1 млн 200 тис", "1200"),
        ("-1 млн 200 тис", "-1200"), ("0,250", "0.25"), ("1250,500", "1250.5"), ("1 250,500", "1250.5"),
    ],
)  # fmt: skip
def test_amounts_as_people_type_them(typed, thousands):
    assert parse_amount(typed) == Decimal(thousands)


@pytest.mark.parametrize("typed", ["1,250", "1.250"])
def test_three_digits_after_one_separator_have_two_readings(typed):
    with pytest.raises(AmbiguousAmount) as doubt:
        parse_amount(typed)
    assert doubt.value.readings == (1250, Decimal("1.25"))


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *(
            (text, "unreadable")
            for text in ("", "nan", "inf", "1e999", "12 50", "1,2,3", "100-200", "5²", "100$")
        ),
        ("2025-12-31", "unreadable"),
        ("31.12.2025", "unreadable"),
        ("1300 14358,6", "unreadable"),
        ("9" * 30, "too_large"),
        ("1" * 4000, "too_long"),
    ],
)
def test_what_is_no_amount_is_refused_with_the_cause(typed, code):
    with pytest.raises(AmountError) as refusal:
        parse_amount(typed)
    assert refusal.value.code == code


@given(st.text("0123456789 .,'+-()млнтисгрe", max_size=25))
def test_any_text_is_a_bounded_amount_or_a_refusal(typed):
    try:
        amount = parse_amount(typed)
    except AmountError:
        return
    assert abs(amount) < 10**13


@pytest.mark.parametrize(
    ("typed", "code", "section"),
    [("47.11", "47.11", "G"), ("47,11", "47.11", "G"), ("47", "47", "G"), ("4711", "47.11", "G"),
     ("1.11", "01.11", "A"), ("71.20.", "71.20", "M"), ("КВЕД 68.2", "68.2", "L"), ("I 56.10", "56.10", "I")],
)  # fmt: skip
def test_kved_spellings(typed, code, section):
    assert (parse_kved(typed), section_of(code)) == (code, section)


@pytest.mark.parametrize(
    ("typed", "cause"), [("04.10", "unknown_division"), ("70.32.0", "old_classifier"), ("", "unreadable")]
)
def test_a_bad_kved_names_the_cause(typed, cause):
    with pytest.raises(KvedError, match=cause):
        parse_kved(typed)


@pytest.mark.parametrize(
    ("typed", "amount"), [("₴500", "0.5"), ("₴ 2 млн", "2000"), ("близько 300", "300"), ("~1,2 млн", "1200")]
)
def test_a_leading_sign_or_word(typed, amount):
    assert parse_amount(typed) == Decimal(amount)
