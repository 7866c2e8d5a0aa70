import json
from decimal import Decimal
from itertools import islice

import pytest

from bot.cli.batch import rows_with_progress
from scoring.opinions import Opinions, give_opinions, opinions_json
from scoring.opinions.express import express_rating, rate, weights
from scoring.opinions.staged import three_stages
from scoring.reg351 import Standing
from scoring.statement import Statement

HEALTHY = {
    1095: 100,
    1100: 50,
    1165: 350,
    1195: 400,
    1300: 500,
    1495: 400,
    1695: 100,
    2000: 900,
    2285: 800,
    2350: 80,
}


def firm(lines, previous=None, kved="10.11", **fields):
    return Statement(form="small", kved=kved, lines=lines, previous=previous or {}, **fields)


def test_500_real_statements_match_a_separate_implementation(shared, editions):
    rows = islice(rows_with_progress(shared / "population/companies-2022.csv.gz"), 500)
    expected = map(json.loads, (shared / "population/expected.jsonl").read_text().splitlines())
    for row, wanted in zip(rows, expected, strict=True):
        opinions = give_opinions(row.company.statement, Standing(), editions, None)
        found = opinions_json(opinions)
        assert found["class_2018"] == wanted["class_2018"], row.id
        assert found["express"]["points"] == wanted["express_points"] | {"X8": None, "X9": None}, row.id
        assert found["staged"] == pytest.approx(wanted["staged"]), row.id
        assert Opinions.model_validate_json(opinions.model_dump_json()) == opinions


@pytest.mark.parametrize(
    ("points", "score", "letter"),
    [
        ([100, 90, 75, 0, 40, 60, 75, 100, 100], 70.56, "Б"),
        ([100, 90, 75, 75, 60, 60, 75, 100, 100], 84.00, "А"),
        ([100, 100, 100, 50, 60, 60, 75, 100, 100], 84.89, "А"),
        ([60, 20, 0, 25, 80, 80, 75, 50, 100], 42.78, "В"),
    ],
)
def test_the_papers_worked_examples(points, score, letter):
    rating = rate(dict(zip(weights(), points, strict=True)))
    assert (round(rating.score[0], 2), rating.classes[0]) == (score, letter)


def test_fishburn_weights():
    assert [weight * 45 for weight in weights().values()] == [6, 9, 5, 7, 4, 3, 2, 8, 1]


@pytest.mark.parametrize(
    ("points", "letter"), [(81, "А"), (80, "Б"), (60, "Б"), (59, "В"), (40, "В"), (20, "Г"), (19, "Д")]
)
def test_class_bounds(points, letter):
    assert rate(dict.fromkeys(weights(), points)).classes == (letter, letter)


@pytest.mark.parametrize(
    ("kved", "equity", "points"), [("47", 250, 100), ("47", 251, 30), ("10", 350, 100), ("10", 249, 60)]
)
def test_trade_and_industry_have_their_own_equity_scale(kved, equity, points):
    assert express_rating(firm(HEALTHY | {1495: equity}, kved=kved), None).points["X1"] == points


def test_unknown_cash_flow_gives_a_range_never_a_guess():
    low, high = express_rating(firm(HEALTHY), Decimal(100)).score
    assert high - low == pytest.approx(20)
    known = express_rating(firm(HEALTHY | {3195: 170, 3350: 20, 3000: 450}), Decimal(100))
    assert (known.points["X8"], known.points["X9"], known.score[0]) == (75, 60, known.score[1])


def test_zero_denominators_give_the_lowest_points():
    assert list(express_rating(firm({}), None).points.values())[:7] == [30, 100, 0, 0, 20, 20, 25]


@pytest.mark.parametrize(
    ("change", "previous", "verdicts"),
    [
        ({}, HEALTHY | {2350: 40}, ("high", "positive", "high", None)),
        ({}, HEALTHY, ("high", "doubtful", "high", None)),
        ({}, None, ("high", "unknown", "high", None)),
        ({2350: -1}, HEALTHY, ("high", "no_profit", "high", 2)),
        ({1495: -5}, HEALTHY, ("low", "doubtful", "low", 1)),
        ({1695: 0}, HEALTHY, ("high", "doubtful", "high", None)),
    ],
)
def test_every_awkward_firm_gets_a_verdict(change, previous, verdicts):
    staged = three_stages(firm(HEALTHY | change, previous), Standing())
    assert (staged.stability, staged.growth_verdict, staged.distance_verdict, staged.stops_at) == verdicts


def test_overdue_debt_makes_uncovered_stock_critical():
    stocked = firm(HEALTHY | {1100: 390})
    assert three_stages(stocked, Standing()).stability == "insufficient"
    assert three_stages(stocked, Standing(overdue_days=31)).stability == "critical"


def test_a_loss_over_a_negative_revenue_is_no_margin():
    before = {1300: 500, 2000: 900, 2285: 800, 2350: 80}
    negative = firm({2000: "-128.7", 2285: "6.3", 2350: -135, 1125: 40}, before)
    assert three_stages(negative, Standing()).growth is None
    points = express_rating(negative.changed(lines=negative.lines | {3000: -100}), None).points
    assert [points[name] for name in ("X4", "X5", "X6", "X7", "X9")] == [0, 20, 20, 25, 0]


def test_two_negative_sums_earn_no_points_and_meet_no_norm():
    upside_down = firm({1095: 30, 1165: -50, 1195: -50, 1300: -20, 1495: 5, 1695: -25})
    points = express_rating(upside_down, None).points
    assert [points[name] for name in ("X1", "X2", "X3")] == [30, 0, 0]
    missed = {norm.name for norm in three_stages(upside_down, Standing()).missed}
    assert missed >= {"cash", "quick", "current", "own_funds"}
