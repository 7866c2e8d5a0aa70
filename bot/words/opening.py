"""What a sentence states about a business and the loan that it wants."""

import re
from decimal import Decimal
from enum import StrEnum
from itertools import groupby
from typing import Literal

from pydantic import BaseModel, Field

from bot.words.cues import group
from bot.words.figures import DAY, Figure, Measure
from bot.words.said import Places, Said
from scoring.activities import Guess, guess_activity
from scoring.activities.spelling import BREAK
from scoring.statement import section_of

Who = Literal["sole", "company", "micro", "small", "full"]
# The exact before the vague.
_WHO: tuple[Who, ...] = ("micro", "small", "full", "sole", "company")
_PURPOSES = ("credit_line", "investment", "working_capital")
# A number with no unit is no sum below the first, and is thousands below the second.
_LEAST_SUM, _LEAST_IN_HRYVNIAS = 10, 1000
_MOST_BARE_WORDS, _MOST_OFFERED = 3, 4
_CODE = re.compile(r"\d\d\.\d\d")
_MONTH = Decimal(365) / 12


class Role(StrEnum):
    """What a sum is. Each is a group of words in data/common.toml."""

    TAKINGS = "takings"
    COSTS = "costs"
    PROFIT = "profit"
    PAYMENTS = "payments"
    OWNED = "owned"
    LOAN = "loan"


class Doubt(BaseModel):
    amount: Decimal
    # What it may be, the likeliest first.
    options: list[Literal["loan", "month", "year"]]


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
    # A number that counts something unknown: perhaps a term.
    has_stray_number: bool = False

    @property
    def about_business(self) -> bool:
        return any((self.who, self.kved, self.takings, self.costs, self.payments))

    @property
    def about_loan(self) -> bool:
        return any((self.loan, self.months, self.rate))

    def loan_alone(self) -> "Told":
        doubts = [each for each in self.doubts if self.wants_loan and "loan" in each.options]
        business = dict.fromkeys(("who", "kved", "takings", "costs", "payments"))
        return self.model_copy(update=business | {"doubts": doubts})


def read_opening(said: Said, *, under_result: bool = False, at_amount: bool = False) -> Told:
    """Under a result, a sum with a term is a loan, however short the term.

    Where an amount is being asked, a month's sum is takings only if it is called so.
    """
    if not said.is_readable:
        return Told()
    return _Reader(said, under_result, at_amount).read()


