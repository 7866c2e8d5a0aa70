"""The engine: figures in; bands, Z and the model's class out. All of it in exact arithmetic."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from scoring.reg351.caps import try_caps
from scoring.reg351.rules import Rules, load_rules
from scoring.reg351.schema import Edition, Ratio, Scorecard, Term
from scoring.statement import Form, Statement
from scoring.statement.forms import LINE_SETS
from scoring.statement.sums import Exact, add_up

WORST_MODEL_CLASS = 9


class Reading(NamedTuple):
    """Where a ratio falls. `value` is None if a denominator rule applied, `band` if it is not counted."""

    value: float | None
    band: int | None
    x: Decimal
    denominator: int = 1  # its sign


def read_by_rule(rule: str, term: Term, denominator: int) -> Reading:
    band = band_by_rule(rule, term)
    return Reading(None, band, Decimal(0) if band is None else term.x[band], denominator)


def band_by_rule(rule: str, term: Term) -> int | None:
    match rule:
        case "lowest_band":
            return 0
        case "highest_band":
            return len(term.edges)
        case "smallest_x":
            return term.x.index(min(term.x))
        case "largest_x":
            return term.x.index(max(term.x))
    return None


def read_ratio(term: Term, ratio: Ratio, form: Form, figures: Mapping[int, Exact]) -> Reading:
    top, bottom = 0, 1
    sign = 1
    for part in ratio.parts_for(form):
        num, num_scale = add_up(part.num, figures).as_integer_ratio()
        den, den_scale = add_up(part.den, figures).as_integer_ratio()
        if den == 0:
            sign = 0
            break
        if den < 0:
            sign, num, den = -1, -num, -den
        top, bottom = top * num_scale * den + part.sign * num * den_scale * bottom, bottom * num_scale * den
    rule = "compute" if sign > 0 else ratio.if_den_negative if sign else ratio.if_den_zero
    if rule != "compute":
        return read_by_rule(rule, term, sign)
    top *= ratio.multiplier
    band = 0
    for edge, edge_scale in term.exact_edges:
        if top * edge_scale < edge * bottom:
            break
        band += 1
    return Reading(top / bottom, band, term.x[band], sign)


@dataclass(frozen=True, eq=False)
class Model:
    """One scorecard of one edition, as it applies to one form."""

    edition: Edition
    name: str
    form: Form
    # The operator's folder, whose corrections outrank the built-in ones.
    editions_dir: Path | None = None

    @cached_property
    def rules(self) -> Rules:
        return load_rules(self.editions_dir)[self.edition.corrections]

    @cached_property
    def card(self) -> Scorecard:
        return self.edition.models[self.name]

    @cached_property
    def terms(self) -> tuple[tuple[Term, Ratio], ...]:
        return tuple((term, self.edition.ratios[term.ratio]) for term in self.card.terms)

    @cached_property
    def lines(self) -> frozenset[int]:
        """The form's lines that the ratios use."""
        return LINE_SETS[self.form] & {line for _, ratio in self.terms for line in ratio.lines_for(self.form)}

    def deciding_lines(self, statement: Statement) -> frozenset[int]:
        """The ratios' lines and the caps'. Knowing these may show that a cap needs more."""
        caps = try_caps(self.rules, statement)
        lines = self.lines.union(*(each.lines for each in caps if not each.cap.warns_only))
        return lines.union(statement.askable(lines))

    def read(self, figures: Mapping[int, Exact]) -> list[Reading]:
        """One reading a term. Figures are on an annual basis, in any one unit; absent lines are zero."""
        return [read_ratio(term, ratio, self.form, figures) for term, ratio in self.terms]

    def z(self, readings: list[Reading]) -> Decimal:
        pairs = zip(self.card.terms, readings, strict=True)
        return sum((term.weight * reading.x for term, reading in pairs), self.card.intercept)

    def class_of(self, z: Decimal) -> int:
        inclusive = self.edition.class_bound_is == "inclusive"
        for number, bound in enumerate(self.card.class_bounds, start=1):
            if z > bound or (inclusive and z == bound):
                return number
        return WORST_MODEL_CLASS
