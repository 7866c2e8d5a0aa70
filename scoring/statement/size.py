"""Size by the Accounting Law, article 2: a firm is of a size if it keeps to two of its three limits."""

import tomllib
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from scoring.statement.forms import Form

_LAW = tomllib.loads(Path(__file__).with_name("size.toml").read_text("utf-8"), parse_float=Decimal)
SIZE_SOURCE: str = _LAW["source"]
RATE_SOURCE: str = _LAW["euro"]["source"]
RATE_YEAR = max(map(int, _LAW["euro"]["by_year"]))
UAH_PER_EUR: Decimal = _LAW["euro"]["by_year"][str(RATE_YEAR)]
ANNUAL_DUE_MONTH: int = _LAW["filing"]["annual_due_month"]


class SizeLimits(NamedTuple):
    assets: Decimal  # thousand UAH
    revenue: Decimal  # thousand UAH
    employees: int


def _limits(size: str) -> SizeLimits:
    own = _LAW["limits"][size]
    return SizeLimits(own["assets"] * UAH_PER_EUR, own["revenue"] * UAH_PER_EUR, own["employees"])


SIZE_LIMITS = {form: _limits(form) for form in (Form.MICRO, Form.SMALL)}
# Past two of these a firm is large.
MEDIUM_LIMITS = _limits("medium")


def size_by_law(assets: Form, revenue: Form, employees: Form) -> Form:
    """Given the size that each measure alone points to, two of three is the middle one."""
    return sorted((assets, revenue, employees), key=list(Form).index)[1]
