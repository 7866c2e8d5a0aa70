"""The 2026 corrections, on both sides of each threshold. Amounts are thousand UAH."""

import datetime as dt
from pathlib import Path

import pytest

from scoring.advice import apply_actions
from scoring.reg351 import EditionError, Standing, assess, load_editions
from scoring.reg351.corrections import find_restraints
from scoring.report import build_report
from scoring.statement import Statement

EDITIONS = load_editions()
RULES = Path(__file__).parents[2] / "scoring/reg351/correction_rules/2026.toml"
EQUITY, ASSETS, CASH, LONG_DEBT, LONG_LOANS, SHORT_LOANS = 1495, 1300, 1165, 1595, 1510, 1600
REVENUE, COST_OF_SALES, OPERATING_PROFIT, OPERATING_LOSS, DEPRECIATION, NET_RESULT = (
    2000,
    2050,
    2190,
    2195,
    2515,
    2350,
)
OLD_DEBT = {"heavy_debt_before_war": True}


def firm(lines, form="small", kved="49.41", **fields):
    return Statement(form=form, kved=kved, lines={EQUITY: 100, ASSETS: 200, REVENUE: 100} | lines, **fields)


def corrected(statement, model_class=2, on="2026-12-18", **standing):
    rules = EDITIONS.model_for(statement.form, statement.section).rules
    return find_restraints(rules, Standing(**standing), statement, dt.date.fromisoformat(on)).apply(
        model_class
    )[0]


def assessed(statement, on="2026-12-18", editions=EDITIONS, **standing):
    model = editions.model_for(statement.form, statement.section)
    return assess(statement, model, Standing(**standing), dt.date.fromisoformat(on))


def warned(statement, **options):
    return {each.code: each.borrower_class for each in assessed(statement, **options).warnings}


@pytest.mark.parametrize(("days", "final"), [(30, 2), (31, 5), (60, 5), (61, 8), (90, 8), (91, 10)])
def test_overdue_debt(days, final):
    assert corrected(firm({}), overdue_days=days) == final


@pytest.mark.parametrize(
    ("model_class", "young", "final"), [(4, True, 5), (6, True, 6), (4, False, 4), (4, None, 4)]
)
def test_a_firm_under_a_year_old(model_class, young, final):
    assert corrected(firm({}), model_class, first_year=young) == final


@pytest.mark.parametrize(
    ("equity", "three_years", "final"),
    [("-0.1", True, 9), (0, True, 2), ("-0.1", False, 2), ("-0.1", None, 2)],
)
def test_negative_equity_at_three_year_ends(equity, three_years, final):
    assert corrected(firm({EQUITY: equity}), negative_three_years=three_years) == final


@pytest.mark.parametrize(
    ("lines", "final"),
    [
        pytest.param({LONG_DEBT: 250, COST_OF_SALES: 90}, 2, id="debt is exactly 2.5 times revenue"),
        pytest.param({LONG_DEBT: "250.1", COST_OF_SALES: 90}, 9, id="just above it"),
        pytest.param({LONG_DEBT: "250.1", COST_OF_SALES: 90, CASH: "0.1"}, 2, id="cash is taken off"),
        pytest.param({SHORT_LOANS: 300, COST_OF_SALES: 40}, 2, id="exactly 5 times gross profit"),
        pytest.param({SHORT_LOANS: "300.1", COST_OF_SALES: 40}, 9, id="just above that"),
        pytest.param({SHORT_LOANS: 251, COST_OF_SALES: 100}, 9, id="no gross profit"),
        pytest.param({SHORT_LOANS: 1, REVENUE: 0}, 9, id="no revenue and some debt"),
        pytest.param({REVENUE: 0}, 2, id="no revenue and no debt"),
        pytest.param({CASH: 10, REVENUE: -100}, 2, id="negative revenue and no debt"),
    ],
)
def test_heavy_debt_on_the_small_forms(lines, final):
    assert corrected(firm(lines), **OLD_DEBT) == final
    assert corrected(firm(lines), heavy_debt_before_war=False) == corrected(firm(lines)) == 2


