"""Every legal text that a result rests on, and the days on which they change or need reading again."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from scoring.loan.data import ages_on, programme_law, programme_rules, regulation
from scoring.reg351 import Editions, clock, is_repealed
from scoring.reg351.rules import Dated, load_rules
from scoring.reg351.small_loans import routes
from scoring.reg351.sole import sole_scale
from scoring.statement.forms import BLANKS, Form
from scoring.statement.kved import NACE_FROM
from scoring.statement.size import RATE_SOURCE, RATE_YEAR, SIZE_SOURCE, UAH_PER_EUR

ChangeKind = Literal["begins", "ends", "replaced", "ages", "renews"]
_REGULATION = "NBU Regulation No. 351"


class Text(NamedTuple):
    # What is taken from it.
    subject: str
    source: str
    text_of: dt.date | None
    changes: Mapping[ChangeKind, dt.date | None] = {}
    # The figure that its subject names.
    figure: Decimal | int | None = None
    # The year that the figure is for.
    year: int | None = None
    # What an amendment changes.
    settings: tuple[str, ...] = ()
    # The lines that a blank adds to each form that it changes.
    new_lines: Mapping[Form, list[int]] = {}


class Change(NamedTuple):
    day: dt.date
    kind: ChangeKind
    text: Text


def texts_in_use(editions: Editions, on: dt.date | None = None) -> list[Text]:
    return [
        *_of_the_class(editions),
        *_of_loans(),
        *_of_programmes(on or clock.today()),
        *_of_forms(),
        *_of_sizes(),
    ]


def changes_ahead(texts: list[Text], on: dt.date) -> list[Change]:
    return [each for each in _changes(texts) if each.day > on or (each.day == on and not _is_upkeep(each))]


def overdue_upkeep(texts: list[Text], on: dt.date) -> list[Change]:
    """The texts that may be out of date, and the figures that a new year has replaced."""
    return [each for each in _changes(texts) if each.day <= on and _is_upkeep(each)]


def _is_upkeep(change: Change) -> bool:
    return change.kind in ("ages", "renews")


def _changes(texts: list[Text]) -> list[Change]:
    found = (Change(day, kind, text) for text in texts for kind, day in text.changes.items() if day)
    return sorted(found, key=lambda change: change.day)


def _text(subject: str, law: Dated) -> Text:
    return Text(subject, law.source, law.text_of)


def _of_the_class(editions: Editions) -> Iterator[Text]:
    rules = load_rules(editions.extra_dir)
    for edition in reversed(editions.by_id.values()):
        subject = "repealed" if is_repealed(edition.id) else "models"
        source = f"{_REGULATION}, edition {edition.id}"
        yield Text(subject, source, edition.text_of, {"begins": edition.binding_from})
    for name in sorted({each.corrections for each in editions.by_id.values() if not is_repealed(each.id)}):
        own = rules[name]
        cited = (*own.overdue, *own.caps, own.credit_register, own.bankruptcy)
        points = ", ".join(dict.fromkeys(each.source for each in cited))
        yield Text("corrections", f"{_REGULATION}, {points}", own.text_of)
        if pause := own.credit_register.suspension:
            yield _text("suspension", pause)._replace(changes={"ends": pause.last_day})
    yield Text("sole", f"{_REGULATION}, {sole_scale().source}", sole_scale().text_of)
    yield _text("small_loans", routes())


def _of_loans() -> Iterator[Text]:
    law = regulation()
    yield _text("interest", law.interest_cover)
    yield _text("pledges", law.pledges)
    for term in law.pledges.goods_terms:
        yield _text("goods", term)._replace(changes={"ends": term.last_day}, figure=term.months)
    for subject in ("farm_produce", "energy_equipment"):
        if special := getattr(law.pledges, subject):
            yield _text(subject, special)._replace(changes={"ends": special.last_day})
    wage = max(law.minimum_wages, key=lambda each: each.year)
    yield _text("wage", wage)._replace(
        changes={"renews": dt.date(wage.year + 1, 1, 1)}, figure=1000 * wage.amount, year=wage.year
    )


def _of_programmes(on: dt.date) -> Iterator[Text]:
    law = programme_law()
    yield _text("bars", law.bars)
    yield _text("programme_sizes", law.sizes)
    for name in ("cheap_loans", "guarantee"):
        yield _text(name, getattr(law, name))._replace(changes={"ages": _ageing(name, on)})
    for each in law.amendments:
        subject = "programme_sizes" if each.of == "sizes" else each.of
        yield _text(subject, each)._replace(
            changes={"begins": each.first_day, "ends": each.last_day}, settings=tuple(each.settings())
        )
    # An amendment that is yet to begin may put these days off.
    latest = programme_rules(max([on, *(each.first_day for each in law.amendments)]))
    for activity in latest.cheap_loans.activities:
        if activity.last_day:
            subject = "farming" if activity.name == "farming" else "cheap_loans"
            yield _text(subject, latest.cheap_loans)._replace(changes={"ends": activity.last_day})
    if arrears := latest.guarantee.repaid_arrears:
        yield _text("arrears", arrears)._replace(changes={"ends": arrears.last_day}, figure=arrears.days)


def _ageing(programme: str, on: dt.date) -> dt.date:
    """An amendment that begins in time renews the text."""
    day = on
    while (aged := ages_on(getattr(programme_rules(day), programme))) > day:
        day = aged
    return aged


def _of_forms() -> Iterator[Text]:
    known: dict[Form, tuple[int, ...]] = {}
    for blank in BLANKS:
        added = {
            form: sorted({*layout.lines} - {*known[form]})
            for form, layout in blank.forms.items()
            if form in known
        }
        yield Text("forms", blank.source, blank.text_of, {"begins": blank.first_day}, new_lines=added)
        known |= {form: layout.lines for form, layout in blank.forms.items()}


def _of_sizes() -> Iterator[Text]:
    yield Text("sizes", SIZE_SOURCE, None)
    # A year's average is known only once that year has ended.
    yield Text("euro", RATE_SOURCE, None, {"renews": dt.date(RATE_YEAR + 2, 1, 1)}, UAH_PER_EUR, RATE_YEAR)
    yield Text("activities", "KVED-2010", None, {"replaced": NACE_FROM})
