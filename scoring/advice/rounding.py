"""Amounts that a person would say, checked to do what the exact ones do."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal

from scoring.advice.moves import Action, Overdrawn, apply_actions
from scoring.reg351 import Assessment
from scoring.statement import Statement


def round_up(actions: Sequence[Action], statement: Statement, assessment: Assessment) -> list[Action]:
    """To as few digits as score no less. Z can fall along a move, so a larger amount may not do."""

    def z_after(tried: Sequence[Action]) -> Decimal:
        return assessment.z_of(apply_actions(statement, tried))

    wanted = z_after(actions)
    for digits in (2, 3, 4):
        upward = Context(prec=digits, rounding=ROUND_CEILING)
        rounded = [Action(move=action.move, amount=upward.plus(action.amount)) for action in actions]
        try:
            if z_after(rounded) >= wanted:
                return rounded
        except Overdrawn:
            continue
    return list(actions)
