from decimal import Decimal

import pytest

from scoring.reg351 import assess
from scoring.statement import Statement

BALANCE = {1165: 50, 1195: 400, 1300: 1000, 1495: 300, 1595: 500, 1615: 200}


def scored(editions, lines, form="small", **fields):
    statement = Statement(form=form, kved="68.20", lines=BALANCE | lines, **fields)
    return assess(statement, editions.model_for(statement.form, "L"))


def codes(assessment):
    return {each.code for each in assessment.warnings}


def test_nine_months_plus_last_year_less_its_nine_months(editions):
    rolled = scored(
        editions,
        {2000: 900, 2050: 600, 2290: 30},
        months=9,
        last_year={2000: 1000, 2050: -700, 2290: -50},
        previous={2000: 650, 2050: 500, 2290: 10},
    )
    assert rolled.indicators == scored(editions, {2000: 1250, 2050: 800, 2290: -30}).indicators
    assert "interim" not in codes(rolled)


def test_a_profit_and_a_loss_line_roll_each_by_itself(editions):
    lines = {2000: 100, 2190: 40}
    last_year = dict.fromkeys(editions.model_for("full", "L").lines, 0) | {2000: 100, 2195: 70}
    rolled = scored(editions, lines, "full", months=6, last_year=last_year, previous={2000: 50, 2195: 10})
    assert rolled.indicators == scored(editions, {2000: 150, 2195: 20}, "full").indicators


def test_the_sum_keeps_its_sign_even_for_a_cost():
    statement = Statement(
        form="small", kved="47", months=3, lines={2050: 10}, last_year={2050: 5}, previous={2050: 40}
    )
    assert statement.rolled()[2050] == -25


def test_an_annual_statement_ignores_last_year(editions):
    assert scored(editions, {2000: 900}, last_year={2000: 5}).z == scored(editions, {2000: 900}).z


@pytest.mark.parametrize(
    ("last_year", "previous", "code"),
    [
        ({}, {2000: 1}, "interim"),
        ({2000: 1}, {2000: 1}, "interim"),
        ({2000: 1, 2050: 0, 2290: 0}, {2000: 2}, "last_year_too_small"),
        ({2000: 1, 2050: 0, 2290: 0}, {1300: 2}, "same_period_empty"),
    ],
)
def test_a_doubtful_rolling_year_is_named(editions, last_year, previous, code):
    assert code in codes(scored(editions, {2000: 900}, months=6, last_year=last_year, previous=previous))


def test_revenue_of_last_years_last_months_counts_as_revenue(editions):
    seasonal = scored(editions, {}, months=3, last_year={2000: Decimal(500), 2050: 0, 2290: 0})
    assert "no_revenue" not in codes(seasonal)
