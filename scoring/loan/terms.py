"""A loan as it is asked for, and what it costs a month."""

from decimal import ROUND_FLOOR, Context, Decimal
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import Any, Self

from pydantic import Field, ValidationError, field_validator

from scoring.statement import Frozen
from scoring.statement.amounts import MAX_AMOUNT

MAX_MONTHS = 360
MAX_RATE = 1000
_FINEST_RATE = Decimal("1e-6")
_FINEST = 10**30
_FAULTS = {
    "greater_than": "not_positive",
    "greater_than_equal": "negative",
    "less_than": "too_large",
    "less_than_equal": "too_large",
    "int_from_float": "not_whole",
    "enum": "unknown",
}


class Purpose(StrEnum):
    WORKING_CAPITAL = "working_capital"
    INVESTMENT = "investment"
    CREDIT_LINE = "credit_line"


class LoanError(ValueError):
    """`field` is amount, or one of `Terms`. `fault` is unreadable, above_line, or one of _FAULTS' values."""

    def __init__(self, field: str, fault: str) -> None:
        super().__init__(f"loan {field}: {fault}")
        self.field, self.fault = field, fault


class Terms(Frozen):
    """What the borrower said beside the amount. Our assumptions stand in for the rest."""

    purpose: Purpose | None = None
    months: int | None = Field(default=None, gt=0, le=MAX_MONTHS)
    # Per cent a year.
    rate: Decimal | None = Field(default=None, gt=0, le=MAX_RATE)
    # The principal that a firm already repays, thousand UAH a month.
    payments: Decimal | None = Field(default=None, ge=0, lt=MAX_AMOUNT)
    # For the small forms, which show neither: the part of line 1595 owed to banks and lessors, and the
    # yearly rate on present loans.
    long_loans: Decimal | None = Field(default=None, ge=0, lt=MAX_AMOUNT)
    present_rate: Decimal | None = Field(default=None, ge=0, le=MAX_RATE)

    @field_validator("rate")
    @classmethod
    def _few_digits(cls, rate: Decimal | None) -> Decimal | None:
        """The rate is raised exactly to the power of the term, so its digits are kept few."""
        return rate if rate is None or rate == round(rate, 6) else max(round(rate, 6), _FINEST_RATE)

    def rate_on_present_loans(self, assumed: Decimal) -> Decimal:
        return assumed if self.present_rate is None else self.present_rate

    def changed(self, **fields: Any) -> Self:
        """A validated copy. Raises LoanError."""
        try:
            return type(self)(**(dict(self) | fields))
        except ValidationError as error:
            fault = error.errors()[0]
            raise LoanError(str(fault["loc"][0]), _FAULTS.get(fault["type"], "unreadable")) from None


class Loan(Frozen):
    amount: Decimal
    purpose: Purpose
    months: int
    rate: Decimal

    def but(self, **fields: Any) -> Self:
        return self.model_copy(update=fields)

    @property
    def yearly_share(self) -> Fraction:
        return share_of(self.rate)

    @property
    def interest(self) -> Fraction:
        """A year's, on the whole amount."""
        return Fraction(self.amount) * self.yearly_share


def checked_amount(amount: Decimal) -> Decimal:
    if not 0 < amount < MAX_AMOUNT:
        raise LoanError("amount", "too_large" if amount > 0 else "not_positive")
    return amount


@lru_cache(maxsize=256)
def share_of(per_cent: Decimal) -> Fraction:
    return Fraction(per_cent) / 100


@lru_cache(maxsize=256)
def annuity(rate: Decimal, months: int) -> Fraction:
    """The equal monthly payment on a loan of 1."""
    monthly = Fraction(rate) / 1200
    payment = monthly / (1 - (1 + monthly) ** -months)
    # A long term's thousands of digits would slow every step, and no sum in kopecks lies on their limit.
    return payment if payment.denominator < _FINEST else Fraction(floor(payment * _FINEST), _FINEST)


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def floored(amount: Fraction) -> Decimal:
    """To a hundred hryvnias, and not below zero."""
    return Decimal(max(floor(amount * 10), 0)) / 10


def rounded_down(amount: Decimal) -> Decimal:
    """To a sum that a person would ask for."""
    return Context(prec=3, rounding=ROUND_FLOOR).plus(amount) + 0