@pytest.mark.parametrize(
    ("lines", "final"),
    [
        ({OPERATING_PROFIT: 40, DEPRECIATION: 20}, 2),
        ({OPERATING_PROFIT: 40, DEPRECIATION: "19.9"}, 9),
        ({OPERATING_LOSS: 10, DEPRECIATION: 70}, 2),
        ({OPERATING_LOSS: 70, DEPRECIATION: 70}, 9),
    ],
)
def test_heavy_debt_of_300_on_the_full_form(lines, final):
    assert corrected(firm({LONG_LOANS: 300} | lines, "full"), **OLD_DEBT) == final


def test_heavy_debt_is_held_against_a_years_revenue():
    half_year = {LONG_DEBT: 450, COST_OF_SALES: 100}
    assert corrected(firm(half_year, months=6), **OLD_DEBT) == 2
    rolled = firm(half_year, months=6, last_year={REVENUE: 150, COST_OF_SALES: 150}, previous={REVENUE: 80})
    assert corrected(rolled, **OLD_DEBT) == 9


@pytest.mark.parametrize(
    ("kved", "equity", "final"), [("64.92", 20, 2), ("64.92", "19.9", 9), ("68.20", 1, 2)]
)
def test_a_financial_firm_needs_a_tenth_of_its_200_of_assets_in_equity(kved, equity, final):
    assert corrected(firm({EQUITY: equity}, kved=kved)) == final


def test_a_financial_firm_has_its_own_caps_for_debt_and_losses():
    assert corrected(firm({LONG_DEBT: 9000}, kved="64.92"), **OLD_DEBT) == 2
    losing, even = (firm({NET_RESULT: result}, kved="65.12") for result in ("-0.1", 0))
    assert [corrected(each, losses_twelve_months=True) for each in (losing, even)] == [9, 2]
    assert ["long_losses" in warned(each) for each in (losing, even)] == [True, False]


@pytest.mark.parametrize(
    ("model_class", "standing", "last_day", "next_day"),
    [
        (2, {"register_class": 9}, 2, 4),
        (8, {"register_class": 9}, 8, 9),
        (2, {"register_class": 10}, 2, 5),
        (8, {"register_class": 10}, 8, 10),
        (2, {"register_class": 8}, 2, 2),
        (2, {"register_class": 9, "first_year": True}, 5, 7),
        (2, {"register_class": 10, "overdue_days": 31, "first_year": True}, 5, 8),
        (2, {"register_class": 9, "bankrupt": True}, 10, 10),
    ],
)
def test_the_register_counts_after_the_caps_and_only_from_february_2027(
    model_class, standing, last_day, next_day
):
    assert corrected(firm({}), model_class, "2027-01-31", **standing) == last_day
    assert corrected(firm({}), model_class, "2027-02-01", **standing) == next_day


def test_the_suspension_says_what_the_class_will_become():
    during, after = (assessed(firm({}), on, register_class=9) for on in ("2027-01-31", "2027-02-01"))
    [notice] = [each for each in during.warnings if each.code == "register_suspended"]
    assert (notice.borrower_class, str(notice.day)) == (after.borrower_class, "2027-01-31")
    assert "register_suspended" not in [each.code for each in after.warnings]


def test_a_cap_may_apply_only_while_its_fact_is_unknown():
    indebted = firm({EQUITY: -1})
    assert warned(indebted)["negative_equity"] == 9
    for known in (True, False):
        assert "negative_equity" not in warned(indebted, negative_three_years=known)
    assert "negative_equity" not in warned(indebted.changed(previous={EQUITY: 0}))


STRONG = {CASH: 200, 1195: 200, EQUITY: 200, REVENUE: 900, 2290: 90}


@pytest.mark.parametrize(
    ("fields", "on", "may_be_young"),
    [
        ({}, "2026-12-18", True),
        ({"previous": {ASSETS: 5}}, "2026-12-18", False),
        ({"months": 6, "year": 2026, "previous": {ASSETS: 5}}, "2026-12-18", True),
        ({"months": 6, "year": 2026, "previous": {ASSETS: 5}}, "2027-01-01", False),
        ({"months": 6, "year": 2026, "previous": {REVENUE: 5}}, "2026-12-18", False),
        ({"year": 2025}, "2026-12-31", True),
        ({"year": 2025}, "2027-01-01", False),
    ],
)
def test_a_statement_may_itself_prove_the_firms_age(fields, on, may_be_young):
    assert ("first_year" in warned(firm(STRONG, kved="10.85", **fields), on=on)) is may_be_young


