"""All the advice on one statement."""

from decimal import Decimal
from pathlib import Path
from typing import Any

from scoring.advice.moves import Action, moves_for
from scoring.advice.peers import Peers, find_peers
from scoring.advice.plans import Headroom, NearestBand, Plan, Planner
from scoring.reg351 import Assessment, Model
from scoring.reg351.corrections import Code
from scoring.statement import Frozen, MissingLines, Statement


class Advice(Frozen):
    plans: tuple[Plan, ...]
    # Only where there is a better class and no plan reaches it.
    nearest_band: NearestBand | None
    best_step: Action | None = None
    # Empty until the balance total is known.
    headroom: tuple[Headroom, ...]
    peers: Peers | None
    # The unknown lines that keep some moves from being tried.
    unasked: tuple[int, ...]
    # The corrections that hold the class down. Set together with the plans' `borrower_class`.
    obstacles: tuple[Code, ...] | None = None
    capital_to_lift_caps: Decimal | None = None


def advise(statement: Statement, model: Model, editions_dir: Path | None = None) -> Advice:
    """Classes here are the model's, before corrections."""
    if missing := statement.missing(model.lines):
        raise MissingLines(missing)
    planner = Planner(statement, model)
    plans = planner.plans()
    can_improve = planner.model_class > 1
    useful = [
        move
        for move in moves_for(statement.form).values()
        if can_improve
        and not move.is_loan
        and not model.lines.isdisjoint(move.signs)
        and all(statement.missing([line]) or statement.whole_amount(line) > 0 for line in move.of)
    ]
    return Advice(
        plans=tuple(plans),
        nearest_band=planner.nearest_band() if can_improve and not plans else None,
        best_step=planner.best_step() if can_improve and not plans else None,
        headroom=tuple(planner.headroom()),
        peers=find_peers(model, statement.section, planner.z, editions_dir),
        unasked=tuple(statement.missing(line for move in useful for line in move.needs)),
    )


def margins(assessment: Assessment) -> tuple[Decimal | None, Decimal | None]:
    """How far Z is from the model class above and from the one below; None where there is none."""
    bounds, place = assessment.class_bounds, assessment.model_class - 1
    return (
        bounds[place - 1] - assessment.z if place else None,
        assessment.z - bounds[place] if place < len(bounds) else None,
    )


def advice_json(advice: Advice) -> dict[str, Any]:
    return {
        "percentile": advice.peers.percentile if advice.peers else None,
        "plans": [
            {
                "class": plan.model_class,
                "moves": [{"move": action.move, "amount": float(action.amount)} for action in plan.actions],
            }
            for plan in advice.plans
        ],
        "headroom": {room.move: float(room.amount) for room in advice.headroom},
    }
