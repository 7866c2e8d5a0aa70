"""What an owner can do, as double-entry changes to a statement. The moves themselves are in moves.toml."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path

from pydantic import Field

from scoring.statement import Form, Frozen, MissingLines, Statement
from scoring.statement.forms import INCOME_LINES, LINE_SETS, LOSS_LINE_OF, TAKEN_FROM
from scoring.statement.model import ZERO
from scoring.statement.totals import parts_following, spread

STEPS_IN_THOUSAND = 10
_REVENUE, _COST_OF_SALES = 2000, 2050
# A line -> the total that follows it.
_TOTAL_OF = {1300: 1900, 2000: 2280, 2050: 2285, 2165: 2285, 2180: 2285}
_EQUITY, _SHARE_CAPITAL, _RETAINED_EARNINGS = 1495, 1400, 1420
_FINEST = 10**9


class Action(Frozen):
    move: str
    # Thousand UAH; on an interim statement, for the months it covers.
    amount: Decimal = Field(gt=0)


class Overdrawn(ValueError):
    """The actions take more from `line` than it holds."""

    def __init__(self, line: int) -> None:
        super().__init__(f"line {line} would fall below zero")
        self.line = line


@dataclass(frozen=True, eq=False)
class Move:
    """A move as it applies to one form."""

    name: str
    form: Form
    kind: str
    up: tuple[int, ...]
    down: tuple[int, ...]
    of: tuple[int, ...]
    at_most: Decimal = Decimal(1)
    keeps_margin: bool = False
    # The income line against which `whole` is counted in days, for a move that shortens them.
    turns_with: int | None = None

    @property
    def is_loan(self) -> bool:
        return self.kind == "loan"

    @property
    def needs_owners_money(self) -> bool:
        return self.kind == "capital"

    @property
    def whole(self) -> int:
        """The line of which the amount is told as a per cent."""
        return self.of[-1]

    @cached_property
    def changes_results(self) -> bool:
        return any(line in INCOME_LINES for line in self.up)

    @cached_property
    def needs(self) -> tuple[int, ...]:
        """The lines that must be known to size the move."""
        return (*self.of, _COST_OF_SALES) if self.keeps_margin else self.of

    @cached_property
    def draws_on(self) -> tuple[int, ...]:
        """The lines that must be known to apply the move at all."""
        return tuple(line for line in self.needs if self.keeps_margin or line in self.down)

    @cached_property
    def signs(self) -> dict[int, int]:
        """The direction of every line that changes, with the totals and the part of equity that follow."""
        signs = dict.fromkeys(self.up, 1) | dict.fromkeys(self.down, -1)
        if self.keeps_margin:
            signs[_COST_OF_SALES] = 1
        if _EQUITY in signs:
            signs[_RETAINED_EARNINGS if self.changes_results else _SHARE_CAPITAL] = 1
        signs |= {total: signs[line] for line, total in _TOTAL_OF.items() if line in signs}
        return {line: sign for line, sign in signs.items() if line in LINE_SETS[self.form]}

    def applies_to(self, statement: Statement) -> bool:
        return not self.keeps_margin or statement.amount(_REVENUE) > statement.amount(_COST_OF_SALES)

    def cost_share(self, statement: Statement) -> Fraction:
        """The part of the amount that goes to cost of sales."""
        if not self.keeps_margin or not self.applies_to(statement):
            return Fraction(0)
        return Fraction(statement.amount(_COST_OF_SALES)) / Fraction(statement.amount(_REVENUE))

    def changes(self, amount: int, cost_share: Fraction) -> dict[int, int]:
        """Each line's change, in the unit of `amount`. A profit line stands for its profit and loss pair."""
        if not self.keeps_margin:
            return {line: sign * amount for line, sign in self.signs.items()}
        cost = amount * cost_share.numerator // cost_share.denominator
        own = {_REVENUE: amount, _COST_OF_SALES: cost}
        own |= {_TOTAL_OF[line]: change for line, change in own.items()}
        return {line: own.get(line, amount - cost) for line in self.signs}

    def limit(self, statement: Statement) -> int:
        """The most steps that advice may take. Raises MissingLines where that is unknown."""
        if not self.applies_to(statement):
            return 0
        allowed = self.at_most * min(map(statement.whole_amount, self.of))
        held = [statement.whole_amount(line) for line in self.down if not statement.missing([line])]
        return max(0, int(min([allowed, *held]) * STEPS_IN_THOUSAND))


def amount_of(steps: int) -> Decimal:
    return Decimal(steps) / STEPS_IN_THOUSAND


@cache
def moves_for(form: Form) -> dict[str, Move]:
    text = Path(__file__).with_name("moves.toml").read_text(encoding="utf-8")
    table = tomllib.loads(text, parse_float=Decimal)

    def lines(names: list[int | str]) -> tuple[int, ...]:
        groups = ([name] if isinstance(name, int) else table["groups"][name][form] for name in names)
        return tuple(line for group in groups for line in group)

    moves = {}
    for name, general in table["moves"].items():
        entry = general | general.get(form, {})
        moves[name] = Move(
            name,
            form,
            up=lines(entry.get("up", [])),
            down=lines(entry.get("down", [])),
            of=lines(entry["of"]),
            **{key: entry[key] for key in ("kind", "at_most", "keeps_margin", "turns_with") if key in entry},
        )
    return moves


def apply_actions(statement: Statement, actions: Iterable[Action]) -> Statement:
    """The statement after the actions, whatever the limits on advice. Unknown lines stay unknown.

    Raises MissingLines where a line to draw on is unknown, and Overdrawn where it is too small.
    """
    lines = dict(statement.lines)
    for action in actions:
        move = moves_for(statement.form)[action.move]
        if missing := statement.missing(move.draws_on):
            raise MissingLines(missing)
        in_units = move.changes(int(action.amount * _FINEST), move.cost_share(statement))
        changes = {
            line: Decimal(change) / _FINEST
            for line, change in in_units.items()
            if statement.complete or line in lines
        }
        lines |= parts_following(statement.form, lines, changes)
        for line, change in changes.items():
            if split_off := [new for new, old in TAKEN_FROM[statement.form].items() if old == line]:
                if statement.merged(lines).get(line, ZERO) + change < 0:
                    raise Overdrawn(line)
                lines |= spread(change, [line, *split_off], lines)
                continue
            amount = lines.get(line, ZERO) + change
            if statement.form is Form.FULL and (loss_line := LOSS_LINE_OF.get(line)):
                amount -= lines.get(loss_line, ZERO)
                amount, lines[loss_line] = max(ZERO, amount), max(ZERO, -amount)
            elif change < 0 and amount < 0:
                if line in move.down:
                    raise Overdrawn(line)
                continue  # a total that the statement left empty
            lines[line] = amount
    return statement.changed(lines=lines)
