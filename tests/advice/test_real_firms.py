from decimal import Decimal

import pytest

from scoring.advice import advise, apply_actions
from scoring.reg351 import NoModel, assess
from scoring.statement import LINES, Form, find_mismatches
from scoring.statement.forms import may_be_negative
from tests.advice.brute_force import LOANS, STEP, amounts_to_try, class_after, moves_of


@pytest.fixture(scope="module")
def below_the_top(population, editions):
    firms = [(statement, editions.model_for(statement.form, statement.section)) for statement in population]
    firms = [(statement, model) for statement, model in firms if class_after(statement, model) > 1][:1000]
    assert len(firms) == 1000
    assert {statement.form for statement, _ in firms} == set(Form)
    return [(statement, model, advise(statement, model)) for statement, model in firms]


def check_against_brute_force(statement, model, advice, every_step_up_to):
    now = class_after(statement, model)
    least = {plan.actions[0].move: int(plan.total / STEP) for plan in advice.plans if len(plan.actions) == 1}
    room = {headroom.move: int(headroom.amount / STEP) for headroom in advice.headroom}
    assert least.keys().isdisjoint(LOANS)
    for name, (changes, most) in moves_of(statement).items():

        def after(steps, changes=changes):
            return class_after(statement, model, (changes, steps))

        if name in LOANS:
            assert all(after(steps) <= now for steps in amounts_to_try(room[name], every_step_up_to)), name
            assert room[name] == max(most, 0) or (room[name] < most and after(room[name] + 1) > now), name
        else:
            if name in least:
                assert least[name] <= most, name
                assert after(least[name]) < now, name
            cheaper = least.get(name, most + 1) - 1
            assert all(after(steps) >= now for steps in amounts_to_try(cheaper, every_step_up_to)), name


def test_brute_force_finds_no_missed_or_cheaper_plan_and_no_other_headroom(below_the_top):
    for statement, model, advice in below_the_top:
        check_against_brute_force(statement, model, advice, every_step_up_to=50)


@pytest.mark.parametrize(
    ("edition", "months", "rolling"),
    [(None, 12, False), (None, 7, False), (None, 7, True), ("2018", 12, False)],
)
def test_every_single_step_agrees_on_firms_scaled_down(population, editions, edition, months, rolling):
    chosen = [
        statement
        for form in Form
        for statement in [each for each in population if each.form is form and each.lines.get(1300)][:20]
    ]
    for statement in chosen:
        scale = 15 / max(statement.lines.values())
        lines = {line: round(amount * scale, 2) for line, amount in statement.lines.items()}
        small = statement.changed(lines=lines, months=months)
        if rolling:
            flows = {line: lines.get(line, 0) for line in LINES[small.form] if line >= 2000}
            part = {line: round(amount / Decimal(3), 2) for line, amount in flows.items()}
            small = small.changed(last_year=flows, previous=part)
        try:
            model = editions.model_for(small.form, small.section, edition)
        except NoModel:
            continue
        check_against_brute_force(small, model, advise(small, model), every_step_up_to=150)


def test_every_plan_keeps_the_books_and_the_limits(below_the_top):
    def gap(statement):
        return statement.amount(1300) - sum(map(statement.amount, (1495, 1595, 1695, 1700, 1800)), Decimal(0))

    def faults(statement):
        negative = {line for line, amount in statement.lines.items() if amount < 0}
        mismatches = {mismatch.parts for mismatch in find_mismatches(statement.form, statement.lines)}
        return {line for line in negative if not may_be_negative(statement.form, line)} | mismatches

    sizes = set()
    for statement, model, advice in below_the_top:
        limits, now = moves_of(statement), class_after(statement, model)
        assert len({len(plan.actions) for plan in advice.plans}) <= 1
        assert [plan.total for plan in advice.plans] == sorted(plan.total for plan in advice.plans)
        for plan in advice.plans:
            changed = apply_actions(statement, plan.actions)
            assert gap(changed) == gap(statement)
            assert faults(changed) <= faults(statement)
            assert assess(changed, model).model_class == plan.model_class < now
            assert all(action.amount <= limits[action.move][1] * STEP for action in plan.actions)
            sizes.add(len(plan.actions))
    assert sizes == {1, 2}


def test_a_firm_without_a_plan_is_shown_a_real_gain(below_the_top):
    shown = [firm for firm in below_the_top if firm[2].nearest_band]
    assert shown
    for statement, model, advice in shown:
        assert not advice.plans
        after = assess(apply_actions(statement, [advice.nearest_band.action]), model)
        assert after.z == advice.nearest_band.z > assess(statement, model).z
