"""The sums in a sentence, each with what it is called and the time that goes with it."""

from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from bot.words.cues import group
from bot.words.figures import DAY, Figure, Measure
from bot.words.said import Said

# A number with no unit is no sum below the first, and is thousands below the second.
_LEAST_SUM, _LEAST_IN_HRYVNIAS = 10, 1000
_DAYS_IN_MONTH = Decimal(365) / 12


class Role(StrEnum):
    """What a sum is called. Each is a group of words in data/common.toml."""

    TAKINGS = "takings"
    COSTS = "costs"
    PROFIT = "profit"
    PAYMENTS = "payments"
    # One that nothing is made of, such as a debt or a flat's worth.
    OTHER = "other_sum"
    LOAN = "loan"


class Sum(NamedTuple):
    at: int
    # Thousand UAH; None where it could not be read.
    amount: Decimal | None
    role: Role | None
    time: Figure | None

    @property
    def months(self) -> Decimal | None:
        return months_of(self.time)

    @property
    def has_term(self) -> bool:
        """«На 2 роки»."""
        time = self.time
        return bool(time and time.measure is Measure.TIME and time.counted and time.lead != "per")

    @property
    def is_flow(self) -> bool:
        """«На місяць», «за рік». «На рік» may be either a flow or a term."""
        time, months = self.time, self.months
        return bool(time and months and not self.has_term and (months < 12 or time.lead != "for"))


def months_of(time: Figure | None) -> Decimal | None:
    if time is None or time.measure is Measure.YEAR:
        return time and Decimal(12)
    # A day's takings are for the calendar's month, not for one of thirty days.
    return time.value and (time.value / DAY / _DAYS_IN_MONTH if time.value < 1 else time.value)


class Sums:
    """`found` are the sums, `roles` the words that name any, and `times` those that no sum took."""

    def __init__(self, said: Said) -> None:
        self._said = said
        self.roles: dict[int, Role] = {}
        # A phrase outranks the words in it: «маю кредит» is no wish for one.
        named = [(places, role) for role in Role for places in said.occurrences(group(role))]
        for places, role in sorted(named, key=lambda each: len(each[0])):
            self.roles |= dict.fromkeys(places, role)
        self.times = {
            at: each for at, each in said.figures.items() if each.measure in (Measure.TIME, Measure.YEAR)
        }
        self._places = [at for at in said.figures if self._is_sum(at)]
        self._free_roles = dict(self.roles)
        self.found = [Sum(at, self._amount(at), self._role(at), self._time(at)) for at in self._places]

    def _is_sum(self, at: int) -> bool:
        said, figure = self._said, self._said.figures[at]
        if figure.measure is not Measure.COUNT:
            return figure.measure is Measure.MONEY
        value = figure.value or Decimal(0)
        if value < _LEAST_SUM or value % 1 or at - 1 in said.of("counted"):
            return False
        if value >= _LEAST_IN_HRYVNIAS:
            return len(said.content) > 1
        # «15 працівників» counts something else.
        is_open = at + 1 not in said.content or at + 1 in self.roles
        return at + 1 in said.figures or (is_open and any(each in self.roles for each in said.clause(at)))

    def _amount(self, at: int) -> Decimal | None:
        figure = self._said.figures[at]
        if not figure.value or at - 1 in self._said.of("minus"):
            return None
        in_hryvnias = figure.measure is Measure.COUNT and figure.value >= _LEAST_IN_HRYVNIAS
        return figure.value / 1000 if in_hryvnias else figure.value

    def _reach(self, at: int) -> tuple[list[int], list[int], bool]:
        """The places on either side in its clause, the nearest first, and whether another sum follows."""
        clause = self._said.clause(at)
        start = max((each + 1 for each in self._places if clause.start <= each < at), default=clause.start)
        end = min((each for each in self._places if at < each < clause.stop), default=clause.stop)
        return list(range(at - 1, start - 1, -1)), list(range(at + 1, end)), end in self._places

    def _role(self, at: int) -> Role | None:
        said, roles = self._said, self._free_roles
        before, after, is_followed = self._reach(at)
        if is_followed:
            # The words between two sums name the second, but for one right after the first.
            after = [each for each in after[:1] if roles.get(each) is not Role.LOAN]
        elif len(self._places) == 1 and roles.keys().isdisjoint(before + after) and said.clause(at).start:
            # «Хочу кредит, десь 300 тисяч».
            before = list(reversed(said.clause(said.clause(at).start - 2)))
        if (place := next((each for each in before + after if each in roles), None)) is None:
            return None
        beside = {roles.get(each) for each in before}
        is_net = Role.PROFIT in beside | {roles.get(each) for each in after}
        role = roles.pop(place) if place > at else roles[place]
        # «Не треба 500» wants nothing, though «чи не дадуть 500?» does; nor is «хочу заробляти» a fact.
        is_denied = not said.denied.isdisjoint((place, at)) and not said.asks
        if is_denied or (role is Role.TAKINGS and place - 1 in said.of("want")):
            return Role.OTHER
        if role is Role.LOAN and Role.PAYMENTS in beside and not said.of("want"):
            return Role.PAYMENTS  # «плачу за кредитом»
        return Role.PROFIT if role is Role.TAKINGS and is_net else role

    def _time(self, at: int) -> Figure | None:
        before, after, is_followed = self._reach(at)
        if is_followed:
            end = next((each for each in after if each in self.roles), None)
            after = [each for each in after if end is None or each < end]
        for place in after + before:
            time = self.times.get(place)
            # «Працюю 5 років» is no period and no term.
            if time and (time.lead or time.measure is Measure.YEAR or place == at + 1):
                return self.times.pop(place)
        return None
