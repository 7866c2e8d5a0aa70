"""Cases that an accountant can follow, on both sides of each threshold. Amounts are thousand UAH."""

import datetime as dt
from decimal import Decimal

import pytest

from scoring.loan import Terms, loan_json
from scoring.loan.figures import after_loan
from scoring.reg351 import Standing, load_editions
from scoring.report import build_report, load_report
from scoring.statement import Statement, find_mismatches

# It earns 600 a year after tax, and 900 from its work.
BAKERY = {
    1010: 500, 1095: 500, 1165: 1500, 1195: 1500, 1300: 2000, 1420: 2000, 1495: 2000, 1900: 2000,
    2000: 6000, 2280: 6000, 2050: 5000, 2180: 100, 2270: 300, 2285: 5400, 2290: 600, 2350: 600,
}  # fmt: skip


def report(loan=None, lines=None, *, standing=None, on=None, terms=None, **fields):
    statement = Statement(**{"form": "small", "kved": "10.71", "lines": BAKERY | (lines or {})} | fields)
    return build_report(
        statement,
        standing or Standing(),
        load_editions(),
        loan=loan and Decimal(loan),
        terms=Terms(**terms or {}),
        on=on,
        with_advice=False,
        with_opinions=False,
    )


def check(*arguments, **options):
    return report(*arguments, **options).loan_check


def test_terms_that_are_not_given_are_ours_and_named():
    fields = loan_json(check("120"))
    assert fields["payment"] == pytest.approx(11.11614)
    assert fields["assumed"] == {"purpose": "working_capital", "months": 12, "rate": 20}
    assert "assumed" not in loan_json(check("120", terms={"purpose": "investment", "months": 12, "rate": 20}))


@pytest.mark.parametrize(
    ("amount", "verdict"),
    [("1200", "comfortable"), ("1200.1", "tight"), ("1500", "tight"), ("1500.1", "not_covered")],
)
def test_a_line_at_40_per_cent_is_comfortable_up_to_a_cover_of_a_quarter_more(amount, verdict):
    found = check(amount, terms={"purpose": "credit_line", "rate": 40})
    assert (found.verdict, found.largest, found.limited_by) == (verdict, 1200, "payments")


def test_a_line_is_held_to_a_quarter_of_revenue():
    found = check("1501", terms={"purpose": "credit_line"})
    assert (found.verdict, found.largest, found.limited_by) == ("tight", 1500, "revenue")


@pytest.mark.parametrize(("amount", "verdict"), [("500", "comfortable"), ("500.1", "not_covered")])
def test_present_loans_use_up_the_interest_cover(amount, verdict):
    found = check(amount, {1600: 4000}, terms={"purpose": "investment", "months": 60})
    assert (found.verdict, found.largest, found.limited_by) == (verdict, 500, "interest")


@pytest.mark.parametrize(
    ("form", "lines", "warned"),
    [
        ("small", {1600: 4500}, False),
        ("small", {1600: 4000, 1610: 501}, True),
        ("small", {1595: 90000}, False),
        ("micro", {1600: 5001}, True),
        ("full", {1510: 10, 2190: 80, 2515: 20, 2250: 100}, False),
        ("full", {1510: 10, 2190: 80, 2515: 20, 2250: 101}, True),
        ("full", {2195: 80, 2250: 101}, False),
        ("full", {1600: 10, 2195: 80}, False),
    ],
)
def test_uncovered_interest_is_a_warning_on_the_result(form, lines, warned):
    assert report(None, lines, form=form).assessment.warns_of("interest_uncovered") is warned


@pytest.mark.parametrize(
    ("payments", "lines", "owed"),
    [(None, {1610: 120}, 10), (None, {1610: -120}, 0), (0, {1610: 120}, 0), (7, {}, 7)],
)
def test_what_is_owed_already(payments, lines, owed):
    assert check("100", lines, terms={"payments": payments}).owed == owed


@pytest.mark.parametrize(
    ("fields", "earnings"),
    [
        ({}, 50),
        ({"previous": {1012: 180}}, 60),
        ({"previous": {1012: 400}}, 50),
        ({"previous": {1012: 240}, "months": 6}, 110),
        ({"previous": {1012: 240, 2350: 300}, "months": 6, "last_year": {2350: 900}}, 110),
    ],
)
def test_a_months_earnings_add_the_growth_of_wear(fields, earnings):
    assert check("100", {1012: 300}, **fields).earnings == earnings


