"""Amounts that a person would say, checked to do what the exact ones do."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from scoring.advice.moves import Action, Overdrawn, apply_actions
from scoring.reg351 import Assessment
from scoring.statement import Statement


def round_up(actions: Sequence[Action], statement: Statement, assessment: Assessment) -> list[Action]:
    """To as few digits as score no less. Z can fall along a move, so a larger amount may not do."""

    def scores_no_less(tried: Sequence[Action]) -> bool:
        try:
            return assessment.z_of(apply_actions(statement, tried)) >= wanted
        except Overdrawn:
            return False

    wanted, kept = assessment.z_of(apply_actions(statement, actions)), list(actions)
    for place, action in enumerate(actions):
        for digits in (2, 3, 4):
            amount = Context(prec=digits, rounding=ROUND_CEILING).plus(action.amount)
            tried = [*kept[:place], Action(move=action.move, amount=amount), *kept[place + 1 :]]
            if scores_no_less(tried):
                kept = tried
                break
    return kept
