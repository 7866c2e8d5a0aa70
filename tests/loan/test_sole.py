import datetime as dt
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.loan import Terms
from scoring.reg351 import Proprietor, assess_sole, load_editions
from scoring.report import build_sole_report


def assessed(income, payments, on=None, **record):
    return assess_sole(
        Proprietor(kved="62.01", income=income, payments=payments, **record), load_editions(), on
    )


@pytest.mark.parametrize(
    ("payments", "number"),
    [("0", 1), ("15", 1), ("15.001", 2), ("18", 2), ("21", 3), ("21.001", 4), ("24", 4), ("24.001", 5)],
)
def test_payments_against_an_income_of_30(payments, number):
    assert assessed(30, payments).borrower_class == number


@pytest.mark.parametrize(
    ("days", "number"), [(7, 1), (8, 2), (30, 2), (31, 3), (60, 3), (61, 4), (90, 4), (91, 5)]
)
def test_days_overdue(days, number):
    found = assessed(30, 0, overdue_days=days)
    assert (found.borrower_class, found.held_by) == (number, ("overdue",) if number > 1 else ())


@pytest.mark.parametrize("income", [0, -5])
def test_no_net_income_is_the_last_class_even_with_no_payments(income):
    found = assessed(income, 0)
    assert (found.borrower_class, found.pd, found.held_by) == (5, (1, 1), ("no_income",))


def test_the_register_counts_once_its_suspension_ends_and_bankruptcy_always():
    last_day = dt.date(2027, 1, 31)
    spared, hit = (assessed(30, 0, last_day + dt.timedelta(days), register_class=5) for days in (0, 1))
    assert (spared.borrower_class, spared.register_suspended_until, hit.borrower_class) == (1, last_day, 5)
    assert assessed(30, 0, bankrupt=True).held_by == ("bankruptcy",)


@given(st.decimals(-50, 300, places=3), st.decimals(0, 300, places=3))
def test_the_change_named_gives_a_better_class_and_a_hryvnia_less_does_not(income, payments):
    now, hryvnia = assessed(income, payments), Decimal("0.001")
    assert (now.next_class is None) == (now.borrower_class == 1)
    if way := now.next_class:
        assert assessed(income + way.more_income, payments).borrower_class < now.borrower_class
        assert assessed(income + way.more_income - hryvnia, payments).borrower_class == now.borrower_class
    if way and way.less_payments:
        assert assessed(income, payments - way.less_payments).borrower_class < now.borrower_class
        assert assessed(income, payments - way.less_payments + hryvnia).borrower_class == now.borrower_class


@pytest.mark.parametrize(
    ("income", "largest", "limit", "verdict"),
    [
        ("7", 0, "living", "tight"),
        ("10", Decimal("14.6"), "living", "tight"),
        ("17.3", Decimal("93.3"), "payments", "comfortable"),
    ],
)
def test_the_largest_loan_leaves_a_minimum_wage(income, largest, limit, verdict):
    person = Proprietor(kved="62.01", income=income)
    check = build_sole_report(person, load_editions(), loan=Decimal(30), terms=Terms()).loan_check
    assert (check.largest, check.limited_by, check.verdict) == (largest, limit, verdict)
