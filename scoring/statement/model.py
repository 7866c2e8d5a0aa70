"""One firm's figures for one period, whether typed, pasted or read from a file."""

import datetime as dt
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from scoring.statement.amounts import MAX_AMOUNT
from scoring.statement.forms import (
    BALANCE_LINES,
    BY_MAGNITUDE,
    CASH_FLOW_LINES,
    INCOME_LINES,
    INSURANCE_LINES,
    LINE_SETS,
    LINES,
    TAKEN_FROM,
    Form,
    lines_after,
)
from scoring.statement.kved import parse_kved, section_of

ZERO = Decimal(0)
_FINEST = Decimal("1e-9")
# How much of a statement, and of what was inferred for it, comes from the state's open data.
OpenData = Literal["whole", "part"]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class MissingLines(LookupError):
    """A computation needs lines that were never given."""

    def __init__(self, lines: Iterable[int]) -> None:
        self.lines = tuple(lines)
        super().__init__(f"unknown lines: {', '.join(map(str, self.lines))}")


class Statement(Frozen):
    """Amounts are thousand UAH. `previous` holds the opening balance and the same period of last year.

    Expense and loss lines are kept by magnitude; lines that the form lacks are dropped, and whoever
    reads them in lists them in `strays`.
    """

    form: Form
    kved: Annotated[str, AfterValidator(parse_kved)]
    # The first day of the blank that it is, or may be, on; None for the oldest. A line that came with a
    # later blank is zero where it is absent, and never unknown.
    blank: dt.date | None = None
    lines: dict[int, Decimal]
    previous: dict[int, Decimal] = Field(default_factory=dict)
    months: int = Field(default=12, ge=1, le=12)
    year: int | None = None
    # In a filed statement an absent line is zero; in a typed one it is unknown.
    complete: bool = True
    company_name: str | None = None
    company_code: str | None = None
    sole_proprietor: bool = False
    # Figures changed in a what-if, and so not the firm's own.
    scenario: bool = False
    # The income lines of the last full year, for an interim statement. An absent one is always unknown.
    last_year: dict[int, Decimal] = Field(default_factory=dict)
    open_data: OpenData | None = None
    # The activity code is, or may be, of NACE 2.1-UA, where some numbers mean another trade.
    nace: bool = False
    # The lines that were filled in, though no blank of the form has them. Their amounts are not counted.
    strays: tuple[int, ...] = ()

    @field_validator("lines", "previous", "last_year")
    @classmethod
    def _tidy(cls, lines: dict[int, Decimal], info: ValidationInfo) -> dict[int, Decimal]:
        form = info.data.get("form", "")
        on_form = LINE_SETS.get(form, frozenset())
        later = lines_after(form, info.data.get("blank")) if on_form else on_form
        tidy = {}
        for line, amount in lines.items():
            if amount.copy_abs() >= MAX_AMOUNT:
                raise ValueError(f"line {line} is {MAX_AMOUNT} or more")
            # Bounded digits keep every sum of lines exact in Decimal's 28.
            if (rounded := amount.quantize(_FINEST)) != amount:
                amount = rounded
            if (line in on_form and (amount or line not in later)) or line in CASH_FLOW_LINES:
                tidy[line] = abs(amount) if line in BY_MAGNITUDE else amount
        return tidy

    @property
    def section(self) -> str:
        return section_of(self.kved)

    def askable(self, lines: Iterable[int]) -> list[int]:
        """Those of the lines that this firm's statement can hold, in the form's order.

        A line comes with those that the statement's blank took out of it.
        """
        wanted = set(lines) if self.section == "K" else set(lines) - INSURANCE_LINES
        wanted.update(new for new, old in TAKEN_FROM[self.form].items() if old in wanted)
        wanted -= lines_after(self.form, self.blank).difference(self.lines)
        return [line for line in LINES[self.form] if line in wanted] if wanted else []

    def missing(self, lines: Iterable[int], *, previous: bool = False) -> list[int]:
        """Those of the balance and income lines that are unknown, in the form's order."""
        if self.complete:
            return []
        known, later = self.previous if previous else self.lines, lines_after(self.form, self.blank)
        return [line for line in self.askable(lines) if line not in known and line not in later]

    def amount(self, line: int, *, previous: bool = False) -> Decimal:
        """The line as stated, not annualised. Raises MissingLines where it is unknown."""
        amount = (self.previous if previous else self.lines).get(line)
        if amount is None and line in self.missing([line], previous=previous):
            raise MissingLines([line])
        return amount or ZERO

    def whole_amount(self, line: int) -> Decimal:
        """The line with those that were split off from it. Raises MissingLines where any is unknown."""
        return sum(map(self.amount, self.askable([line])), ZERO)

    def split_lines(self) -> dict[int, int]:
        """Each line that was split off and is filled in any column -> the line that it is counted with."""
        columns = (self.lines, self.previous, self.last_year)
        split = TAKEN_FROM[self.form].items()
        return {new: old for new, old in split if any(column.get(new) for column in columns)}

    def merged(self, column: Mapping[int, Decimal]) -> Mapping[int, Decimal]:
        """A column as formulas mean it: each line that was split off is back in the line that held it."""
        split = TAKEN_FROM[self.form]
        if column.keys().isdisjoint(split):
            return column
        merged = dict(column)
        for new, old in split.items():
            if amount := merged.pop(new, None):
                merged[old] = merged.get(old, ZERO) + amount
        return merged

    def rolls(self, line: int) -> bool:
        """Whether the line is taken over the last twelve months, and not scaled up from this period."""
        line = TAKEN_FROM[self.form].get(line, line)
        return (
            self.months < 12
            and line in self.last_year
            and line in INCOME_LINES
            and (self.complete or (line in self.previous and not self.missing([line], previous=True)))
        )

    def not_rolling(self, lines: Iterable[int]) -> list[int]:
        """Those of the income lines that an interim statement has to scale."""
        return self.askable(line for line in lines if line in INCOME_LINES and not self.rolls(line))

    def annual_weight(self, line: int) -> int:
        """Multiplying a scaled line by 12 and all others by the months is 12 / months, with no rounding."""
        return self.months if line in BALANCE_LINES or self.rolls(line) else 12

    def rolled(self) -> Mapping[int, Decimal]:
        """Each line that rolls gains last year less its same period. The sum keeps its sign, even a cost.

        The columns are merged first, since they may be on different blanks.
        """
        lines, previous = self.merged(self.lines), self.merged(self.previous)
        return dict(lines) | {
            line: lines.get(line, ZERO) + whole - previous.get(line, ZERO)
            for line, whole in self.merged(self.last_year).items()
            if self.rolls(line)
        }

    def on_annual_basis(self) -> Mapping[int, Decimal]:
        """Merged lines in the proportions of a full year, for ratios only."""
        if self.months == 12:
            return self.merged(self.lines)
        return {line: amount * self.annual_weight(line) for line, amount in self.rolled().items()}

    @property
    def annual_scale(self) -> int:
        """Dividing by it turns a figure of `on_annual_basis` into thousand UAH."""
        return 1 if self.months == 12 else self.months

    def changed(self, **fields: Any) -> Self:
        """A validated copy with these fields replaced."""
        return type(self)(**(dict(self) | fields))

    def year_before(self) -> Self | None:
        """Last year's statement, where this one is annual and holds any figures for it."""
        # An interim statement pairs last December's balance with part of last year's results.
        if self.months != 12 or not any(self.previous.values()):
            return None
        return self.changed(lines=self.previous, previous={}, year=self.year and self.year - 1)
