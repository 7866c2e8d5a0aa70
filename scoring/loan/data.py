"""What the three data files beside this one hold."""

from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TypeVar

from scoring.loan.terms import Purpose
from scoring.reg351.datafiles import read_file
from scoring.reg351.rules import Cited
from scoring.reg351.schema import Day
from scoring.statement import Frozen, section_of

_HERE = Path(__file__).parent


class Assumptions(Frozen):
    as_of: Day
    rate: Decimal
    months: int
    purpose: Purpose
    comfortable_cover: Decimal
    credit_line_share: Decimal
    least_loan: Decimal
    terms: dict[Purpose, tuple[int, ...]]


class Dated(Cited):
    text_of: Day


class InterestCover(Dated):
    least: Decimal


class Pledges(Dated):
    counted: dict[str, Decimal]


class Regulation(Frozen):
    interest_cover: InterestCover
    pledges: Pledges


class Bars(Dated):
    # A reason -> the beginnings of KVED codes.
    barred: dict[str, tuple[str, ...]]
    doubtful: dict[str, tuple[str, ...]]


class ForActivity(Frozen):
    # Section letters and the beginnings of KVED codes; none for every activity.
    codes: tuple[str, ...] = ()


class CheapActivity(ForActivity):
    name: str
    investment_limit: Decimal
    working_capital_limit: Decimal
    working_capital_rate: Decimal
    last_day: Day | None = None


class CheapLoans(Dated):
    working_capital_months: int
    investment_months: int
    investment_rate: Decimal
    investment_rate_with_jobs: Decimal
    investment_rate_first_year: Decimal
    investment_rate_medium: Decimal
    medium_interest_cover_below: Decimal
    sole_unsecured: Decimal
    sole_unsecured_revenue: Decimal
    activities: tuple[CheapActivity, ...]


class GuaranteedActivity(ForActivity):
    limit: Decimal
    share: Decimal


class GuaranteeRules(Dated):
    worst_class: int
    worst_sole_class: int
    months: int
    days_without_overdue: int
    activities: tuple[GuaranteedActivity, ...]


class ProgrammeRules(Frozen):
    bars: Bars
    cheap_loans: CheapLoans
    guarantee: GuaranteeRules


Row = TypeVar("Row", bound=ForActivity)


def row_for(rows: tuple[Row, ...], kved: str) -> Row:
    section = section_of(kved)
    return next(row for row in rows if not row.codes or section in row.codes or kved.startswith(row.codes))


@cache
def assumptions() -> Assumptions:
    return read_file(_HERE / "assumptions.toml", Assumptions)


@cache
def regulation() -> Regulation:
    return read_file(_HERE / "regulation.toml", Regulation)


@cache
def programme_rules() -> ProgrammeRules:
    return read_file(_HERE / "programmes.toml", ProgrammeRules)
