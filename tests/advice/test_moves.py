from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.advice import Action, Advice, Overdrawn, advice_json, advise, apply_actions, margins, shortlist
from scoring.advice.polynomials import multiply, sign_changes
from scoring.reg351 import assess
from scoring.statement import MissingLines, Statement

SHOP = {
    1100: 500, 1125: 400, 1165: 100, 1195: 1000, 1300: 1000, 1420: 100, 1495: 100, 1595: 0, 1600: 600,
    1610: 0, 1615: 300, 1695: 900, 1900: 1000, 2000: 2000, 2050: 1800, 2180: 150, 2270: 40, 2280: 2000,
    2285: 1990, 2290: 10, 2350: 10,
}  # fmt: skip


def shop(lines=SHOP, **fields):
    return Statement(**{"form": "small", "kved": "47.11", "lines": lines} | fields)


def after(statement, move, amount):
    return apply_actions(statement, [Action(move=move, amount=Decimal(amount))])


@pytest.fixture
def model(editions):
    return editions.model_for(shop().form, "G")


@given(st.lists(st.tuples(st.integers(-60, 60), st.integers(-3, 3)), max_size=4), st.integers(-9, 9))
def test_sign_changes_are_those_seen_step_by_step(factors, shift):
    polynomial = [1]
    for factor in factors:
        polynomial = multiply(polynomial, list(factor))
    polynomial[0] += shift
    values = [sum(a * step**power for power, a in enumerate(polynomial)) for step in range(41)]
    signs = [(value > 0) - (value < 0) for value in values]
    assert sign_changes(polynomial, 40) == [step for step in range(1, 41) if signs[step] != signs[step - 1]]


def test_growing_sales_keeps_the_margin():
    lines = after(shop(), "grow_sales", 100).lines
    assert [lines[line] for line in (2000, 2050, 2290, 1165, 1300, 1900)] == [2100, 1890, 20, 110, 1010, 1010]


def test_a_gain_first_wipes_out_the_loss_line():
    lines = after(shop({2050: 500, 2195: 30, 2355: 80}, form="full"), "cut_costs", 50).lines
    assert [lines[line] for line in (2190, 2195, 2350, 2355)] == [20, 0, 0, 30]


def test_a_move_cannot_take_more_than_a_line_holds():
    with pytest.raises(Overdrawn, match="1165"):
        after(shop(), "cash_repays_loans", "100.1")


def test_unknown_lines_are_asked_for_and_never_taken_for_zero(model):
    typed = shop({line: SHOP.get(line, 0) for line in model.lines}, complete=False)
    advice = advise(typed, model)
    assert 1100 in advice.unasked
    assert "reduce_stock" not in [plan.actions[0].move for plan in advice.plans]
    assert after(typed, "raise_prices", 10).lines.keys() == typed.lines.keys()
    with pytest.raises(MissingLines):
        after(typed, "reduce_stock", 10)
    answered = typed.changed(lines=typed.lines | {line: SHOP.get(line, 0) for line in advice.unasked})
    assert advise(answered, model).plans == advise(shop(), model).plans


def test_the_shortlist_varies_and_spares_the_owners(model):
    plans = advise(shop(), model).plans
    shown = [plan.actions[0].move for plan in shortlist(plans, model.form)]
    assert len(plans) > 3 == len(shown)
    assert not {"collect_receivables", "reduce_stock"} <= set(shown)
    assert not shown[0].startswith("capital")


def test_margins_add_up_to_the_width_of_the_class(model):
    assessment = assess(shop(), model)
    up, down = margins(assessment)
    assert assessment.z + up == assessment.class_bounds[assessment.model_class - 2]
    assert assessment.z - down == assessment.class_bounds[assessment.model_class - 1]


def test_advice_survives_storage_and_gives_json_numbers(model):
    advice = advise(shop(), model)
    assert Advice.model_validate_json(advice.model_dump_json()) == advice
    fields = advice_json(advice)
    assert fields["headroom"].keys() == {"borrow_for_stock", "borrow_for_equipment"}
    assert fields["plans"][0]["moves"][0]["amount"] == float(advice.plans[0].total)


def test_an_empty_statement_has_no_plan_and_no_headroom(model):
    advice = advise(shop({}), model)
    assert advice.plans == ()
    assert [room.amount for room in advice.headroom] == [0, 0]
