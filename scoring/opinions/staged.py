"""The three-stage assessment: stability, growth, and distance from the norms."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from statistics import geometric_mean

from pydantic import Field

from scoring.opinions.common import Needs, needs, read_data, together, total
from scoring.reg351 import Standing
from scoring.statement import Form, Frozen, Statement

_NET_RESULT = "2350-2355"


class Norm(Frozen):
    num: str
    den: str
    norm: Decimal = Field(gt=0)
    at_most: bool = False
    met_if_den_zero: bool = False


class Method(Frozen):
    stock: str
    own_working_capital: str
    normal_sources: str
    expenses: dict[Form, str]
    distance_bounds: tuple[int, int]
    norms: dict[str, Norm]


@cache
def _method() -> Method:
    return Method(**read_data("staged.toml"))


class MissedNorm(Frozen):
    name: str
    value: float
    norm: Decimal
    at_most: bool


class Staged(Frozen):
    stability: str
    growth: float | None
    # positive, doubtful, insufficient, no_profit, or unknown where there is nothing to compare.
    growth_verdict: str
    left_out: tuple[str, ...]
    # None where equity is zero or less.
    distance: float | None
    distance_verdict: str
    missed: tuple[MissedNorm, ...]
    # The first stage that a lender following the paper would not pass.
    stops_at: int | None


def stage_needs(statement: Statement) -> dict[int, Needs]:
    """What each stage that cannot be judged lacks."""
    method = _method()
    compared = ["2000", _NET_RESULT, "1300", method.expenses[statement.form]]
    stages = (
        needs(statement, [method.stock, method.normal_sources], []),
        needs(statement, compared, compared),
        needs(statement, [part for norm in method.norms.values() for part in (norm.num, norm.den)], []),
    )
    return {stage: lacking for stage, lacking in enumerate(stages, start=1) if lacking}


def three_stages(statement: Statement, standing: Standing) -> Staged | Needs:
    return together(statement, stage_needs(statement).values()) or stages_so_far(statement, standing)


def stages_so_far(statement: Statement, standing: Standing) -> Staged:
    """Only the stages that are not in `stage_needs` mean anything."""
    stability = _stability(statement.lines, standing)
    growth, growth_verdict, left_out = _growth(statement)
    distance, distance_verdict, missed = _distance(statement.lines)
    stops = (
        stability in ("low", "critical"),
        growth_verdict in ("insufficient", "no_profit"),
        distance_verdict in ("insufficient", "low"),
    )
    return Staged(
        stability=stability,
        growth=growth,
        growth_verdict=growth_verdict,
        left_out=left_out,
        distance=distance,
        distance_verdict=distance_verdict,
        missed=missed,
        stops_at=stops.index(True) + 1 if any(stops) else None,
    )


def _stability(lines: Mapping[int, Decimal], standing: Standing) -> str:
    method = _method()
    stock, own = total(method.stock, lines), total(method.own_working_capital, lines)
    if own < 0:
        return "low"
    if stock <= own:
        return "high"
    if stock <= total(method.normal_sources, lines):
        return "sufficient"
    return "critical" if standing.overdue_days else "insufficient"


def _measures(lines: Mapping[int, Decimal], form: Form) -> dict[str, Fraction]:
    revenue, net, assets = (total(formula, lines) for formula in ("2000", _NET_RESULT, "1300"))
    quotients = {
        "revenue": (revenue, Fraction(1)),
        "profit": (net, Fraction(1)),
        "return_on_assets": (net, assets),
        "margin": (net, revenue),
        "return_on_costs": (revenue, total(_method().expenses[form], lines)),
        "turnover": (revenue, assets),
    }
    # Zero leaves a measure out. A loss over a negative revenue must not pass for a margin.
    return {name: num / den if min(num, den) > 0 else Fraction(0) for name, (num, den) in quotients.items()}


def _growth(statement: Statement) -> tuple[float | None, str, tuple[str, ...]]:
    now, before = (_measures(lines, statement.form) for lines in (statement.lines, statement.previous))
    rates = {name: now[name] / before[name] for name in now if now[name] > 0 and before[name] > 0}
    product = math.prod(rates.values())
    if now["profit"] <= 0:
        verdict = "no_profit"
    elif not rates:
        verdict = "unknown"
    else:
        verdict = "positive" if product > 1 else "doubtful" if product == 1 else "insufficient"
    growth = geometric_mean(map(float, rates.values())) if rates else None
    return growth, verdict, tuple(name for name in now if name not in rates)


def _distance(lines: Mapping[int, Decimal]) -> tuple[float | None, str, tuple[MissedNorm, ...]]:
    if lines.get(1495, 0) <= 0:
        return None, "low", ()
    missed, squares = [], Fraction(0)
    for name, norm in _method().norms.items():
        den, wanted = total(norm.den, lines), Fraction(norm.norm)
        value = total(norm.num, lines) / den if den else Fraction(0)
        if den < 0:
            value = min(value, Fraction(0))  # two negative sums meet no norm
        if (den or not norm.met_if_den_zero) and (value > wanted if norm.at_most else value < wanted):
            missed.append(MissedNorm(name=name, value=float(value), norm=norm.norm, at_most=norm.at_most))
            squares += (1 - value / wanted) ** 2
    near, far = (bound**2 for bound in _method().distance_bounds)
    verdict = (
        "high"
        if not squares
        else "sufficient"
        if squares < near
        else "insufficient"
        if squares < far
        else "low"
    )
    return math.sqrt(squares), verdict, tuple(missed)
