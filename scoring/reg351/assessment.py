"""A statement's class and PD, with all the working, so that it can be shown without its edition."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from scoring.reg351 import clock
from scoring.reg351.cautions import Caution, find_cautions, restraint_cautions
from scoring.reg351.corrections import Correction, Restraints, Standing, find_restraints
from scoring.reg351.model import Model, Reading, read_by_rule, read_ratio
from scoring.reg351.schema import Ratio, Term
from scoring.statement import Form, Frozen, MissingLines, Statement
from scoring.statement.model import ZERO

GOOD_STANDING = Standing()


class Indicator(Frozen):
    term: Term
    ratio: Ratio
    # On the scale of the edges: per cent, or hundredths of a day. None where a denominator rule applied.
    value: float | None
    # None where the ratio is not counted.
    band: int | None
    # The denominator's sign.
    denominator: int
    x: Decimal
    lost: Decimal

    @property
    def id(self) -> str:
        return self.term.ratio

    @property
    def points(self) -> Decimal:
        """What the ratio adds to Z."""
        return self.term.weight * self.x

    def better_band(self) -> int | None:
        """The nearest band that scores more."""
        if (band := self.band) is None:
            return None
        better = [index for index, x in enumerate(self.term.x) if x > self.x]
        return min(better, key=lambda index: (abs(index - band), -self.term.x[index]), default=None)


class Assessment(Frozen):
    edition: str
    model: str
    form: Form
    section: str
    intercept: Decimal
    z: Decimal
    class_bounds: tuple[Decimal, ...]
    model_class: int
    borrower_class: int
    corrections: tuple[Correction, ...]
    # The PD range of each class, 1 to 10.
    pd_scale: tuple[tuple[Decimal, Decimal], ...]
    # By points lost, largest first.
    indicators: tuple[Indicator, ...]
    warnings: tuple[Caution, ...]
    # The day whose rules applied. Results stored in format 1 have none.
    on: dt.date | None = None

    @property
    def pd(self) -> tuple[Decimal, Decimal]:
        return self.pd_scale[self.borrower_class - 1]

    @property
    def weakest(self) -> list[Indicator]:
        """Up to three indicators that cost most."""
        return [indicator for indicator in self.indicators[:3] if indicator.lost > 0]

    @property
    def worst_class_named(self) -> int:
        """The class itself, or a worse one that a warning says it may turn out to be."""
        return max([self.borrower_class, *(each.borrower_class or 0 for each in self.warnings)])

    def warns_of(self, *codes: str) -> bool:
        return any(each.code in codes for each in self.warnings)

    def z_of(self, statement: Statement) -> Decimal:
        """Another statement's Z under the same model."""
        figures = statement.on_annual_basis()
        readings = (
            (each.term, read_ratio(each.term, each.ratio, self.form, figures)) for each in self.indicators
        )
        return sum((term.weight * reading.x for term, reading in readings), self.intercept)


def assess(
    statement: Statement, model: Model, standing: Standing = GOOD_STANDING, on: dt.date | None = None
) -> Assessment:
    """Under the rules of the day `on`, today by default.

    Raises MissingLines rather than take a line that was never asked for zero.
    """
    if missing := statement.missing(model.lines):
        raise MissingLines(missing)
    readings = model.read(statement.on_annual_basis())
    z = model.z(readings)
    model_class = model.class_of(z)
    on = on or clock.today()
    restraints = find_restraints(model.rules, standing, statement, on)
    borrower_class, corrections = restraints.apply(model_class)
    warnings = [
        *find_cautions(statement, model.lines),
        *restraint_cautions(restraints, statement, model_class, borrower_class),
        *_second_readings(model, readings, restraints, borrower_class),
    ]
    if (binding_from := model.edition.binding_from) and on < binding_from:
        warnings.append(Caution(code="not_yet_binding", day=binding_from))
    indicators = [
        Indicator(
            term=term,
            ratio=ratio,
            value=value,
            band=band,
            denominator=denominator,
            x=x,
            lost=ZERO if band is None else term.weight * (max(term.x) - x),
        )
        for (term, ratio), (value, band, x, denominator) in zip(model.terms, readings, strict=True)
    ]
    indicators.sort(key=lambda indicator: indicator.lost, reverse=True)
    return Assessment(
        edition=model.edition.id,
        model=model.name,
        form=statement.form,
        section=statement.section,
        intercept=model.card.intercept,
        z=z,
        class_bounds=model.card.class_bounds,
        model_class=model_class,
        borrower_class=borrower_class,
        corrections=corrections,
        pd_scale=model.card.pd,
        indicators=tuple(indicators),
        warnings=tuple(warnings),
        on=on,
    )


def _second_readings(
    model: Model, readings: list[Reading], restraints: Restraints, borrower_class: int
) -> Iterator[Caution]:
    for second in model.edition.second_readings:
        if second.form is model.form:
            other = [
                read_by_rule(second.rule, term, 0) if term.ratio == second.ratio else reading
                for term, reading in zip(model.card.terms, readings, strict=True)
            ]
            if (other_class := restraints.apply(model.class_of(model.z(other)))[0]) != borrower_class:
                yield Caution(code=second.code, borrower_class=other_class)
