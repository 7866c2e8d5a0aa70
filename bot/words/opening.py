"""What a sentence states about a business and the loan that it wants."""

from decimal import Decimal
from enum import Enum, auto
from typing import Literal

from pydantic import BaseModel, Field

from bot.words.cues import group
from bot.words.figures import Measure
from bot.words.said import Places, Said
from bot.words.sums import Role, Sum, Sums, months_of
from bot.words.trade import trade_named

Who = Literal["sole", "company", "micro", "small", "full"]
Option = Literal["loan", "month", "year"]
# The exact before the vague.
_WHO: tuple[Who, ...] = ("micro", "small", "full", "sole", "company")
_PURPOSES = ("credit_line", "investment", "working_capital")
_PERIODS: dict[Decimal | None, list[Option]] = {Decimal(1): ["month"], Decimal(12): ["year"]}
_MOST_BARE_WORDS = 3


class Where(Enum):
    """What the owner is looking at decides what goes without saying."""

    # «200 тисяч на місяць» is takings.
    START = auto()
    # A sum with any term or rate is a loan.
    RESULT = auto()
    # Sums are a month's.
    MONTHLY = auto()
    ELSEWHERE = auto()


class Doubt(BaseModel):
    amount: Decimal
    # What it may be, the likeliest first.
    options: list[Option]
    # Named beside it, and so for the same period.
    costs: Decimal | None = None


class Told(BaseModel):
    """Amounts are thousand UAH; takings, costs and payments are a month's."""

    who: Who | None = None
    kved: str | None = None
    # The codes that it may mean, where the activity is in doubt.
    offered: list[str] = Field(default_factory=list)
    takings: Decimal | None = None
    costs: Decimal | None = None
    payments: Decimal | None = None
    wants_loan: bool = False
    loan: Decimal | None = None
    months: Decimal | None = None
    rate: Decimal | None = None
    purpose: str | None = None
    # Sums that may be either income or a loan, or income for an unknown period.
    doubts: list[Doubt] = Field(default_factory=list)
    # Whether a sum was left out: a range, a foreign currency, or one that nothing is made of.
    left_out: bool = False
    # A number that counts something unknown: perhaps a term, or another sum.
    has_stray_number: bool = False

    @property
    def has_flows(self) -> bool:
        return any((self.takings, self.costs, self.payments))

    @property
    def about_business(self) -> bool:
        return self.has_flows or bool(self.who or self.kved)

    def loan_alone(self) -> "Told":
        business = dict.fromkeys(("who", "kved", "takings", "costs", "payments"))
        left_out = self.left_out or self.has_flows or bool(self.doubts)
        return self.model_copy(update=business | {"doubts": [], "offered": [], "left_out": left_out})


def read_opening(said: Said, where: Where = Where.START) -> Told:
    return _Reader(said, where).read() if said.is_readable else Told()


