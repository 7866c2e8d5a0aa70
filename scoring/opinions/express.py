"""The express rating: nine indicators under Fishburn's weights."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Self

from pydantic import model_validator

from scoring.opinions.common import Needs, needs, read_data, together, total
from scoring.statement import Form, Frozen, Statement
from scoring.statement.forms import BALANCE_LINES, CASH_FLOW_LINES
from scoring.statement.sums import signed_lines

_FULL_POINTS = 100
_DAYS_IN_YEAR = 360
_COVERED_SECTIONS = "BCDEG"


class Scale(Frozen):
    rank: int
    num: str
    undivided_stock_num: str | None = None
    den: str
    days: bool = False
    edges: tuple[Decimal, ...]
    trade_edges: tuple[Decimal, ...] | None = None
    last_edge_exclusive: bool = False
    points: tuple[int, ...]
    if_den_zero: int | None = None

    @model_validator(mode="after")
    def _bands_fit(self) -> Self:
        for edges in filter(None, (self.edges, self.trade_edges)):
            if list(edges) != sorted(set(edges)) or len(self.points) != len(edges) + 1:
                raise ValueError("edges must ascend, with one more points than edges")
        return self

    def numerator(self, statement: Statement) -> str:
        undivided = statement.form is Form.MICRO or (
            statement.form is Form.SMALL and statement.section == "G"
        )
        return (undivided and self.undivided_stock_num) or self.num


class Method(Frozen):
    classes: dict[str, int]
    indicators: dict[str, Scale]


@cache
def _method() -> Method:
    return Method(**read_data("express.toml"))


@cache
def weights() -> dict[str, Fraction]:
    """Fishburn's rule: of n ranks, rank r weighs 2(n - r + 1) / n(n + 1)."""
    n = len(scales := _method().indicators)
    return {name: Fraction(2 * (n - scale.rank + 1), n * (n + 1)) for name, scale in scales.items()}


class Express(Frozen):
    # None where a figure was not given.
    points: dict[str, int | None]
    # The rating and its class with unknown indicators at their worst, and at their best.
    score: tuple[float, float]
    classes: tuple[str, str]
    # Rating points lost by each known indicator that loses any, largest first.
    lost: tuple[tuple[str, float], ...]
    # The paper covers industry and trade; others borrow industry's scale.
    borrowed_scale: bool


def rate(points: Mapping[str, int | None], *, borrowed_scale: bool = False) -> Express:
    known = {name: earned for name, earned in points.items() if earned is not None}
    low = sum(weights()[name] * earned for name, earned in known.items())
    high = low + sum(weights()[name] * _FULL_POINTS for name in points.keys() - known.keys())
    lost = [(name, float(weights()[name] * (_FULL_POINTS - earned))) for name, earned in known.items()]
    return Express(
        points=dict(points),
        score=(float(low), float(high)),
        classes=(_class_of(low), _class_of(high)),
        lost=tuple(sorted((pair for pair in lost if pair[1]), key=lambda pair: -pair[1])),
        borrowed_scale=borrowed_scale,
    )


def _class_of(score: Fraction | int) -> str:
    (best, top), *others = _method().classes.items()
    return best if score > top else next(letter for letter, least in others if score >= least)


def express_needs(statement: Statement) -> dict[str, Needs]:
    """What each indicator that cannot be computed lacks, the weightiest first."""
    found = {}
    for name, scale in sorted(_method().indicators.items(), key=lambda item: item[1].rank):
        formula = scale.numerator(statement)
        # Last year's total tells a firm with no opening balance from one whose debts were nil.
        averaged = ["1300", formula] if scale.days else []
        if lacking := needs(statement, [part for part in (formula, scale.den) if part != "loan"], averaged):
            found[name] = lacking
    return found


def express_rating(statement: Statement, loan: Decimal | None) -> Express | Needs:
    return together(statement, express_needs(statement).values()) or express_so_far(statement, loan)


def express_so_far(statement: Statement, loan: Decimal | None) -> Express:
    """An indicator that lacks a line is unknown, and widens the range."""
    unknown, scales = express_needs(statement), _method().indicators
    return rate(
        {
            name: None if name in unknown else _points(scale, statement, loan)
            for name, scale in scales.items()
        },
        borrowed_scale=statement.section not in _COVERED_SECTIONS,
    )


def _points(scale: Scale, statement: Statement, loan: Decimal | None) -> int | None:
    formula = scale.numerator(statement)
    first_line = signed_lines(formula)[0][1]
    if (first_line in CASH_FLOW_LINES and first_line not in statement.lines) or (
        scale.den == "loan" and not loan
    ):
        return None
    num = total(formula, statement.lines)
    den = Fraction(loan or 0) if scale.den == "loan" else total(scale.den, statement.lines)
    if not den:
        return min(scale.points) if scale.if_den_zero is None else scale.if_den_zero
    if den < 0:
        # A loss would read as a margin, and any debt as paid in under no time.
        return min(scale.points)
    if scale.days:
        if any(amount for line, amount in statement.previous.items() if line in BALANCE_LINES):
            num = (num + total(formula, statement.previous)) / 2
        num *= Fraction(_DAYS_IN_YEAR * statement.months, 12)
    value = num / den
    edges = [Fraction(edge) for edge in (statement.section == "G" and scale.trade_edges) or scale.edges]
    band = sum(value >= edge for edge in edges) - (scale.last_edge_exclusive and value == edges[-1])
    return scale.points[band]
