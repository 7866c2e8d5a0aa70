"""What a sole proprietor's single-tax declaration says of the business. It holds nothing about the person."""

from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from typing import Self

from pydantic import Field

from scoring.statement.model import Frozen

# Ours: a shorter period may be all one season.
ROUGH_BELOW_MONTHS = 6
_FARMING = "01"
_HRYVNIA = Decimal("0.001")


class Tax(StrEnum):
    SINGLE = "single"
    # What a farmer adds to reach the minimum tax on land.
    LAND = "land"
    LEVY = "levy"
    CONTRIBUTION = "contribution"


class Declaration(Frozen):
    """Amounts are thousand UAH since January."""

    # The period's length; None where the file does not show it plainly.
    months: int | None = Field(default=None, ge=1, le=12)
    year: int | None = None
    kved: str | None = None
    # Row 08, and the sum of the rows above it where that is another.
    income: Decimal
    income_by_rows: Decimal | None = None
    # Only those that are filled in.
    taxes: dict[Tax, Decimal] = Field(default_factory=dict)
    # It was filed in place of an earlier one.
    amends: bool = False
    # From an owner who registered during the period.
    months_worked: int | None = Field(default=None, ge=1, le=12)

    @property
    def span(self) -> int:
        """The months that the amounts were earned in, once the period is known."""
        assert self.months
        return self.months_worked or self.months

    @property
    def is_rough(self) -> bool:
        return not self.months or self.span < ROUGH_BELOW_MONTHS

    @property
    def lacking(self) -> list[Tax]:
        """The tax on land is worked out only at the year's end, and only a farmer is asked for it."""
        may_owe_for_land = self.months != 12 and (self.kved or "").startswith(_FARMING)
        return [tax for tax in Tax if tax not in self.taxes and (tax is not Tax.LAND or may_owe_for_land)]

    @property
    def monthly_takings(self) -> Decimal:
        return self.a_month(self.income)

    @property
    def monthly_taxes(self) -> Decimal:
        return self.a_month(*self.taxes.values())

    def a_month(self, *amounts: Decimal) -> Decimal:
        return (sum(amounts, Decimal(0)) / self.span).quantize(_HRYVNIA, ROUND_HALF_UP)

    def earned_in(self, months: int) -> Self:
        """It gives the period where that is unknown. Raises ValueError unless the months fit into it."""
        if not 1 <= months <= (self.months or 12):
            raise ValueError("the months do not fit into the period")
        period = self.months or months
        return self.model_copy(
            update={"months": period, "months_worked": months if months < period else None}
        )

    @property
    def merit(self) -> tuple[bool, int, int, bool]:
        """Of several, the best is the latest that is long enough, as last amended."""
        return not self.is_rough, self.year or 0, self.months or 0, self.amends