class _Reader:
    def __init__(self, said: Said, where: Where) -> None:
        self._said, self._where, self._sums, self._told = said, where, Sums(said), Told()
        self._flows: dict[Role, Sum] = {}

    def read(self) -> Told:
        said, told = self._said, self._told
        told.who = next((who for who in _WHO if self._affirmed(f"is_{who}")), None)
        for each in self._sums.found:
            self._take_sum(each)
        self._take_flows()
        told.wants_loan = bool(told.loan or (self._affirmed("a_loan") and self._affirmed("want")))
        self._take_terms()
        counts = {at for at, each in said.figures.items() if each.measure is Measure.COUNT}
        told.has_stray_number = not counts <= {each.at for each in self._sums.found}
        names_itself = said.of("mine") or (len(said.content) <= _MOST_BARE_WORDS and not said.figures)
        if told.about_business or told.wants_loan or told.doubts or (names_itself and not said.asks):
            self._take_activity()
        return told

    def _affirmed(self, name: str) -> Places:
        return self._said.match((group(name),), affirmed=True)

    def _role_of(self, found: Sum) -> Role | None:
        """What it is called, or what goes without saying."""
        said, under_result = self._said, self._where is Where.RESULT
        if found.role is Role.LOAN and found.is_flow and not (under_result and found.months == 12):
            return None  # «треба 50 тисяч на місяць»
        if found.role is Role.LOAN and Role.PAYMENTS in self._sums.roles.values() and not under_result:
            return Role.LOAN if said.of("want") or said.asks else Role.OTHER  # «кредит 300, плачу 12»
        if found.role is Role.PAYMENTS and under_result and not found.is_flow:
            return Role.LOAN  # «який платіж за 250 тисяч?»
        if found.role:
            return found.role
        if found.is_flow and not (under_result and found.months == 12):
            is_spent = found.at - 1 in said.of("working_capital")  # «оренда 20 тисяч на місяць»
            return Role.TAKINGS if self._where is Where.START and not is_spent else None
        has_rate = any(each.measure is Measure.RATE for each in said.figures.values())
        is_tried = under_result and (
            found.time or has_rate or said.of("what_if") or Role.LOAN in self._sums.roles.values()
        )
        return Role.LOAN if found.has_term or is_tried else None

    def _take_sum(self, found: Sum) -> None:
        told, role = self._told, self._role_of(found)
        if not found.amount or role in (Role.OTHER, *self._flows) or (role is Role.LOAN and told.loan):
            told.left_out = True
        elif role is Role.LOAN:
            told.loan, told.months = found.amount, None if found.time and found.time.rough else found.months
        elif role:
            self._flows[role] = found
        elif found.is_flow:
            told.doubts.append(Doubt(amount=found.amount, options=[*_PERIODS.get(found.months, ()), "loan"]))
        else:
            options: list[Option] = ["loan", "year"] if found.time else ["loan", "month", "year"]
            told.doubts.append(Doubt(amount=found.amount, options=options))
            told.months = told.months or found.months

    def _take_flows(self) -> None:
        told, flows = self._told, self._flows
        takings = flows.get(Role.TAKINGS)
        # What is named beside the takings is for the same period.
        usual = (takings and takings.months) or (Decimal(1) if self._where is Where.MONTHLY else None)
        monthly = {
            role: each.amount / months
            for role, each in flows.items()
            if each.amount and (months := each.months or (1 if role is Role.PAYMENTS else usual))
        }
        told.takings, told.costs = monthly.get(Role.TAKINGS), monthly.get(Role.COSTS)
        told.payments = monthly.get(Role.PAYMENTS, Decimal(0) if self._said.of("no_loans") else None)
        used = monthly.keys() - {Role.PROFIT}
        if takings and takings.amount and not told.takings:
            costs = None if told.costs else flows.get(Role.COSTS)
            told.doubts.append(
                Doubt(amount=takings.amount, options=["month", "year"], costs=costs and costs.amount)
            )
            used |= {Role.TAKINGS, Role.COSTS}
        profit = monthly.get(Role.PROFIT)
        if profit and told.takings and told.costs is None and profit <= told.takings:
            told.costs = told.takings - profit
            used.add(Role.PROFIT)
        told.left_out |= not flows.keys() <= used

    def _take_terms(self) -> None:
        said, told = self._said, self._told
        terms = (
            each
            for at, each in self._sums.times.items()
            if each.measure is Measure.TIME and not each.rough and (each.counted or each.value == 12)
            if each.lead == "for"
            or self._where is Where.RESULT
            or (each.bound > 0 and at in self._loans_words())
        )
        told.months = told.months or months_of(next(terms, None))
        rates = (each for each in said.figures.values() if each.measure is Measure.RATE and not each.rough)
        told.rate = next((each.value for each in rates), None)
        purposes = [each for each in _PURPOSES if self._affirmed(each) & self._loans_words()]
        told.purpose = purposes[0] if len(purposes) == 1 or "credit_line" in purposes else None

    def _loans_words(self) -> Places:
        """From each word about a loan to the end of its clause, or to a word about the business."""
        said, roles, found = self._said, self._sums.roles, set[int]()
        own = said.of("mine").union(at for at, role in roles.items() if role is not Role.LOAN)
        starts = [at for at, role in roles.items() if role is Role.LOAN]
        for start in starts or [each.at for each in self._sums.found if self._told.loan]:
            stop = said.clause(start).stop
            found.update(range(start, min((at for at in own if start < at < stop), default=stop)))
        return frozenset(found)

    def _take_activity(self) -> None:
        """What a loan will buy is no activity, but «кредит для пекарні» names one."""
        said, told = self._said, self._told
        beside_sums = {at for each in self._sums.found for at in said.clause(each.at)}
        spent = frozenset(self._sums.roles.keys() & beside_sums) - said.of("trading")
        spent |= said.of("no_loans", *(f"is_{who}" for who in _WHO))
        for about_the_loan in (self._loans_words(), said.of(*_PURPOSES)):
            if (guess := trade_named(said, spent | about_the_loan)).codes:
                told.kved, told.offered = (guess.codes[0], []) if guess.sure else (None, guess.codes)
                return
