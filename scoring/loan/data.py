"""What the three data files beside this one hold."""

import calendar
import datetime as dt
from decimal import Decimal
from functools import cache, lru_cache, reduce
from pathlib import Path
from typing import Annotated, Self, TypeVar

from pydantic import Field, ValidationError, model_validator

from scoring.loan.amendments import Amendment, Temporary
from scoring.loan.terms import Loan, Purpose
from scoring.reg351 import clock
from scoring.reg351.datafiles import read_file
from scoring.reg351.rules import Dated
from scoring.reg351.schema import Day
from scoring.statement import Frozen, section_of

_HERE = Path(__file__).parent
PROGRAMMES_FILE = _HERE / "programmes.toml"
Rate = Annotated[Decimal, Field(gt=0)]


class Assumptions(Frozen):
    as_of: Day
    rate: Decimal
    months: int
    purpose: Purpose
    comfortable_cover: Decimal
    credit_line_share: Decimal
    least_loan: Decimal
    terms: dict[Purpose, tuple[int, ...]]
    # Zero in a check that was stored before they were assumed.
    present_rate: Decimal = Decimal(0)
    worthwhile_loan: Decimal = Decimal(0)
    programmes_fresh_months: int = 0


class InterestCover(Dated):
    least: Decimal


class GoodsTerm(Temporary):
    months: int


class SpecialPledge(Temporary):
    counted: Decimal
    # The beginnings of the borrower's KVED code; none for every activity.
    codes: tuple[str, ...] = ()


class Pledges(Dated):
    counted: dict[str, Decimal]
    goods_terms: tuple[GoodsTerm, ...] = ()
    farm_produce: SpecialPledge | None = None
    energy_equipment: SpecialPledge | None = None

    def longest_for_goods(self, on: dt.date) -> int | None:
        """In months."""
        return next((each.months for each in self.goods_terms if each.holds(on)), None)

    def for_loan(self, loan: Loan, kved: str, on: dt.date) -> Self:
        """With only the kinds that count for this loan."""
        counted, farm, energy = dict(self.counted), self.farm_produce, self.energy_equipment
        if loan.months > (self.longest_for_goods(on) or loan.months):
            del counted["goods"]
        elif farm and farm.holds(on) and kved.startswith(farm.codes):
            counted["farm_produce"] = farm.counted
        if energy and energy.holds(on) and loan.purpose is Purpose.INVESTMENT:
            counted["energy_equipment"] = energy.counted
        return self.model_copy(update={"counted": counted})


class MinimumWage(Dated):
    year: int
    amount: Decimal


class Regulation(Frozen):
    interest_cover: InterestCover
    pledges: Pledges
    minimum_wages: tuple[MinimumWage, ...]

    def minimum_wage(self, on: dt.date) -> MinimumWage:
        """That of the nearest year known."""
        return min(self.minimum_wages, key=lambda each: abs(each.year - on.year))


class Bars(Dated):
    # A reason -> the beginnings of KVED codes.
    barred: dict[str, tuple[str, ...]]
    doubtful: dict[str, tuple[str, ...]]
    # The reasons that have an exception, which no code shows.
    excepted: tuple[str, ...] = ()


class ForActivity(Frozen):
    # Section letters and the beginnings of KVED codes; none for every activity.
    codes: tuple[str, ...] = ()

    def covers(self, kved: str) -> bool:
        return not self.codes or section_of(kved) in self.codes or kved.startswith(self.codes)


class CheapActivity(ForActivity):
    name: str
    investment_limit: Decimal
    working_capital_limit: Decimal
    working_capital_rate: Rate
    last_day: Day | None = None


class CheapLoans(Dated):
    """Here and below, a field with a default is absent from the checks that earlier releases stored."""

    working_capital_months: int
    investment_months: int
    investment_rate: Rate
    investment_rate_with_jobs: Rate
    investment_rate_first_year: Rate
    investment_rate_medium: Rate
    medium_interest_cover_below: Decimal
    sole_unsecured: Decimal
    sole_unsecured_revenue: Decimal
    activities: tuple[CheapActivity, ...]
    new_jobs: int = 2
    days_late: int | None = None
    register_codes: tuple[str, ...] = ()


class GuaranteedActivity(ForActivity):
    name: str = ""
    limit: Decimal
    share: Decimal


class RepaidArrears(Temporary, ForActivity):
    days: int


class GuaranteeRules(Dated):
    worst_class: int
    worst_sole_class: int
    months: int
    days_without_overdue: int
    activities: tuple[GuaranteedActivity, ...]
    restricted_share: Decimal | None = None
    restricted_codes: tuple[str, ...] = ()
    repaid_arrears: RepaidArrears | None = None


class Sizes(Dated):
    # Revenue is thousand euros a year.
    small_revenue: Decimal
    small_staff: int
    medium_revenue: Decimal
    medium_staff: int


class ProgrammeRules(Frozen):
    bars: Bars
    cheap_loans: CheapLoans
    guarantee: GuaranteeRules
    sizes: Sizes | None = None


class ProgrammeLaw(ProgrammeRules):
    """The terms as they were read, and each change to them."""

    sizes: Sizes
    amendments: tuple[Amendment, ...] = ()

    @model_validator(mode="after")
    def _every_amendment_fits(self) -> Self:
        for each in self.amendments:
            try:
                self.on(each.first_day)
            except ValidationError as error:
                fault = error.errors()[0]
                place = ".".join(map(str, fault["loc"]))
                raise ValueError(f"the amendment of {each.first_day}: {place}: {fault['msg']}") from None
            except ValueError as error:
                raise ValueError(f"the amendment of {each.first_day}: {error}") from None
        return self

    def on(self, day: dt.date) -> ProgrammeRules:
        held = sorted((each for each in self.amendments if each.holds(day)), key=lambda each: each.first_day)
        tables = self.model_dump(exclude={"amendments"})
        return ProgrammeRules(**reduce(lambda own, each: each.applied_to(own), held, tables))


def ages_on(programme: Dated) -> dt.date:
    """The day from which its text may be out of date."""
    day = programme.text_of
    year, month = divmod(12 * day.year + day.month - 1 + assumptions().programmes_fresh_months, 12)
    return dt.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


Row = TypeVar("Row", bound=ForActivity)


def row_for(rows: tuple[Row, ...], kved: str) -> Row:
    return next(row for row in rows if row.covers(kved))


@cache
def assumptions() -> Assumptions:
    return read_file(_HERE / "assumptions.toml", Assumptions)


@cache
def regulation() -> Regulation:
    return read_file(_HERE / "regulation.toml", Regulation)


@cache
def programme_law() -> ProgrammeLaw:
    return read_file(PROGRAMMES_FILE, ProgrammeLaw)


def programme_rules(on: dt.date | None = None) -> ProgrammeRules:
    """The terms in force on that day, or today."""
    return _rules_on(on or clock.today())


@lru_cache(maxsize=32)
def _rules_on(day: dt.date) -> ProgrammeRules:
    return programme_law().on(day)