def test_a_cap_whose_lines_are_unknown_is_not_passed_over_in_silence():
    model = EDITIONS.model_for("small", "G")
    typed = Statement(form="small", kved="47.11", lines=dict.fromkeys(model.lines, 10), complete=False)
    assert [each.lines for each in assess(typed, model).warnings if each.code == "caps_unchecked"] == [
        (EQUITY,)
    ]


def test_a_plan_that_lifts_a_cap_gets_the_class_without_it():
    statement = firm({EQUITY: -1, 1615: 201, 1695: 201, 1195: 200, COST_OF_SALES: 90}, kved="68.20")
    report = build_report(statement, Standing(negative_three_years=True), EDITIONS)
    assert (report.assessment.borrower_class, report.obstacles) == (9, ("negative_equity",))
    plans = report.advice.plans
    lifted = [apply_actions(statement, plan.actions).amount(EQUITY) >= 0 for plan in plans]
    assert set(lifted) == {True, False}
    assert [report.class_after(plan) for plan in plans] == [
        plan.model_class if free else 9 for plan, free in zip(plans, lifted, strict=True)
    ]


def test_a_micro_trader_is_told_the_other_readings_class():
    lines = {1195: 25, REVENUE: 100, COST_OF_SALES: 60, 2165: 30}
    micro = firm(lines, "micro", "47.11")
    # MK19 falls from 0.001 to -0.992 at a weight of 0.461: Z 2.802 becomes 2.345.
    assert (assessed(micro).borrower_class, warned(micro)["micro_trade"]) == (3, 4)
    assert "micro_trade" not in warned(micro, overdue_days=31)
    assert "micro_trade" not in warned(firm(lines, "small", "47.11"))


@pytest.mark.parametrize(("on", "early"), [("2026-09-30", True), ("2026-10-01", False)])
def test_a_day_before_the_edition_binds_is_said_to_be_so(on, early):
    assert ("not_yet_binding" in warned(firm({}), on=on)) is early


def with_corrections(folder, good, bad):
    assert good in RULES.read_text()
    (folder / "corrections").mkdir()
    (folder / "corrections/own.toml").write_text(RULES.read_text().replace(good, bad, 1))
    return load_editions(folder)


def test_corrections_that_no_edition_uses_are_not_passed_over(tmp_path):
    with pytest.raises(EditionError, match="no edition uses the corrections 2027"):
        with_corrections(tmp_path, 'id = "2026"', 'id = "2027"')


def test_an_operator_can_extend_the_suspension(tmp_path):
    editions = with_corrections(tmp_path, "last_day = 2027-01-31", "last_day = 2027-07-31")
    assert assessed(firm({}), "2027-07-31", editions, register_class=9).corrections == ()
    assert assessed(firm({}), "2027-08-01", editions, register_class=9).corrections


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ("last_day = 2027-01-31", 'last_day = "soon"', "suspension.last_day"),
        ("last_day = 2027-01-31", "last_day = 0", "suspension.last_day"),
        ("best_class = 5", "best_class = 11", "overdue.0.best_class"),
        ("from_days = 61", "from_days = 31", "same from_days"),
        ("from_days = 91", "from_days = 9", "more days must not give a better class"),
        ("times = 2.5", "times = 1e999999999", "times"),
        ('source = "§165"', "", "bankruptcy.source"),
        ('of = "assets"', 'of = "goodwill"', "goodwill is not among the sums"),
        ('small = "2350"', 'small = "2515"', "which the small forms lack"),
        ('fact = "first_year"', 'fact = "youth"', "fact"),
        ('fact = "first_year"', "", "needs tests or a fact"),
        ("[bankruptcy]", "[bankruptcy", "line"),
    ],
)
def test_faulty_corrections_are_refused_with_the_cause(tmp_path, good, bad, cause):
    with pytest.raises(EditionError, match=f"own.toml.*{cause}"):
        with_corrections(tmp_path, good, bad)
