"""Statements from printed tables: which column is which period, and which form it is."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from scoring.readers.disputes import agreed
from scoring.readers.layout.bank import is_bank_statement
from scoring.readers.layout.echoes import with_codes_once
from scoring.readers.layout.forms import pick_forms
from scoring.readers.layout.numbers import decimal_mark, read_figure
from scoring.readers.layout.papers import papers_titled
from scoring.readers.layout.periods import closing_date
from scoring.readers.layout.sheet import PAGE_BREAK, Cell, Sheet, words
from scoring.readers.layout.side_by_side import one_under_another
from scoring.readers.layout.tables import Table, find_tables, is_whole
from scoring.readers.layout.titles import Title, read_title
from scoring.readers.layout.units import column_unit
from scoring.readers.layout.which_form import Shown, on_one_form, possible_forms
from scoring.readers.part import (
    Column,
    Disputes,
    Figures,
    Heading,
    Kind,
    Paper,
    Part,
    Unreadable,
    net_flow,
    with_papers,
)
from scoring.statement import Form

_LAST_YEAR = re.compile(r"поперед|аналогіч|минул|предыд|прошл|previous|prior|last year")
_OPENING = re.compile(r"почат|начал|start|beginning|opening")
_CLOSING = re.compile(r"кінець|конец|end of|closing")
_THIS_YEAR = re.compile(r"звітн(?!ост|іст)|поточн|отч[её]тн|reporting|current|this year")
# Both of a balance's headings end so, once a low row has cut off "На початок" or "На кінець".
_CUT_TITLE = re.compile(r"^(?:звітного|отч[её]тного|року|періоду?)\b(?! 20)")
_NOT_FIGURES = re.compile(
    r"^прим|приміт|^notes?\b|^№|%|відхил|^зміна|^change|^стаття|^актив|^пасив|^назва|^item|переход"
)
_MAX_CHOICES = 8
_MISTYPED_CODES = 2
_CASH_TOTALS = (3195, 3295, 3395, 3400, 3415)


@dataclass(frozen=True)
class _Context:
    """What the titles so far have said; a later one overrides it."""

    heading: Heading
    form: Form | None = None
    unit: Decimal | None = None

    def after(self, title: Title) -> "_Context":
        heading = title.heading
        if _is_one_name(self.heading.company_name, heading.company_name):
            heading = Heading(company_name=self.heading.company_name).over(heading)
        if self.heading.company_name and heading.company_name not in (None, self.heading.company_name):
            # Another name must not inherit the code that would let the two be merged.
            heading = heading.over(Heading(months=self.heading.months, year=self.heading.year))
        else:
            heading = heading.over(self.heading).over(Heading(company_name=title.uncaptioned_name))
        return _Context(heading, title.form or self.form, title.unit or self.unit)


def _is_one_name(first: str | None, second: str | None) -> bool:
    """The forms of one document may cut a long name at different places."""
    short, long = sorted((re.sub(r"\s", "", words(name or "")) for name in (first, second)), key=len)
    return bool(short) and short in long


def read_sheets(sheets: list[Sheet], source: Literal["printed", "pasted"] = "printed") -> list[Part]:
    context, tables = _Context(Heading()), []
    papers: list[Paper] = []
    others = [own for own in sheets if not is_bank_statement(" ".join(map(str, row)) for row in own.rows)]
    for index, sheet in enumerate(others):
        found, rest = find_tables(one_under_another(with_codes_once(sheet.rows)))
        papers += papers_titled([sheet.name, *(line for table in found for line in table.above), *rest])
        if not found and not index:
            context = context.after(read_title([*rest, PAGE_BREAK]))  # a cover sheet
        tables += [replace(table, above=[sheet.name, *table.above]) for table in found]
    picked = pick_forms(tables, typed=source == "pasted")
    forms = [(title, table) for title, table in picked if _is_statement(title, table, source)]
    mark = decimal_mark([cell for _, table in forms for _, row in table.rows for cell in row.values()])
    parts = []
    for title, table in forms:
        context = context.after(title)
        try:
            if part := _read_table(table, context, mark, source):
                parts.append((part, _shown(table, part.current, part.undecided, context)))
        except Unreadable:
            # The class needs no cash flow, and the express rating asks for what it lacks.
            if table.kind != "cash" or all(other.kind == "cash" for _, other in forms):
                raise
    if not parts and (forms or others != sheets):
        raise Unreadable("empty_statement" if forms else "bank_statement")
    if not parts:
        raise no_statement(papers)
    if others != sheets:
        papers.append("bank_statement")
    return with_papers(_without_spares(on_one_form(parts)), papers)


def no_statement(papers: list[Paper]) -> Unreadable:
    """For a file with these titles. A receipt may be printed before any paper."""
    named = sorted(papers, key=lambda paper: paper == "receipt")
    return Unreadable("no_lines", paper=named[0]) if named else Unreadable("no_lines")


def _without_spares(parts: list[Part]) -> list[Part]:
    """A report may print every kind of form, with zeros in those not filed, and cash flow by both methods."""
    filled = [part for part in parts if part.undecided or any(part.current.values())]
    kept = [part for part in parts if part in filled or all(other.kind != part.kind for other in filled)]
    cash = {part.heading: part for part in reversed(kept) if part.kind == "cash"}
    # Form 3 is optional, so last year's title left over it must not spoil the other two.
    periods = {(part.heading.months, part.heading.year) for part in kept if part.kind != "cash"}
    if len({part.kind for part in kept}) > 2 and all(all(period) for period in periods):
        cash = {heading: part for heading, part in cash.items() if (heading.months, heading.year) in periods}
    return [part for part in kept if part.kind != "cash" or part is cash.get(part.heading)]


def _is_statement(title: Title, table: Table, source: str) -> bool:
    if source == "pasted":
        return True
    if table.is_chance and not title.names_a_form:
        return False
    # Account numbers in a trial balance look like the lines of form 3, but never like its totals.
    return table.kind != "cash" or not table.lines.isdisjoint(_CASH_TOTALS)


def _read_table(
    table: Table, context: _Context, mark: str | None, source: Literal["printed", "pasted"]
) -> Part | None:
    titles = [
        title
        for title in dict.fromkeys(title for _, row in table.rows for title in row)
        if _role(title, table.kind)
        or ((_holds_figures(table, title) or _date_of(title)) and not _NOT_FIGURES.search(words(title)))
    ]
    roles = {title: _role(title, table.kind) for title in titles}
    dates = {title: day for title in titles if (day := _date_of(title))}
    if len(set(roles.values())) == 1 and len(set(dates.values())) > 1:
        before, latest = sorted(set(dates.values()))[-2:]
        if latest.year - before.year == 1:
            roles |= {title: {latest: "current", before: "previous"}.get(dates[title]) for title in dates}

    def column(role: str) -> Figures | None:
        """None unless every row has just one cell in this role."""
        own = [title for title in titles if roles[title] == role]
        inflow, outflow = ([title for title in own if word in words(title)] for word in ("надходж", "видат"))
        if inflow and outflow:
            return net_flow(*(_figures(table, side, context, mark) for side in (inflow, outflow)))
        if all(sum(title in row for title in own) == 1 for _, row in table.rows):
            return _figures(table, own, context, mark)
        return None

    current, previous, undecided = column("current"), column("previous"), []
    if current is None:
        undecided = [
            Column(title=title[:60], figures=_figures(table, [title], context, mark))
            for title in titles
            if roles[title] != "previous" and _holds_figures(table, title)
        ]
        if len(undecided) > _MAX_CHOICES:
            raise Unreadable("too_many_columns")
        if len(undecided) == 1:
            if _CUT_TITLE.search(words(undecided[0].title)):
                raise Unreadable("column_unclear", title=undecided[0].title)
            roles[undecided[0].title] = "current"
            current = undecided.pop().figures
    if not undecided and all(amount is None for amount in (current or {}).values()):
        if any((previous or {}).values()):
            raise Unreadable("only_last_year")
        return None
    heading, disputes = context.heading, Disputes()
    if day := next((dates[title] for title in dates if roles[title] == "current"), None):
        dated = any(closing_date(words(title)) for title in dates)
        if heading.year and day.year < heading.year:
            raise Unreadable("only_last_year")
        # A bare year may be that of 1 January, so only a whole date is held against the title.
        end = next(filter(None, (closing_date(words(own)) for own in dates if roles[own] == "current")), None)
        if end and table.kind == "balance":
            heading, disputes = agreed(heading, Heading(year=end.year, months=end.month))
        else:
            heading = heading.over(Heading(year=day.year, months=day.month if dated else None))
    shown = _shown(table, current or {}, undecided, context)
    return Part(
        kind=table.kind,
        source=source,
        heading=heading,
        forms=(Form.FULL,) if table.kind == "cash" else possible_forms(shown),
        current=current or {},
        previous=previous if previous and any(amount is not None for amount in previous.values()) else {},
        undecided=tuple(undecided),
        strays=tuple(
            line for line, row in table.strays if any(_is_filled(row.get(title, "")) for title in titles)
        ),
        disputes=disputes,
        converted=any(_unit(table, title, context) != 1 for title in titles),
    )


def _shown(table: Table, current: Figures, undecided: Iterable[Column], context: _Context) -> Shown:
    columns = (current, *(own.figures for own in undecided))
    return Shown(table.lines, {line for own in columns for line in own if own[line]}, context.form)


def _is_filled(cell: Cell) -> bool:
    return bool(re.search(r"[1-9]|[^\W\d_]{2}", str(cell)))


def _role(title: str, kind: Kind) -> str | None:
    lowered = re.sub(r"(?<=[а-яі])- (?=[а-яі])", "", words(title))  # hyphenated over two lines
    if "переход" in lowered:
        return None  # the balance on the day of going over to IFRS
    if _LAST_YEAR.search(lowered):
        return "previous"
    # Letters of a heading that other text overprints come out spaced.
    opening, closing = (mark.search(f"{lowered} {lowered.replace(' ', '')}") for mark in (_OPENING, _CLOSING))
    if opening or closing:
        # Over results, a balance's headings were carried down from the table above and say nothing.
        return None if kind != "balance" else "previous" if opening else "current"
    return "current" if _THIS_YEAR.search(lowered) and not _CUT_TITLE.search(lowered) else None


def _date_of(title: str) -> dt.date | None:
    # Of a range, the end.
    title = re.sub(r"^.*\d(?: ?р\.?)? ?(?:-|–|—|по|до) ?(?=\d\d\.\d\d\.20)", "", title)
    year = re.search(r"\b20\d\d(?!\d)", title)
    return closing_date(words(title)) or (dt.date(int(year[0]), 12, 31) if year else None)


def _holds_figures(table: Table, title: str) -> bool:
    cells = [str(row[title]) for _, row in table.rows if row.get(title, "") != ""]
    return 2 * sum(bool(re.match(r"[-−–—+(\s'₴]*\d|[-−–—]+$", cell)) for cell in cells) >= max(len(cells), 1)


def _unit(table: Table, title: str, context: _Context) -> Decimal:
    all_titles = "\n".join(table.rows[0][1] if table.rows else ())
    return column_unit(title) or context.unit or column_unit(all_titles) or Decimal(1)


def _figures(table: Table, titles: list[str], context: _Context, mark: str | None) -> Figures:
    figures: Figures = {}
    repeated = set()
    units = {title: _unit(table, title, context) for title in titles}
    for line, row in table.rows:
        for title in filter(row.__contains__, titles):
            amount = read_figure(row[title], line, mark, units[title])
            if figures.get(line) is None:
                figures[line] = amount
            elif amount is not None and amount != figures[line]:
                repeated.add(line)
    if len(repeated) > (_MISTYPED_CODES if is_whole(table.kind, table.lines) else 0):
        raise Unreadable("repeated_line", line=min(repeated))
    # Under a code typed twice, either figure may be the line's own, so it is unknown.
    return {line: amount for line, amount in figures.items() if line not in repeated}
