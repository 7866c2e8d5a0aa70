"""Advice under the corrections. A move may lift a cap or bring one on, so each is corrected anew."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from decimal import Decimal

from scoring.advice.moves import STEPS_IN_THOUSAND, Action, amount_of, apply_actions
from scoring.advice.plans import Headroom
from scoring.advice.summary import Advice, advise
from scoring.reg351 import Assessment, Model, Standing
from scoring.reg351.corrections import Restraints, find_restraints
from scoring.statement import Statement

_NEW_CAPITAL = "capital_to_cash"
# New capital is tried up to this many times the statement's largest figure.
_MOST_CAPITAL = 10


def corrected_advice(statement: Statement, model: Model, standing: Standing, now: Assessment) -> Advice:
    def restraints(actions: Sequence[Action]) -> Restraints:
        changed = apply_actions(statement, actions) if actions else statement
        return find_restraints(model.rules, standing, changed, now.on)

    def after(move: str, steps: int) -> Restraints:
        return restraints([Action(move=move, amount=amount_of(steps))] if steps else [])

    def within_caps(room: Headroom) -> Headroom:
        def is_capped(steps: int) -> bool:
            return after(room.move, steps).apply(now.model_class)[0] > now.borrower_class

        first = _first_step(is_capped, int(room.amount * STEPS_IN_THOUSAND))
        return room if first is None else room.model_copy(update={"within_caps": amount_of(first - 1)})

    advice, today = advise(statement, model, model.editions_dir), restraints([])
    obstacles, capital = today.obstacles(now.model_class), None
    # The caps that look at the figures, and so may be met by changing them.
    if tested := {cap.code for cap in model.rules.caps if cap.tests}.intersection(obstacles):
        most = int(
            _MOST_CAPITAL * max(map(abs, statement.lines.values()), default=Decimal(0)) * STEPS_IN_THOUSAND
        )
        capital = _first_step(lambda steps: tested.isdisjoint(dict(after(_NEW_CAPITAL, steps).steps)), most)
    plans = (
        plan.model_copy(update={"borrower_class": restraints(plan.actions).apply(plan.model_class)[0]})
        for plan in advice.plans
    )
    return advice.model_copy(
        update={
            "plans": tuple(plans),
            "headroom": tuple(map(within_caps, advice.headroom)),
            "obstacles": obstacles,
            "capital_to_lift_caps": amount_of(capital) if capital else None,
        }
    )


def _first_step(holds: Callable[[int], bool], last: int) -> int | None:
    """Unlike Z, a cap's tests go one way along a move, so bisection is sound."""
    return bisect_left(range(last), True, key=holds) if last and holds(last) else None
