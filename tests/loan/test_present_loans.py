"""Long loans, their own rate, and which pledges count. The bakery earns 900 a year for interest."""

import datetime as dt

import pytest

from scoring.loan import LoanError, Terms
from scoring.loan.check import long_loans_matter
from tests.loan.test_check import check, report

INVESTMENT = {"purpose": "investment", "months": 60}


@pytest.mark.parametrize("line", [1595, 1600])
def test_a_debt_bears_interest_on_whichever_line_it_stands(line):
    found = check("600", {line: 4000}, terms=INVESTMENT)
    assert (found.verdict, found.largest) == ("not_covered", 500)


@pytest.mark.parametrize(
    ("said", "largest"),
    [
        ({"long_loans": 3500}, 1000),
        ({"present_rate": 17.5}, 1000),
        ({"rate": 10}, 1000),
        ({"long_loans": 4000}, 500),
    ],
)
def test_present_loans_have_their_own_amount_and_rate(said, largest):
    assert check("600", {1595: 4000}, terms=INVESTMENT | said).largest == largest


def test_a_negative_line_1595_lends_no_room():
    assert check("600", {1595: -4000, 1600: 4000}, terms=INVESTMENT).largest == 500


@pytest.mark.parametrize(
    ("said", "warned"),
    [
        ({}, False),
        ({"long_loans": 4500}, False),
        ({"long_loans": 4501}, True),
        ({"long_loans": 5000, "present_rate": 18}, False),
    ],
)
def test_long_debts_raise_the_warning_only_as_far_as_they_were_called_loans(said, warned):
    assert report(None, {1595: 5000}, terms=said).assessment.warns_of("interest_uncovered") is warned


def test_long_loans_cannot_exceed_their_line():
    with pytest.raises(LoanError, match="long_loans: above_line"):
        report("10", {1595: 100}, terms={"long_loans": "100.1"})


@pytest.mark.parametrize(
    ("lines", "form", "matters"),
    [
        ({1595: 4000}, "small", True),
        ({1595: 100}, "small", False),
        ({}, "micro", False),
        ({1595: 4000}, "full", False),
    ],
)
def test_long_loans_matter_only_where_they_could_change_the_answer(lines, form, matters):
    found = report("600", lines, form=form)
    assert long_loans_matter(found.statement, found.loan, Terms(**INVESTMENT)) is matters


@pytest.mark.parametrize(
    ("months", "day", "kved", "purpose", "kinds"),
    [
        (18, "2027-08-31", "10.71", "working_capital", {"goods": 750}),
        (19, "2026-12-20", "01.11", "working_capital", {}),
        (13, "2027-09-01", "10.71", "credit_line", {}),
        (12, "2027-08-31", "01.11", "working_capital", {"goods": 750, "farm_produce": 400}),
        (12, "2027-09-01", "01.11", "working_capital", {"goods": 750}),
        (36, "2026-12-20", "10.71", "investment", {"energy_equipment": 400}),
    ],
)
def test_which_pledges_count_depends_on_the_loan_and_the_day(months, day, kved, purpose, kinds):
    terms = {"months": months, "purpose": purpose}
    needed = check("300", kved=kved, on=dt.date.fromisoformat(day), terms=terms).pledges_needed()
    always = {"flat_or_car", "premises", "house", "equipment"}
    assert {kind: value for kind, value in needed.items() if kind not in always} == kinds
    assert always <= needed.keys()
