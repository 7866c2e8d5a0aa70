"""Statements from printed tables: which column is which period, and which form it is."""

import datetime as dt
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from scoring.readers.numbers import decimal_mark, read_figure
from scoring.readers.part import Column, Figures, Heading, Kind, Part, Unreadable, net_flow
from scoring.readers.sheet import Sheet, words
from scoring.readers.tables import Table, find_tables
from scoring.readers.titles import closing_date, named_form, named_unit, read_heading
from scoring.statement import Form
from scoring.statement.forms import LINE_SETS

_LAST_YEAR = re.compile(r"поперед|аналогіч|минул|предыд|прошл|previous|prior|last year")
_OPENING = re.compile(r"почат|начал|start|beginning|opening")
_CLOSING = re.compile(r"кінець|конец|end of|closing")
_THIS_YEAR = re.compile(r"звітн|поточн|отч[её]тн|reporting|current|this year")
_NOT_FIGURES = re.compile(r"приміт|^notes?\b|^№|%|відхил|^зміна|^change|^стаття|^актив|^пасив|^назва|^item")
_MAX_CHOICES = 8


@dataclass(frozen=True)
class _Context:
    """What the text so far has said; later text overrides it."""

    heading: Heading
    form: Form | None = None
    unit: Decimal | None = None

    def after(self, text: str) -> "_Context":
        heading = read_heading(text)
        if self.heading.company_name and heading.company_name not in (None, self.heading.company_name):
            # Another name must not inherit the code that would let the two be merged.
            heading = heading.over(Heading(months=self.heading.months, year=self.heading.year))
        else:
            heading = heading.over(self.heading)
        return _Context(heading, named_form(text) or self.form, named_unit(text) or self.unit)


def read_sheets(sheets: list[Sheet], source: Literal["printed", "pasted"] = "printed") -> list[Part]:
    found = [(sheet.name, *find_tables(sheet.rows)) for sheet in sheets]
    context = _Context(Heading())
    if found and not found[0][1]:
        context = context.after(found[0][2])  # a cover sheet
    cells = (
        cell for _, tables, _ in found for table in tables for _, row in table.rows for cell in row.values()
    )
    mark, parts = decimal_mark(cells), []
    for name, tables, _ in found:
        for table in tables:
            context = context.after(f"{name}\n{table.above}")
            if part := _read_table(table, context, mark, source):
                parts.append(part)
    if not parts:
        raise Unreadable("empty_statement" if any(tables for _, tables, _ in found) else "no_lines")
    return parts


def _read_table(
    table: Table, context: _Context, mark: str | None, source: Literal["printed", "pasted"]
) -> Part | None:
    titles = [
        title
        for title in dict.fromkeys(title for _, row in table.rows for title in row)
        if _role(title, table.kind)
        or (_holds_figures(table, title) and not _NOT_FIGURES.search(words(title)))
    ]
    roles = {title: _role(title, table.kind) for title in titles}
    dates = {title: day for title in titles if (day := _date_of(title))}
    if not any(roles.values()) and len(set(dates.values())) == len(dates) > 1:
        latest, before = sorted(dates, key=dates.__getitem__, reverse=True)[:2]
        if dates[latest].year - dates[before].year == 1:
            roles |= {latest: "current", before: "previous"}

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
            current = undecided.pop().figures
    if not undecided and all(amount is None for amount in (current or {}).values()):
        if any((previous or {}).values()):
            raise Unreadable("only_last_year")
        return None
    heading = context.heading
    if day := next((dates[title] for title in dates if roles[title] == "current"), None):
        dated = any(closing_date(words(title)) for title in dates)
        heading = heading.over(Heading(year=day.year, months=day.month if dated else None))
    used = {
        line
        for figures in (current or {}, *(own.figures for own in undecided))
        for line in figures
        if figures[line]
    }
    return Part(
        kind=table.kind,
        source=source,
        heading=heading,
        forms=_possible_forms(table, used, context.form),
        current=current or {},
        previous=previous if previous and any(amount is not None for amount in previous.values()) else {},
        undecided=tuple(undecided),
    )


def _role(title: str, kind: Kind) -> str | None:
    lowered = words(title)
    if _LAST_YEAR.search(lowered):
        return "previous"
    if _OPENING.search(lowered) or _CLOSING.search(lowered):
        # Over results, a balance's headings were carried down from the table above and say nothing.
        return None if kind != "balance" else "previous" if _OPENING.search(lowered) else "current"
    return "current" if _THIS_YEAR.search(lowered) else None


def _date_of(title: str) -> dt.date | None:
    year = re.search(r"\b20\d\d\b", title)
    return closing_date(words(title)) or (dt.date(int(year[0]), 12, 31) if year else None)


def _holds_figures(table: Table, title: str) -> bool:
    cells = [str(row[title]) for _, row in table.rows if row.get(title, "") != ""]
    return 2 * sum(bool(re.match(r"[-−–—+(\s'₴]*\d|[-−–—]+$", cell)) for cell in cells) >= max(len(cells), 1)


def _figures(table: Table, titles: list[str], context: _Context, mark: str | None) -> Figures:
    figures: Figures = {}
    usual = context.unit or named_unit("\n".join(table.rows[0][1] if table.rows else ())) or Decimal(1)
    units = {title: named_unit(title) or usual for title in titles}
    for line, row in table.rows:
        for title in filter(row.__contains__, titles):
            amount = read_figure(row[title], line, mark, units[title])
            if figures.get(line) is None:
                figures[line] = amount
            elif amount is not None and amount != figures[line]:
                raise Unreadable("repeated_line", line=line)
    return figures


def _possible_forms(table: Table, used: set[int], named: Form | None) -> tuple[Form, ...]:
    if table.kind == "cash":
        return (Form.FULL,)
    if named and used <= LINE_SETS[named]:
        return (named,)
    for lines in ({line for line, _ in table.rows}, used):
        if forms := tuple(form for form in Form if lines <= LINE_SETS[form]):
            return forms
    raise Unreadable("mixed_forms")
