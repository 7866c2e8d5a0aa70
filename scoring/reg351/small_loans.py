"""The routes by which a bank may assess a small loan without the models, by overdue days alone."""

import datetime as dt
from decimal import Decimal
from functools import cache
from pathlib import Path

from scoring.reg351.corrections import Standing
from scoring.reg351.datafiles import read_file
from scoring.reg351.rules import CAP_CODES, Cited, Dated, Rules
from scoring.reg351.sole import Proprietor
from scoring.statement import Frozen

# The corrections and warnings that do not hold on these routes.
INDIVIDUAL_RULES = (*CAP_CODES, "interest_uncovered")


class SmallLoan(Frozen):
    """What a bank that takes such a route would find. It decides the bank's reserve, not whether it lends."""

    # Thousand UAH owed to that bank.
    limit: Decimal
    borrower_class: int
    pd: tuple[Decimal, Decimal]


class RouteClass(Frozen):
    # None for any number of days.
    overdue_up_to: int | None = None
    pd: tuple[Decimal, Decimal]


class Route(Cited):
    limit: Decimal
    classes: tuple[RouteClass, ...]

    def in_class(self, number: int) -> SmallLoan:
        return SmallLoan(limit=self.limit, borrower_class=number, pd=self.classes[number - 1].pd)

    def by_overdue(self, days: int) -> SmallLoan | None:
        for number, each in enumerate(self.classes, 1):
            if each.overdue_up_to is None or days <= each.overdue_up_to:
                return self.in_class(number)
        return None


class Routes(Dated):
    pooled_contracts: int
    simplified_capital_share: Decimal
    firm: Route
    sole: Route


@cache
def routes() -> Routes:
    return read_file(Path(__file__).with_name("small_loans.toml"), Routes)


def small_loan_for_firm(standing: Standing, rules: Rules, on: dt.date) -> SmallLoan | None:
    """None where the routes are closed to it."""
    register = rules.credit_register
    listed = any(drop.listed_class == standing.register_class for drop in register.drops)
    if standing.bankrupt or (listed and not register.suspended_until(on)):
        return None
    return routes().firm.by_overdue(standing.overdue_days)


def small_loan_for_sole(person: Proprietor) -> SmallLoan | None:
    route = routes().sole
    return route.in_class(len(route.classes)) if person.bankrupt else route.by_overdue(person.overdue_days)
