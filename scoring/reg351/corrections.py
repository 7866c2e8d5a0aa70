"""What the borrower's record does to the model's class."""

from typing import Literal

from pydantic import Field

from scoring.statement import Frozen

DEFAULT_CLASS = 10
# Days overdue from -> the best class still possible.
_OVERDUE_CAPS = ((91, DEFAULT_CLASS), (61, 8), (31, 5))
# Class in the Credit Register -> classes down.
_REGISTER_DROPS = {9: 2, 10: 3}


class Standing(Frozen):
    overdue_days: int = Field(default=0, ge=0)
    register_class: int | None = Field(default=None, ge=1, le=10)
    bankrupt: bool = False


class Correction(Frozen):
    code: Literal["overdue", "register", "bankruptcy"]
    before: int
    after: int


def correct(model_class: int, standing: Standing) -> tuple[int, tuple[Correction, ...]]:
    """The corrected class, and the corrections that changed it, in the order applied."""
    overdue = max(model_class, next((cap for days, cap in _OVERDUE_CAPS if standing.overdue_days >= days), 1))
    register = overdue
    if standing.register_class in _REGISTER_DROPS:
        register = max(
            overdue, min(overdue + _REGISTER_DROPS[standing.register_class], standing.register_class)
        )
    final = DEFAULT_CLASS if standing.bankrupt else register
    steps: tuple[tuple[Literal["overdue", "register", "bankruptcy"], int, int], ...] = (
        ("overdue", model_class, overdue),
        ("register", overdue, register),
        ("bankruptcy", register, final),
    )
    return final, tuple(
        Correction(code=code, before=before, after=after) for code, before, after in steps if before != after
    )
