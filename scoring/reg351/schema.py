"""What an edition file holds; docs/example-edition.toml describes it."""

import datetime as dt
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from scoring.statement import LINES, SECTIONS, Form, Frozen
from scoring.statement.forms import TAKEN_FROM
from scoring.statement.sums import lines_in

DenominatorRule = Literal["lowest_band", "highest_band", "smallest_x", "largest_x", "x_is_zero"]
Size = Literal["small", "large"]
LINES_BY_SIZE: dict[Size, set[int]] = {
    "small": {*LINES[Form.SMALL], *LINES[Form.MICRO]},
    "large": set(LINES[Form.FULL]),
}
# The corrections of an edition that names none.
FIRST_CORRECTIONS = "2016"


def size_of(form: Form) -> Size:
    return "large" if form is Form.FULL else "small"


def _known_lines(formula: str) -> str:
    if unknown := lines_in(formula).difference(*LINES.values()):
        raise ValueError(f"no form has line {min(unknown)}")
    return formula


def _written_as_a_date(day: object) -> object:
    # pydantic would take a number for seconds since 1970.
    return day if isinstance(day, dt.date) else dt.date.fromisoformat(str(day))


LineSum = Annotated[str, AfterValidator(_known_lines)]
Day = Annotated[dt.date, BeforeValidator(_written_as_a_date)]
Sections = Annotated[str, Field(pattern=f"^[{''.join(SECTIONS)}]+$")]


class Part(Frozen):
    sign: Literal[1, -1] = 1
    num: LineSum
    den: LineSum


class Ratio(Frozen):
    meaning: str
    # The name by language, for a meaning that the catalogues lack.
    title: dict[str, str] = Field(default_factory=dict)
    parts: tuple[Part, ...] = Field(min_length=1)
    micro: Part | None = None
    times_365: bool = False
    if_den_zero: DenominatorRule
    if_den_negative: DenominatorRule | Literal["compute"] = "compute"

    @model_validator(mode="before")
    @classmethod
    def _single_quotient(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and "parts" not in fields:
            fields = dict(fields)
            fields["parts"] = [{key: fields.pop(key) for key in ("num", "den") if key in fields}]
        return fields

    @property
    def multiplier(self) -> int:
        return 36500 if self.times_365 else 100

    def parts_for(self, form: Form) -> tuple[Part, ...]:
        return (self.micro,) if self.micro and form is Form.MICRO else self.parts

    def is_off_form(self, form: Form) -> bool:
        """Whether the form has none of the numerator's lines, so that no firm can move the ratio."""
        return lines_in(*(part.num for part in self.parts_for(form))).isdisjoint(LINES[form])

    def lines_for(self, form: Form) -> set[int]:
        return {line for part in self.parts_for(form) for line in lines_in(part.num, part.den)}


class Term(Frozen):
    """One ratio's bands in one model. Band i runs from edges[i - 1], included, to edges[i]."""

    ratio: str
    weight: Decimal = Field(gt=0)
    edges: tuple[Decimal, ...] = Field(min_length=1)
    x: tuple[Decimal, ...]
    doubt: str | None = None

    # Not a model validator: that would run again each time an Indicator is given this term.
    @field_validator("x")
    @classmethod
    def _bands_fit(cls, x: tuple[Decimal, ...], info: ValidationInfo) -> tuple[Decimal, ...]:
        edges = info.data.get("edges", ())
        if any(low >= high for low, high in pairwise(edges)):
            raise ValueError("edges must ascend")
        if len(x) != len(edges) + 1:
            raise ValueError(f"{len(edges)} edges need {len(edges) + 1} values of x")
        return x

    @cached_property
    def exact_edges(self) -> tuple[tuple[int, int], ...]:
        return tuple(edge.as_integer_ratio() for edge in self.edges)


class Scorecard(Frozen):
    size: Size
    sections: Sections
    sources: str = Field(min_length=1)
    intercept: Decimal
    class_bounds: tuple[Decimal, ...] = Field(min_length=8, max_length=8)
    pd: tuple[tuple[Decimal, Decimal], ...] = Field(min_length=10, max_length=10)
    terms: tuple[Term, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _scales_are_ordered(self) -> Self:
        if any(better <= worse for better, worse in pairwise(self.class_bounds)):
            raise ValueError("class_bounds must descend")
        if any(not 0 <= low <= high <= 1 for low, high in self.pd):
            raise ValueError("each pd range must be [low, high] between 0 and 1")
        if any(better[0] > worse[0] for better, worse in pairwise(self.pd)):
            raise ValueError("pd ranges must ascend from class 1 to class 10")
        if len({term.ratio for term in self.terms}) < len(self.terms):
            raise ValueError("a ratio appears twice in terms")
        return self


class SecondReading(Frozen):
    """The text can also be read as giving this ratio, on this form, the band of `rule`."""

    # The warning that names the other reading's class.
    code: Literal["micro_trade"]
    form: Form
    ratio: str
    rule: DenominatorRule


class Edition(Frozen):
    # It begins with the year, so that the greatest id is the newest edition.
    id: str = Field(pattern=r"^[0-9]{4}[-.0-9A-Za-z_]{0,16}$")
    sources: tuple[str, ...] = Field(min_length=1)
    text_of: Day | None = None
    binding_from: Day | None = None
    corrections: str = FIRST_CORRECTIONS
    second_readings: tuple[SecondReading, ...] = ()
    cross_check_only: bool = False
    class_bound_is: Literal["exclusive", "inclusive"]
    ratios: dict[str, Ratio]
    models: dict[str, Scorecard] = Field(min_length=1)

    @model_validator(mode="after")
    def _models_fit(self) -> Self:
        for reading in self.second_readings:
            if reading.ratio not in self.ratios:
                raise ValueError(f"second_readings: {reading.ratio} is not among the ratios")
        covered: set[tuple[str, str]] = set()
        for name, card in self.models.items():
            for section in card.sections:
                if (card.size, section) in covered:
                    raise ValueError(f"{name}: section {section} already has a {card.size} model")
                covered.add((card.size, section))
            for term in card.terms:
                if term.ratio not in self.ratios:
                    raise ValueError(f"{name}: {term.ratio} is not among the ratios")
                used = {line for form in Form for line in self.ratios[term.ratio].lines_for(form)}
                if foreign := used - LINES_BY_SIZE[card.size]:
                    raise ValueError(f"{name}: {term.ratio} uses line {min(foreign)}, which its forms lack")
                split = TAKEN_FROM[Form.FULL if card.size == "large" else Form.SMALL]
                if line := min(used & split.keys(), default=None):
                    raise ValueError(f"{name}: {term.ratio} uses line {line}, which counts in {split[line]}")
        return self
