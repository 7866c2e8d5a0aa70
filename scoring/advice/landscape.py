"""Z along a move, exactly.

Z is a staircase that can go down as well as up, so it is not searched. Every sum of lines is linear in
the amount: the steps at which a ratio meets a band's edge, or a denominator meets zero, are solved for, and
the engine reads the ratio there.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from scoring.advice.moves import STEPS_IN_THOUSAND, Move
from scoring.advice.polynomials import combine, multiply, sign_changes
from scoring.reg351 import Model
from scoring.reg351.model import Reading, read_ratio
from scoring.reg351.schema import Ratio, Term
from scoring.statement import Form, Statement
from scoring.statement.model import ZERO
from scoring.statement.sums import add_up

Figures = dict[int, int]
# A move and its number of steps.
Stride = tuple[Move, int]
_WHOLE_UNITS = 10**9  # a statement has no finer digits


@dataclass(eq=False)
class _Slope:
    """One ratio: its lines today, and what one step of each move that touches it adds to them."""

    term: Term
    ratio: Ratio
    form: Form
    origin: Figures
    per_step: dict[Move, Figures]

    def __post_init__(self) -> None:
        self.parts = self.ratio.parts_for(self.form)
        self._readings: dict[tuple[Stride, ...], Reading] = {}
        self._crossings: dict[tuple[Stride, ...], set[int]] = {}

    def _felt(self, strides: Iterable[Stride]) -> tuple[Stride, ...]:
        return tuple([stride for stride in strides if stride[1] and stride[0] in self.per_step])

    def _figures(self, strides: tuple[Stride, ...]) -> Figures:
        figures = self.origin.copy()
        for move, steps in strides:
            for line, change in self.per_step[move].items():
                figures[line] += steps * change
        return figures

    def read(self, *strides: Stride) -> Reading:
        strides = self._felt(strides)
        if strides not in self._readings:
            self._readings[strides] = read_ratio(self.term, self.ratio, self.form, self._figures(strides))
        return self._readings[strides]

    def crossings(self, move: Move, last: int, after: tuple[Stride, ...]) -> set[int]:
        """Every step of the move at which the ratio's band may change."""
        if move not in self.per_step:
            return set()
        key = (*self._felt(after), (move, last))
        if key not in self._crossings:
            self._crossings[key] = self._solve(self._figures(key[:-1]), self.per_step[move], last)
        return self._crossings[key]

    def _solve(self, start: Figures, step: Figures, last: int) -> set[int]:
        found = set()
        top, bottom = [0], [1]
        for part in self.parts:
            num = [add_up(part.num, start), add_up(part.num, step)]
            den = [add_up(part.den, start), add_up(part.den, step)]
            found.update(sign_changes(den, last))
            top = combine(1, multiply(top, den), part.sign, multiply(num, bottom))
            bottom = multiply(bottom, den)
        multiplier = self.ratio.multiplier
        for edge, scale in self.term.exact_edges:
            found.update(sign_changes(combine(multiplier * scale, top, -edge, bottom), last))
        return found

    def best_x(self, first: Stride, second: Stride) -> Decimal:
        """An X that no amounts up to these can beat."""
        corners = [self._felt(corner) for corner in product((first, (first[0], 0)), (second, (second[0], 0)))]
        if not corners[0]:
            return self.read().x
        dens = [add_up(self.parts[0].den, self._figures(corner)) for corner in corners]
        # A single quotient whose denominator keeps its sign has its extremes at the corners.
        if len(self.parts) > 1 or (min(dens) <= 0 <= max(dens) and any(dens)):
            return max(*self.term.x, ZERO)
        bands = [band for corner in corners if (band := self.read(*corner).band) is not None]
        return max(self.term.x[min(bands) : max(bands) + 1]) if bands else ZERO


class Landscape:
    def __init__(self, statement: Statement, model: Model, moves: Iterable[Move]) -> None:
        self.model = model
        shares = {move: move.cost_share(statement) for move in moves}
        # In this unit every line and every step is a whole number.
        unit = max((share.denominator for share in shares.values()), default=1)
        step = unit * _WHOLE_UNITS // STEPS_IN_THOUSAND
        changes = {move: move.changes(step, share) for move, share in shares.items()}
        figures = statement.rolled()
        self._slopes = []
        for term, ratio in model.terms:
            weights = {line: statement.annual_weight(line) for line in ratio.lines_for(model.form)}
            origin = {
                line: int(figures.get(line, 0) * _WHOLE_UNITS) * unit * weight
                for line, weight in weights.items()
            }
            per_step = {
                move: {line: change[line] * weights[line] for line in felt}
                for move, change in changes.items()
                if (felt := change.keys() & weights.keys())
            }
            self._slopes.append(_Slope(term, ratio, model.form, origin, per_step))

    def read(self, *strides: Stride) -> list[Reading]:
        return [slope.read(*strides) for slope in self._slopes]

    def crossings(self, move: Move, last: int, *after: Stride) -> set[int]:
        return set().union(*(slope.crossings(move, last, after) for slope in self._slopes))

    def profile(self, move: Move, last: int, *after: Stride) -> Iterator[tuple[int, Decimal]]:
        """(step, Z) for step 1 and for each later one, up to `last`, at which Z may change."""
        if last < 1:
            return
        crossed: dict[int, list[_Slope]] = defaultdict(list, {1: []})
        for slope in self._slopes:
            for step in slope.crossings(move, last, after):
                crossed[step].append(slope)
        start = self.read(*after)
        z, current = self.model.z(start), dict(zip(self._slopes, start, strict=True))
        for step in sorted(crossed):
            for slope in crossed[step]:
                reading = slope.read(*after, (move, step))
                z += slope.term.weight * (reading.x - current[slope].x)
                current[slope] = reading
            yield step, z

    def ceiling(self, first: Stride, second: Stride) -> Decimal:
        """A Z that no amounts up to these can beat."""
        points = (slope.term.weight * slope.best_x(first, second) for slope in self._slopes)
        return sum(points, self.model.card.intercept)
