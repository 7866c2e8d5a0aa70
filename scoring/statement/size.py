"""Size by the Accounting Law, article 2: a firm is of a size if it keeps to two of its three limits."""

from decimal import Decimal
from typing import NamedTuple

from scoring.statement.forms import Form

RATE_YEAR = 2025
_UAH_PER_EUR = Decimal("47.06345")  # that year's average


class SizeLimits(NamedTuple):
    assets: Decimal  # thousand UAH
    revenue: Decimal  # thousand UAH
    employees: int


SIZE_LIMITS = {
    Form.MICRO: SizeLimits(350 * _UAH_PER_EUR, 700 * _UAH_PER_EUR, 10),
    Form.SMALL: SizeLimits(4000 * _UAH_PER_EUR, 8000 * _UAH_PER_EUR, 50),
}
# Past two of these a firm is large.
MEDIUM_LIMITS = SizeLimits(20_000 * _UAH_PER_EUR, 40_000 * _UAH_PER_EUR, 250)


def size_by_law(assets: Form, revenue: Form, employees: Form) -> Form:
    """Given the size that each measure alone points to, two of three is the middle one."""
    return sorted((assets, revenue, employees), key=list(Form).index)[1]
