"""The routes for small loans, and the concerns, on both sides of each threshold."""

import datetime as dt
from decimal import Decimal

import pytest

from scoring.advice import find_concerns
from scoring.reg351 import Proprietor, Standing, load_editions
from scoring.report import build_report, build_sole_report, load_report
from scoring.statement import Statement
from tests.loan.test_check import BAKERY, report


@pytest.mark.parametrize(
    ("standing", "day", "is_open"),
    [
        ({"overdue_days": 30}, "2026-12-20", True),
        ({"overdue_days": 31}, "2026-12-20", False),
        ({"bankrupt": True}, "2026-12-20", False),
        ({"register_class": 10}, "2027-01-31", True),
        ({"register_class": 9}, "2027-02-01", False),
        ({"register_class": 8, "first_year": True}, "2027-02-01", True),
    ],
)
def test_when_the_routes_are_open_to_a_firm(standing, day, is_open):
    found = report(standing=Standing(**standing), on=dt.date.fromisoformat(day))
    route = {"limit": 20000, "borrower_class": 1, "pd": (Decimal("0.005"), Decimal("0.15"))}
    assert (found.small_loan and dict(found.small_loan)) == (route if is_open else None)
    assert load_report(found.model_dump_json()) == found
    assert load_report(found.model_dump_json(exclude={"small_loan"})).small_loan == found.small_loan


def test_a_repealed_edition_has_no_route(editions):
    statement = Statement(form="small", kved="10.71", lines=BAKERY)
    assert build_report(statement, Standing(), editions, edition="2016").small_loan is None


@pytest.mark.parametrize(
    ("record", "number"),
    [
        ({"overdue_days": 7}, 1),
        ({"overdue_days": 8}, 2),
        ({"overdue_days": 90}, 4),
        ({"overdue_days": 91}, 5),
        ({"bankrupt": True}, 5),
    ],
)
def test_a_sole_proprietors_route_goes_by_the_record_and_not_by_income(record, number):
    route = build_sole_report(Proprietor(kved="62.01", income=0, **record), load_editions()).small_loan
    assert (route.limit, route.borrower_class) == (10000, number)


def concerns(lines, form="small", **fields):
    statement = Statement(form=form, kved="47.11", lines=lines, **fields)
    return {each.code: each.amount for each in find_concerns(statement)}


@pytest.mark.parametrize(
    ("lines", "fields", "found"),
    [
        ({2000: 1000, 2350: -10}, {}, {}),
        ({2000: 1000, 2350: "-10.5"}, {}, {"loss": 10.5}),
        ({2350: "-0.5"}, {}, {"loss": 0.5}),
        ({2000: -500, 2350: 1}, {}, {}),
        ({2000: 1000, 2355: 11}, {"form": "full"}, {"loss": 11}),
        ({2000: 500, 2350: -30}, {"months": 6}, {"loss": 60}),
        (
            {2000: 500, 2350: -30},
            {"months": 6, "last_year": {2000: 900, 2350: 80}, "previous": {2000: 400, 2350: 20}},
            {},
        ),
        ({1495: 0}, {}, {}),
        ({1495: -1}, {}, {"negative_equity": 1}),
        ({2000: 700}, {"previous": {2000: 1000}}, {}),
        ({2000: 699}, {"previous": {2000: 1000}}, {"revenue_fell": 699}),
        ({2000: 300}, {"months": 6, "previous": {2000: 500}}, {"revenue_fell": 300}),
        ({2010: 900}, {"form": "full", "previous": {2000: 1000}}, {}),
    ],
)
def test_concerns_in_a_filed_statement(lines, fields, found):
    assert concerns(lines, **fields) == found


@pytest.mark.parametrize(
    ("lines", "form", "loss"),
    [
        ({2000: 1000, 2290: -50}, "small", 50),
        ({2000: 1000, 2290: -50, 2350: 5}, "small", None),
        ({2000: 1000, 2050: 900, 2120: 10, 2180: 150, 2240: 5, 2270: 25}, "small", 60),
        ({2000: 1000, 2050: 900, 2160: 10, 2165: 150}, "micro", 40),
        ({2000: 1000, 2050: 900, 2190: 0, 2195: 30, 2250: 15}, "full", 45),
        ({2000: 1000, 2090: 0, 2095: 20}, "full", 20),
        ({2050: 900}, "small", None),
    ],
)
def test_a_typed_statement_uses_the_nearest_result_that_is_known(lines, form, loss):
    assert concerns(lines, form, complete=False).get("loss") == loss
