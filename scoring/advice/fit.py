"""Whether a move is sensible advice for this firm, apart from what it does to the score."""

from collections.abc import Iterable

from scoring.advice.assumptions import assumptions
from scoring.advice.concerns import find_concerns
from scoring.advice.moves import Action, Move, moves_for
from scoring.statement import Statement


def suits(actions: Iterable[Action], statement: Statement) -> bool:
    moves = moves_for(statement.form)
    return all(_suits(moves[action.move], statement) for action in actions)


def _suits(move: Move, statement: Statement) -> bool:
    if move.kind == "sales" and not move.keeps_margin:
        # Higher prices are no advice for a firm that is losing its customers.
        return all(each.code != "revenue_fell" for each in find_concerns(statement))
    if move.turns_with is None or statement.missing([move.turns_with]):
        return True
    figures = statement.on_annual_basis()
    held, flow = figures.get(move.whole, 0), figures.get(move.turns_with, 0)
    return 365 * held > assumptions().steps.prompt_days * flow
