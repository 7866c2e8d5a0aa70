from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.reg351 import Model, Standing, assess, correct, load_editions
from scoring.reg351.model import read_ratio
from scoring.statement import LINES, SECTIONS, Form, MissingLines, Statement
from scoring.statement.size import size_by_law
from scoring.statement.sums import add_up, lines_in

EDITIONS = load_editions()
MODELS = [
    Model(edition, name, form)
    for edition in EDITIONS.by_id.values()
    for name, card in edition.models.items()
    for form in ([Form.FULL] if card.size == "large" else [Form.SMALL, Form.MICRO])
]
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda m: f"{m.edition.id}-{m.name}-{m.form}")
HAIR = Fraction(1, 10**30)


def score(lines, form="small", kved="47.11", edition="2016", **fields):
    statement = Statement(form=form, kved=kved, lines=lines, **fields)
    return assess(statement, EDITIONS.model_for(statement.form, statement.section, edition))


def indicator(assessment, ratio):
    return next(each for each in assessment.indicators if each.id == ratio)


def figures_giving(ratio, form, value):
    """Lines for which the ratio is exactly `value`: it is linear in a line that only numerators use."""
    parts = ratio.parts_for(form)
    below = lines_in(*(part.den for part in parts))
    figures = dict.fromkeys(below, Fraction(0)) | {int(part.den[:4]): Fraction(7) for part in parts}
    free = min(lines_in(parts[0].num) - below)

    def at(amount):
        trial = figures | {free: Fraction(amount)}
        return ratio.multiplier * sum(p.sign * add_up(p.num, trial) / add_up(p.den, trial) for p in parts)

    return figures | {free: (value - at(0)) / (at(1) - at(0))}


@every_model
def test_a_band_begins_exactly_at_its_edge(model):
    for term, ratio in model.terms:
        for band, edge in enumerate(term.edges, start=1):
            on, under = (
                read_ratio(term, ratio, model.form, figures_giving(ratio, model.form, Fraction(edge) - gap))
                for gap in (0, HAIR)
            )
            assert (on.x, on.band, under.x, under.band) == (term.x[band], band, term.x[band - 1], band - 1)


@every_model
def test_both_sides_of_every_class_bound(model):
    step = Decimal("1e-9")
    for number, bound in enumerate(model.card.class_bounds, start=1):
        assert [model.class_of(z) for z in (bound + step, bound, bound - step)] == [
            number,
            number,
            number + 1,
        ]


def test_an_edge_that_floats_would_miss():
    assert 100 * 0.29 < 29
    assert indicator(score({1495: "0.29", 1300: 1}, kved="01.11"), "MK4").x == Decimal("-0.629")


@pytest.mark.parametrize("form", Form)
def test_every_firm_has_a_default_model(form):
    models = {section: EDITIONS.model_for(form, section) for section in SECTIONS}
    assert {model.edition.id for model in models.values()} == {"2026"}
    groups = Counter(model.name.partition("/")[2] for model in models.values())
    assert groups == {"A": 1, "BCF": 3, "G": 1, "KLMN": 4, "other": 12}


def test_denominator_rules():
    no_revenue_no_debt = score({1300: 100, 1165: 100, 1495: 100})
    assert (indicator(no_revenue_no_debt, "MK8").value, indicator(no_revenue_no_debt, "MK8").x) == (
        None,
        Decimal("-0.936"),
    )
    assert indicator(no_revenue_no_debt, "MK6").x == Decimal("1.491")
    not_counted = indicator(score({1300: 100, 1165: 100, 2000: 50}, kved="68.20", edition="2021"), "MK6")
    assert (not_counted.band, not_counted.x, not_counted.lost) == (None, 0, 0)
    assert indicator(score({1300: -50, 1195: 10}), "MK5").value == -20


def test_costs_count_by_magnitude_and_equity_keeps_its_sign():
    lines = {1300: 100, 1495: -20, 1600: 40, 2000: 300, 2050: 200}
    assert score(lines).z == score(lines | {2050: -200}).z != score(lines | {1495: 20}).z


def test_interim_results_are_scaled_to_a_year_without_rounding():
    interim = score({1300: "52.3", 2000: 75}, months=9)
    assert (
        indicator(interim, "MK8").x
        == indicator(score({1300: "52.3", 2000: 100}), "MK8").x
        == Decimal("0.101")
    )


