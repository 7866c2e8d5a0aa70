"""Plans that reach a better class, and the loans that keep the present one."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from scoring.advice.landscape import Landscape, Stride
from scoring.advice.moves import STEPS_IN_THOUSAND, Action, Move, amount_of, apply_actions, moves_for
from scoring.reg351 import Model
from scoring.statement import Form, Frozen, Statement

_SHOWN = 3
# Our threshold: about a sixth of a class.
_NOTICEABLE = Decimal("0.1")


class Plan(Frozen):
    actions: tuple[Action, ...]
    # Of the changed statement, before corrections.
    z: Decimal
    model_class: int
    # After corrections. `advise` leaves it out; a report has it, unless it was stored in format 1.
    borrower_class: int | None = None

    @property
    def total(self) -> Decimal:
        return sum((action.amount for action in self.actions), Decimal(0))


class NearestBand(Frozen):
    """The least action that raises Z, and the ratio that gains most by it."""

    action: Action
    z: Decimal
    ratio: str
    band: int | None


class Headroom(Frozen):
    move: str
    amount: Decimal
    # The class still held at the largest loan tried.
    at_limit: bool
    # In a report: the largest loan that brings on no cap, where that is less.
    within_caps: Decimal | None = None


class _Rise(NamedTuple):
    owners_pay: bool
    steps: int
    minus_z: Decimal
    move: str


class Planner:
    def __init__(self, statement: Statement, model: Model) -> None:
        self._statement, self._model = statement, model
        moves = moves_for(statement.form).values()
        self._limits = {move: move.limit(statement) for move in moves if not statement.missing(move.needs)}
        self._ways = [move for move, limit in self._limits.items() if limit and not move.is_loan]
        self._landscape = Landscape(statement, model, self._limits)
        self.z = model.z(self._landscape.read())
        self.model_class = model.class_of(self.z)

    def plans(self) -> list[Plan]:
        """Every single-move plan, or failing those the two-move ones; least amount first."""
        if self.model_class == 1:
            return []
        found = list(self._single_plans()) or list(self._paired_plans())
        return sorted(found, key=lambda plan: plan.total)

    def headroom(self) -> Iterator[Headroom]:
        for move, limit in self._limits.items():
            if move.is_loan:
                profile = self._landscape.profile(move, limit)
                worse = (step for step, z in profile if self._model.class_of(z) > self.model_class)
                steps = next(worse, limit + 1) - 1
                yield Headroom(move=move.name, amount=amount_of(steps), at_limit=steps == limit)

    @cached_property
    def _rises(self) -> list[_Rise]:
        return [
            _Rise(move.needs_owners_money, step, -z, move.name)
            for move in self._ways
            for step, z in self._landscape.profile(move, self._limits[move])
            if z > self.z
        ]

    def best_step(self) -> Action | None:
        """The single action that raises Z most. Short of a class, it is not worth the owners' money."""
        worthwhile = [
            rise for rise in self._rises if not rise.owners_pay and -rise.minus_z >= self.z + _NOTICEABLE
        ]
        best = min(worthwhile, key=lambda rise: (rise.minus_z, rise.steps), default=None)
        return best and Action(move=best.move, amount=amount_of(best.steps))

    def nearest_band(self) -> NearestBand | None:
        if not self._rises:
            return None
        _, steps, _, name = min(self._rises)
        action = Action(move=name, amount=amount_of(steps))
        readings = self._model.read(apply_actions(self._statement, [action]).on_annual_basis())
        term, _, reading = max(
            zip(self._model.card.terms, self._landscape.read(), readings, strict=True),
            key=lambda row: row[0].weight * (row[2].x - row[1].x),
        )
        return NearestBand(action=action, z=self._model.z(readings), ratio=term.ratio, band=reading.band)

    def _better_steps(self, move: Move, *after: Stride) -> Iterator[int]:
        for step, z in self._landscape.profile(move, self._room(move, *after), *after):
            if z > self.z and self._model.class_of(z) < self.model_class:
                yield step

    def _room(self, move: Move, *after: Stride) -> int:
        """The move's limit, less what the other move has taken from lines that both draw on."""
        lines = self._statement.lines
        left = [
            int(lines[line] * STEPS_IN_THOUSAND) - steps
            for other, steps in after
            for line in move.down
            if line in other.down and line in lines
        ]
        return min([self._limits[move], *left])

    def _confirm(self, *strides: Stride) -> Plan | None:
        """The plan, if scoring the changed statement bears it out."""
        actions = tuple(Action(move=move.name, amount=amount_of(steps)) for move, steps in strides)
        z = self._model.z(self._model.read(apply_actions(self._statement, actions).on_annual_basis()))
        reached = self._model.class_of(z)
        return Plan(actions=actions, z=z, model_class=reached) if reached < self.model_class else None

    def _single_plans(self) -> Iterator[Plan]:
        for move in self._ways:
            for step in self._better_steps(move):
                if plan := self._confirm((move, step)):
                    yield plan
                    break

    def _paired_plans(self) -> Iterator[Plan]:
        for first, second in combinations(self._ways, 2):
            ceiling = self._landscape.ceiling((first, self._limits[first]), (second, self._limits[second]))
            if self._model.class_of(ceiling) < self.model_class and (
                plan := self._pair(first, second) or self._pair(second, first)
            ):
                yield plan

    def _pair(self, first: Move, second: Move) -> Plan | None:
        """Try the first move at its limit and wherever it meets an edge; solve for the second exactly."""
        limit = self._limits[first]
        second_in_full = (second, self._limits[second])
        tries = {limit, self._room(first, second_in_full)} - {0}
        tries |= self._landscape.crossings(first, limit) | self._landscape.crossings(
            first, limit, second_in_full
        )
        best: tuple[int, int] | None = None
        for steps in sorted(tries):
            if best and steps >= sum(best):
                break
            rest = next(self._better_steps(second, (first, steps)), None)
            if rest and (best is None or steps + rest < sum(best)):
                best = steps, rest
        if best is None:
            return None
        least = next(self._better_steps(first, (second, best[1])), best[0])
        return self._confirm((first, least), (second, best[1]))


def shortlist(plans: tuple[Plan, ...], form: Form) -> list[Plan]:
    """The cheapest plan of each kind, those that need no money from the owners first."""
    moves = moves_for(form)
    by_kind: dict[frozenset[str], Plan] = {}
    for plan in plans:
        by_kind.setdefault(frozenset(moves[action.move].kind for action in plan.actions), plan)
    return sorted(
        by_kind.values(),
        key=lambda plan: any(moves[action.move].needs_owners_money for action in plan.actions),
    )[:_SHOWN]