class _Reader:
    def __init__(self, said: Said, under_result: bool, at_amount: bool) -> None:
        self._at_amount = at_amount
        self._said, self._under_result, self._told = said, under_result, Told()
        self._roles: dict[int, Role] = {}
        # A phrase outranks the words in it: «маю кредит» is no wish for one.
        found = [(places, role) for role in Role for places in said.occurrences(group(role))]
        for places, role in sorted(found, key=lambda each: len(each[0])):
            self._roles |= dict.fromkeys(places, role)
        self._sums = [at for at in said.figures if self._is_sum(at)]
        self._times = {
            at: figure
            for at, figure in said.figures.items()
            if figure.measure in (Measure.TIME, Measure.YEAR)
        }
        self._flows: dict[Role, tuple[Decimal, Decimal | None]] = {}

    def read(self) -> Told:
        said, told = self._said, self._told
        told.who = next((who for who in _WHO if self._affirmed(f"is_{who}")), None)
        for at in self._sums:
            self._take_sum(at)
        self._take_flows()
        told.wants_loan = bool(self._affirmed("a_loan") and self._affirmed("want")) or bool(told.loan)
        if told.wants_loan or told.doubts or self._under_result:
            self._take_terms()
        counts = {at for at, each in said.figures.items() if each.measure is Measure.COUNT}
        told.has_stray_number = not counts <= {*self._sums}
        names_itself = said.of("mine") or (len(said.content) <= _MOST_BARE_WORDS and not said.figures)
        if told.about_business or told.wants_loan or told.doubts or (names_itself and not said.asks):
            self._take_activity()
        return told

    def _affirmed(self, name: str) -> Places:
        return self._said.match((group(name),), affirmed=True)

    def _is_sum(self, at: int) -> bool:
        figure, said = self._said.figures[at], self._said
        if figure.measure is not Measure.COUNT:
            return figure.measure is Measure.MONEY
        # «3 група», «15 працівників» and «КВЕД 47.11» count something else.
        after = said.figures.get(at + 1)
        is_open = at + 1 not in said.content or at + 1 in self._roles or after
        is_round = (figure.value or 0) >= _LEAST_SUM and not (figure.value or 0) % 1
        is_large = (figure.value or 0) >= _LEAST_IN_HRYVNIAS and len(said.content) > 1
        has_company = after or any(each in self._roles for each in self._said.clause(at))
        return bool(is_round and (is_large or (is_open and has_company))) and at - 1 not in said.of("counted")

    def _reach(self, at: int) -> tuple[list[int], list[int]]:
        """The places on either side, the nearest first, as far as the clause's end or another sum."""
        clause = self._said.clause(at)
        start = max((each + 1 for each in self._sums if clause.start <= each < at), default=clause.start)
        end = min((each for each in self._sums if at < each < clause.stop), default=clause.stop)
        return list(range(at - 1, start - 1, -1)), list(range(at + 1, end))

    def _role(self, at: int) -> Role | None:
        before, after = self._reach(at)
        # A word between two sums belongs to the second, unless the first has none and it follows closely.
        if after and after[-1] + 1 in self._sums:
            after = after[:1] if self._roles.get(after[0]) is not Role.LOAN else []
        elif len(self._sums) == 1 and not any(each in self._roles for each in (*before, *after)):
            # «Хочу кредит, десь 300 тисяч».
            before = (
                list(self._said.clause(self._said.clause(at).start - 2))[::-1]
                if self._said.clause(at).start
                else []
            )
        place = next((each for each in (*before, *after) if each in self._roles), None)
        if place is None:
            return None
        role = self._roles.pop(place) if place > at else self._roles[place]
        # «Хочу на оренду 50 тисяч» is a loan, and «плачу за кредитом» is none.
        others = {self._roles.get(each) for each in before}
        if role is Role.LOAN and Role.PAYMENTS in others and not self._said.of("want"):
            return Role.PAYMENTS
        # «Не треба 500» wants nothing, but «чи не дадуть 500?» does.
        return Role.OWNED if {place, at} & self._said.denied and not self._said.asks else role

    def _time(self, at: int) -> Figure | None:
        before, after = self._reach(at)
        # «Працюю 5 років» is no period and no term.
        near = [each for each in (*after, *before) if each in self._times]
        near = [
            each
            for each in near
            if self._times[each].lead or self._times[each].measure is Measure.YEAR or each == at + 1
        ]
        near = [
            each for each in near if each < at or not any(at < cue < each for cue in self._opens_next(at))
        ]
        return self._times.pop(near[0]) if near else None

    def _opens_next(self, at: int) -> list[int]:
        """The words after a sum that begin to speak of the next one."""
        after = self._reach(at)[1]
        return (
            [each for each in after if each in self._roles] if after and after[-1] + 1 in self._sums else []
        )

    def _take_sum(self, at: int) -> None:
        told, figure = self._told, self._said.figures[at]
        role, time = self._role(at), self._time(at)
        if not (amount := figure.value) or role is Role.OWNED or at - 1 in self._said.of("minus"):
            told.left_out = True
            return
        if figure.measure is Measure.COUNT and amount >= _LEAST_IN_HRYVNIAS:
            amount /= 1000
        months = _months(time)
        is_term = bool(time and time.measure is Measure.TIME and time.counted and time.lead != "per")
        is_rate_of_flow = bool(time and months and not is_term and (months < 12 or time.lead != "for"))
        if role is Role.PAYMENTS and self._under_result and not is_rate_of_flow:
            # «Який платіж за 250 тисяч?»
            role = Role.LOAN
        if role not in (None, Role.LOAN):
            assert role
            told.left_out |= role in self._flows
            self._flows.setdefault(role, (amount, months))
        elif is_rate_of_flow and role is None and not (self._under_result or self._at_amount):
            self._flows.setdefault(Role.TAKINGS, (amount, months))
        elif is_rate_of_flow and not (self._under_result and months == 12):
            periods = {Decimal(1): "month", Decimal(12): "year"}
            told.doubts.append(
                Doubt(amount=amount, options=[*filter(None, [periods.get(months or DAY)]), "loan"])
            )
        elif told.loan:
            told.left_out = True
        elif role or is_term or (self._under_result and (time or self._has_terms())):
            told.loan, told.months = amount, None if not time or time.rough else months
        else:
            told.doubts.append(
                Doubt(amount=amount, options=["loan", "year"] if time else ["loan", "month", "year"])
            )
            told.months = told.months or months

    def _has_terms(self) -> bool:
        said = self._said
        return bool(said.of("what_if")) or any(each.measure is Measure.RATE for each in said.figures.values())

    def _take_flows(self) -> None:
        told = self._told
        amount, period = self._flows.pop(Role.TAKINGS, (None, None))
        if amount and period:
            told.takings = amount / period
        elif amount:
            told.doubts.append(Doubt(amount=amount, options=["month", "year"]))
        # Costs that are named beside the takings are for the same period.
        monthly = {
            role: amount / months
            for role, (amount, own) in self._flows.items()
            if (months := own or (1 if role is Role.PAYMENTS else period))
        }
        told.costs, told.payments = monthly.get(Role.COSTS), monthly.get(Role.PAYMENTS)
        profit = monthly.get(Role.PROFIT)
        if profit and told.takings and told.costs is None and profit <= told.takings:
            told.costs = told.takings - profit
        else:
            told.left_out |= Role.PROFIT in self._flows
        told.left_out |= len(monthly) < len(self._flows)

    def _take_terms(self) -> None:
        said, told = self._said, self._told
        terms = (
            each
            for each in self._times.values()
            if each.measure is Measure.TIME
            and not each.rough
            and (each.lead == "for" or (self._under_result and (each.counted or bool(told.loan))))
        )
        term = next((each for each in terms if each.counted or each.value == 12), None)
        told.months = told.months or _months(term)
        rates = (each for each in said.figures.values() if each.measure is Measure.RATE and not each.rough)
        told.rate = next((each.value for each in rates), None)
        purposes = [each for each in _PURPOSES if self._affirmed(each) & self._loans_words()]
        told.purpose = purposes[0] if len(purposes) == 1 or "credit_line" in purposes else None

    def _loans_words(self) -> Places:
        """From each word about a loan to the end of its clause, or to a word about the business."""
        said, found = self._said, set[int]()
        own = said.of("mine").union(at for at, role in self._roles.items() if role is not Role.LOAN)
        starts = [at for at, role in self._roles.items() if role is Role.LOAN]
        for start in starts + (self._sums if self._told.loan and not starts else []):
            clause = self._said.clause(start)
            found.update(
                range(start, min((at for at in own if start < at < clause.stop), default=clause.stop))
            )
        return frozenset(found)

    def _take_activity(self) -> None:
        """What a loan will buy is no activity, but «кредит для пекарні» names one."""
        said = self._said
        codes = {at for at, each in said.figures.items() if _CODE.fullmatch(each.text)}
        named = (said.of(each) for each in ("plain", *(f"is_{who}" for who in _WHO)))
        with_sums = {at for each in self._sums for at in said.clause(each)}
        spent = ((self._roles.keys() & with_sums) - said.of("trading")).union(
            said.figures.keys() - codes, *named
        )
        bought = frozenset[int]().union(*map(said.of, _PURPOSES))
        for left_out in (self._loans_words(), bought):
            # One clause at a time, since words about something else make an activity doubtful.
            clauses = zip(
                *(_without(said, spent | left_out, each) for each in (frozenset(), said.of("doing"))),
                strict=True,
            )
            guesses = [each for each in map(_surest, clauses) if each.codes]
            found = list(
                dict.fromkeys(code for each in guesses for code in each.codes[: 1 if each.sure else None])
            )
            if any(each.sure for each in guesses) and len(set(map(section_of, found))) == 1:
                self._told.kved = found[0]
            elif found and any(not said.words[at].is_light for at in said.content - spent - left_out):
                self._told.offered = found[:_MOST_OFFERED]
            if found:
                return


def _surest(wordings: tuple[str, ...]) -> Guess:
    return max(map(guess_activity, dict.fromkeys(wordings)), key=lambda each: each.sure)


def _without(said: Said, left_out: set[int], verbs: Places) -> list[str]:
    """The clauses that remain. A small word stays only where it joins two others."""
    pronoun = {at for at, word in enumerate(said.words) if word.text == "it" and "IT" in said.text}
    kept = (said.content | pronoun) - left_out
    joining = {at for at in range(len(said.words)) if {at - 1, at + 1} <= kept} - left_out
    clauses = groupby(sorted(at for at in kept | joining if said.words[at].text != BREAK), key=said.clause)
    return [" ".join(said.words[at].text for at in places if at not in verbs) for _, places in clauses]


def _months(time: Figure | None) -> Decimal | None:
    if time is None or time.measure is Measure.YEAR:
        return time and Decimal(12)
    # A day's takings are for the calendar's month, not for one of thirty days.
    return time.value and (time.value / DAY / _MONTH if time.value < 1 else time.value)