@pytest.mark.parametrize(
    ("fields", "expense"), [({}, 500), ({"months": 3}, 350), ({"months": 3, "last_year": {2270: 0}}, 500)]
)
def test_a_years_interest_is_added_on_the_annual_basis(fields, expense):
    found = report("1000", **fields)
    after = after_loan(found.statement, found.loan_check.loan)
    assert (after.lines[2270], after.lines[1690], after.lines[1495]) == (expense, 200, 1800)
    assert "last_year" in fields or not find_mismatches(after.form, after.lines)


def test_an_insurers_premiums_are_its_revenue_but_repay_no_credit_line():
    found = check("1", {2000: 0, 2010: 6000, 2190: 900}, form="full", terms={"purpose": "credit_line"})
    assert (found.covers.revenue, found.largest) == (500, 0)


def test_with_no_amount_the_largest_loan_is_checked():
    found = check()
    assert (found.largest, found.loan.amount, found.verdict) == (Decimal("431.8"), 431, "comfortable")
    nothing = check(None, {2350: -1})
    assert (nothing.loan.amount, nothing.verdict, nothing.remedies) == (0, "not_covered", ())


def test_remedies_are_the_least_changes_that_fit():
    found = check("1500", terms={"purpose": "investment", "months": 24})
    assert [(each.change, each.loan.amount, each.loan.months, each.loan.rate) for each in found.remedies] == [
        ("amount", 785, 24, 20),
        ("months", 1500, 60, 20),
        ("programme", 1500, 48, 7),
    ]


@pytest.mark.parametrize(
    ("kved", "form", "purpose", "first_year", "rate", "limit"),
    [
        ("01.41", "small", "credit_line", None, 10, 150_000),
        ("01.11", "micro", "working_capital", None, 10, 90_000),
        ("A", "micro", "working_capital", None, 10, 90_000),
        ("02.10", "small", "working_capital", None, 15, 5_000),
        ("C", "full", "investment", None, 9, 150_000),
        ("62.01", "small", "investment", None, 7, 60_000),
        ("62.01", "small", "investment", True, 5, 60_000),
    ],
)
def test_the_cheap_loans_rate_and_limit(kved, form, purpose, first_year, rate, limit):
    found = check(
        "10", kved=kved, form=form, terms={"purpose": purpose}, standing=Standing(first_year=first_year)
    )
    assert loan_json(found)["programmes"]["5-7-9"] == {"rate": rate, "limit": limit}


@pytest.mark.parametrize(
    ("kved", "bar", "doubts"),
    [
        ("68.20", "letting", ()),
        ("68.10", None, ()),
        ("L", None, ("letting",)),
        ("11.05", "alcohol_or_tobacco", ()),
        ("11.02", None, ()),
        ("56.10", None, ("alcohol_or_tobacco",)),
        ("47", None, ("alcohol_or_tobacco",)),
        ("64.91", None, ()),
        ("65.12", "finance", ()),
    ],
)
def test_who_is_barred_and_who_may_be(kved, bar, doubts):
    found = check("10", kved=kved).programmes
    assert (found.bar, found.doubts, found.cheap is None) == (bar, doubts, bool(bar))


@pytest.mark.parametrize(
    ("amount", "fields", "obstacles"),
    [
        ("100000", {"terms": {"months": 120}}, ()),
        ("100000.1", {"terms": {"months": 121}}, ("amount", "months")),
        ("400000", {"kved": "01.11"}, ()),
        ("1", {"standing": Standing(first_year=True, overdue_days=1)}, ("first_year", "overdue")),
        ("1", {"standing": Standing(overdue_days=61)}, ("overdue",)),
        ("1", {"standing": Standing(overdue_days=91)}, ("class", "overdue")),
    ],
)
def test_what_stands_in_the_way_of_the_guarantee(amount, fields, obstacles):
    assert check(amount, **fields).programmes.guarantee.obstacles == obstacles


@pytest.mark.parametrize(("day", "offered"), [("2027-08-31", True), ("2027-09-01", False)])
def test_a_farms_cheap_loan_is_no_remedy_once_its_support_has_ended(day, offered):
    found = check("440", kved="01.11", on=dt.date.fromisoformat(day))
    assert ("programme" in [each.change for each in found.remedies]) is offered


def test_a_pledge_and_a_stored_check():
    found = report("300")
    assert found.loan_check.pledges_needed().items() >= {"flat_or_car": 400, "goods": 750}.items()
    assert load_report(found.model_dump_json()) == found


def test_a_line_that_was_never_asked_gives_no_check():
    assert (
        report("10", {1595: 0, 1600: 0, 1610: 0, 1690: 0, 1695: 0}, complete=False, kved="10.71").loan_check
        is None
    )
