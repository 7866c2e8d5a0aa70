"""The three sets of statement forms, and their lines on each blank. The blanks are in forms.toml."""

import datetime as dt
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cache
from pathlib import Path

from scoring.statement.sums import lines_in

# A total and its parts.
Identity = tuple[str, str]


class Form(StrEnum):
    MICRO = "micro"  # 1-мс and 2-мс
    SMALL = "small"  # 1-м and 2-м
    FULL = "full"  # forms 1 and 2


@dataclass(frozen=True, eq=False)
class Layout:
    """One form on one blank. forms.toml explains the fields."""

    lines: tuple[int, ...]
    identities: tuple[Identity, ...]
    optional: frozenset[str]
    taken_from: Mapping[int, int]
    long_loans: int | None

    def identities_for(self, lines: Mapping[int, Decimal]) -> list[Identity]:
        """Those that bind one column: an optional total's only where any of its parts is filled."""
        return [
            (total, parts)
            for total, parts in self.identities
            if total not in self.optional or any(map(lines.get, lines_in(parts)))
        ]


@dataclass(frozen=True, eq=False)
class Blank:
    """The forms that one order changed. The oldest blank has them all, and no days."""

    source: str
    forms: Mapping[Form, Layout]
    text_of: dt.date | None = None
    first_day: dt.date | None = None
    periods_ending_from: dt.date | None = None


def _codes(listing: str) -> tuple[int, ...]:
    return tuple(map(int, listing.split()))


def read_blanks(text: str) -> tuple[Blank, ...]:
    """Raises ValueError where a form names a line that it does not list."""
    blanks = []
    for entry in tomllib.loads(text)["blanks"]:
        forms = {}
        for name, own in entry["forms"].items():
            forms[Form(name)] = form = Layout(
                lines=_codes(own["lines"]),
                identities=tuple((total, parts) for total, parts in own["identities"]),
                optional=frozenset(own.get("optional", ())),
                taken_from={int(new): old for new, old in own.get("taken_from", {}).items()},
                long_loans=own.get("long_loans"),
            )
            named = lines_in(*(formula for identity in form.identities for formula in identity))
            named.update(form.taken_from, form.taken_from.values(), filter(None, [form.long_loans]))
            if unlisted := named.difference(form.lines):
                raise ValueError(f"{entry['source']}: the {name} form does not list line {min(unlisted)}")
        blanks.append(Blank(**entry | {"forms": forms}))
    return tuple(blanks)


BLANKS = read_blanks(Path(__file__).with_name("forms.toml").read_text("utf-8"))


@cache
def layout(form: Form, blank: dt.date | None) -> Layout:
    """The form on the blank in force on that day. None stands for the oldest blank."""
    in_force = (each for each in BLANKS if (each.first_day or dt.date.min) <= (blank or dt.date.min))
    return [each.forms[form] for each in in_force if form in each.forms][-1]


def _on_any_blank(form: Form) -> tuple[int, ...]:
    """A line that a later blank dropped keeps its place after the line that it followed."""
    lines: list[int] = []
    for blank in reversed(BLANKS):
        place = 0
        for line in layout(form, blank.first_day).lines:
            if line not in lines:
                lines.insert(place, line)
            place = lines.index(line) + 1
    return tuple(lines)


NEWEST_BLANK = BLANKS[-1].first_day
# Of every blank, in the order printed.
LINES = {form: _on_any_blank(form) for form in Form}
LINE_SETS = {form: frozenset(lines) for form, lines in LINES.items()}
# Each line that the oldest blank lacks -> the first day of the blank that brought it.
ADDED_ON = {
    form: {
        line: blank.first_day
        for blank in reversed(BLANKS)
        if blank.first_day
        for line in layout(form, blank.first_day).lines
        if line not in layout(form, None).lines
    }
    for form in Form
}
# Each line that was split off -> the line of the oldest blank that held it, and that formulas name.
TAKEN_FROM = {
    form: {new: old for blank in BLANKS for new, old in layout(form, blank.first_day).taken_from.items()}
    for form in Form
}
LONG_LOANS_LINE = {form: layout(form, NEWEST_BLANK).long_loans for form in Form}
BALANCE_LINES = range(1000, 2000)
INCOME_LINES = range(2000, 3000)
# Section III of form 2.
COST_ELEMENTS = range(2500, 2551)
CASH_FLOW_LINES = range(3000, 4000)

# The full form splits a result in two: profit line -> loss line.
LOSS_LINE_OF = {2090: 2095, 2190: 2195, 2290: 2295, 2350: 2355}
EXPENSE_LINES = frozenset(_codes("2050 2070 2130 2150 2165 2180 2250 2255 2270 2285"))
BY_MAGNITUDE = EXPENSE_LINES | frozenset(LOSS_LINE_OF.values())
INSURANCE_LINES = frozenset(_codes("2010 2070"))

_SIGNED = frozenset(
    _codes("1405 1410 1412 1420 1435 1495 2013 2014 2105 2110 2111 2112 2275 2300 2305 2310 2610 2615")
) | frozenset(range(2400, 2500))


def may_be_negative(form: Form, line: int) -> bool:
    return line in _SIGNED or line in CASH_FLOW_LINES or (form is not Form.FULL and line in LOSS_LINE_OF)


@cache
def lines_after(form: Form, blank: dt.date | None) -> frozenset[int]:
    """The lines that came with later blanks."""
    return frozenset(line for line, day in ADDED_ON[form].items() if not blank or day > blank)


def blank_of(form: Form, lines: Iterable[int], at_least: dt.date | None = None) -> dt.date | None:
    """The first day of the newest blank that brought any of these lines; None for the oldest blank."""
    added = ADDED_ON[form]
    return max(filter(None, (at_least, *(added[line] for line in added.keys() & lines))), default=None)


def blank_expected(year: int | None, months: int, today: dt.date) -> dt.date | None:
    """The newest blank that the period's statement can have been filed on. With no year, today's."""

    def fits(blank: Blank) -> bool:
        if not (blank.first_day and (end := blank.periods_ending_from or blank.first_day)):
            return False
        return (year, months) >= (end.year, end.month) if year else today >= blank.first_day

    return next((blank.first_day for blank in reversed(BLANKS) if fits(blank)), None)
