"""Facts that a file, or a company's forms, state more than once and not alike. The owner is asked."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import TypeVar

from scoring.readers.part import Disputes, Heading

_Fact = TypeVar("_Fact", int, str)


def distinct(values: Iterable[_Fact | None]) -> tuple[_Fact, ...]:
    return tuple(dict.fromkeys(value for value in values if value))


def rival_activities(headings: Sequence[Heading]) -> tuple[str, ...]:
    """None unless they differ within one classifier. A division agrees with its own classes."""
    given = distinct(own.kved for own in headings if not own.nace) or distinct(own.kved for own in headings)
    return given if any(not max(given, key=len).startswith(code) for code in given) else ()


def rival_periods(heading: Heading, disputes: Sequence[Disputes]) -> list[tuple[int, int | None]]:
    """The months and year of each period that is named, unless the heading has settled it."""
    months = () if heading.months else distinct(own for each in disputes for own in each.months)
    years = () if heading.year else distinct(own for each in disputes for own in each.year)
    spans: Iterable[int] = months or [heading.months or 12]
    ends: Iterable[int | None] = years or [heading.year]
    return list(product(spans, ends)) if months or years else []


def agreed(*headings: Heading) -> tuple[Heading, Disputes]:
    """The first heading, filled from the rest, without what they differ on."""
    heading = Heading()
    for each in headings:
        heading = heading.over(each)
    months, years = distinct(own.months for own in headings), distinct(own.year for own in headings)
    codes = distinct(own.company_code for own in headings)
    disputes = Disputes(
        months=months if len(months) > 1 else (),
        year=years if len(years) > 1 else (),
        kved=rival_activities(headings),
        company_code=codes if len(codes) > 1 else (),
    )
    unknown = {fact: None for fact, values in disputes if values and fact != "company_code"}
    unknown |= {"nace": None} if disputes.kved else {}
    return heading.model_copy(update=unknown), disputes
