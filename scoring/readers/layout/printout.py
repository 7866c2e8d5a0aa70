"""Statements from printed tables: which column is which period, and which form it is."""

import datetime as dt
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from scoring.readers.layout.numbers import decimal_mark, read_figure
from scoring.readers.layout.sheet import Sheet, words
from scoring.readers.layout.tables import Table, find_tables
from scoring.readers.layout.titles import closing_date, named_form, read_heading
from scoring.readers.layout.units import column_unit, declared_unit
from scoring.readers.part import Column, Figures, Heading, Kind, Part, Unreadable, net_flow
from scoring.statement import Form
from scoring.statement.forms import LINE_SETS

_LAST_YEAR = re.compile(r"поперед|аналогіч|минул|предыд|прошл|previous|prior|last year")
_OPENING = re.compile(r"почат|начал|start|beginning|opening")
_CLOSING = re.compile(r"кінець|конец|end of|closing")
_THIS_YEAR = re.compile(r"звітн|поточн|отч[её]тн|reporting|current|this year")
# Both of a balance's headings end so, once a low row has cut off "На початок" or "На кінець".
_CUT_TITLE = re.compile(r"^(?:звітного|отч[её]тного|року|періоду?)\b(?! 20)")
_NOT_FIGURES = re.compile(
    r"^прим|приміт|^notes?\b|^№|%|відхил|^зміна|^change|^стаття|^актив|^пасив|^назва|^item"
)
_MAX_CHOICES = 8
_CASH_TOTALS = (3195, 3295, 3395, 3400, 3415)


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
        return _Context(heading, named_form(text) or self.form, declared_unit(text) or self.unit)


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
            try:
                if _is_statement(table, source) and (part := _read_table(table, context, mark, source)):
                    parts.append(part)
            except Unreadable:
                # The class needs no cash flow, and the express rating asks for what it lacks.
                if table.kind != "cash" or not parts:
                    raise
    if not parts:
        raise Unreadable("empty_statement" if any(tables for _, tables, _ in found) else "no_lines")
    return parts


def _is_statement(table: Table, source: str) -> bool:
    """Account numbers in a trial balance look like the lines of form 3, but never like its totals."""
    return table.kind != "cash" or source == "pasted" or any(line in _CASH_TOTALS for line, _ in table.rows)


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
    if len(set(roles.values())) == 1 and len(set(dates.values())) == len(dates) > 1:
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
            if _CUT_TITLE.search(words(undecided[0].title)):
                raise Unreadable("column_unclear", title=undecided[0].title)
            roles[undecided[0].title] = "current"
            current = undecided.pop().figures
    if not undecided and all(amount is None for amount in (current or {}).values()):
        if any((previous or {}).values()):
            raise Unreadable("only_last_year")
        return None
    heading = context.heading
    if day := next((dates[title] for title in dates if roles[title] == "current"), None):
        dated = any(closing_date(words(title)) for title in dates)
        if heading.year and day.year < heading.year:
            raise Unreadable("only_last_year")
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
        converted=any(_unit(table, title, context) != 1 for title in titles),
    )


def _role(title: str, kind: Kind) -> str | None:
    lowered = re.sub(r"(?<=[а-яі])- (?=[а-яі])", "", words(title))  # hyphenated over two lines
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
    year = re.search(r"\b20\d\d\b", title)
    return closing_date(words(title)) or (dt.date(int(year[0]), 12, 31) if year else None)


def _holds_figures(table: Table, title: str) -> bool:
    cells = [str(row[title]) for _, row in table.rows if row.get(title, "") != ""]
    return 2 * sum(bool(re.match(r"[-−–—+(\s'₴]*\d|[-−–—]+$", cell)) for cell in cells) >= max(len(cells), 1)


def _unit(table: Table, title: str, context: _Context) -> Decimal:
    all_titles = "\n".join(table.rows[0][1] if table.rows else ())
    return column_unit(title) or context.unit or column_unit(all_titles) or Decimal(1)


def _figures(table: Table, titles: list[str], context: _Context, mark: str | None) -> Figures:
    figures: Figures = {}
    units = {title: _unit(table, title, context) for title in titles}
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