def test_a_line_never_asked_is_not_zero():
    with pytest.raises(MissingLines, match="1165"):
        score({1300: 1, 2000: 1}, complete=False)


@pytest.mark.parametrize(
    ("model_class", "standing", "final"),
    [
        (2, {"overdue_days": 30}, 2), (2, {"overdue_days": 31}, 5), (7, {"overdue_days": 60}, 7),
        (2, {"overdue_days": 61}, 8), (2, {"overdue_days": 90}, 8), (2, {"overdue_days": 91}, 10),
        (2, {"register_class": 8}, 2), (2, {"register_class": 9}, 4), (8, {"register_class": 9}, 9),
        (2, {"register_class": 10}, 5), (8, {"register_class": 10}, 10), (1, {"bankrupt": True}, 10),
        (2, {"overdue_days": 31, "register_class": 9}, 7), (2, {"overdue_days": 91, "register_class": 9}, 10),
    ],
)  # fmt: skip
def test_corrections_of_the_repealed_editions(model_class, standing, final):
    assert correct(model_class, Standing(**standing))[0] == final


@given(st.integers(1, 9), st.integers(0, 200), st.none() | st.integers(1, 10), st.booleans())
def test_no_correction_improves_a_class(model_class, days, register, bankrupt):
    final, steps = correct(
        model_class, Standing(overdue_days=days, register_class=register, bankrupt=bankrupt)
    )
    assert model_class <= final <= 10
    assert all(step.after > step.before for step in steps)


@given(
    st.sampled_from(MODELS), st.data(), st.sampled_from(["0.001", "3", "7.77", "1000"]), st.integers(1, 12)
)
def test_scaling_all_amounts_changes_nothing(model, data, factor, months):
    lines = {line: Decimal(data.draw(st.integers(-500, 9000))) / 10 for line in sorted(model.lines)}
    plain, scaled = (
        assess(
            Statement(form=model.form, kved="47", months=months, lines={k: v * by for k, v in lines.items()}),
            model,
        )
        for by in (1, Decimal(factor))
    )
    assert (plain.z, plain.borrower_class, plain.indicators) == (
        scaled.z,
        scaled.borrower_class,
        scaled.indicators,
    )


SOUND = {1165: 100, 1195: 100, 1300: 100, 1400: 100, 1495: 100, 1900: 100, 2000: 9, 2280: 9, 2290: 9, 2350: 9}


@pytest.mark.parametrize(
    ("change", "fields", "code"),
    [
        ({2000: 0}, {}, "no_revenue"), ({1300: 0}, {}, "no_assets"), ({1900: 99}, {}, "does_not_add_up"),
        ({1165: -1}, {}, "negative_line"), ({2000: 9_000_000}, {}, "looks_like_hryvnias"),
        ({1495: -1}, {"previous": {1495: -1}}, "negative_equity"), ({1600: 200}, {}, "heavy_debt"),
        ({}, {"previous": {}}, "first_year"), ({}, {"months": 6}, "interim"),
        ({}, {"months": 6, "kved": "01"}, "interim_farm"), ({}, {"kved": "64.19"}, "outside_method"),
    ],
)  # fmt: skip
def test_warnings(change, fields, code):
    assert score(SOUND, previous=SOUND).warnings == ()
    assert code in [each.code for each in score(SOUND | change, **{"previous": SOUND} | fields).warnings]


def test_a_typed_part_above_its_total_is_noticed():
    typed = dict.fromkeys(EDITIONS.model_for(Form.SMALL, "L", "2021").lines, 0) | {
        1300: 50,
        1495: 50,
        1165: 80,
        2000: 1,
    }
    (warning,) = score(typed, kved="68.20", edition="2021", complete=False).warnings
    assert (warning.mismatch.kind, warning.mismatch.total, warning.mismatch.computed) == (
        "exceeded",
        "1300",
        80,
    )


def test_lines_that_the_form_lacks_are_zero():
    assert 1610 not in LINES[Form.MICRO]
    assert score(SOUND | {1610: 500}, "micro", "68.20", "2026").z == score(SOUND, "micro", "68.20", "2026").z


def test_size_is_two_of_three():
    assert size_by_law(Form.FULL, Form.MICRO, Form.MICRO) is Form.MICRO
    assert size_by_law(Form.FULL, Form.MICRO, Form.SMALL) is Form.SMALL
    assert size_by_law(Form.FULL, Form.FULL, Form.MICRO) is Form.FULL
