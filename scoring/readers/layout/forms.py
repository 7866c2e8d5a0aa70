"""Which of a file's tables are its forms: a form comes in sections, and notes quote its lines."""

from collections.abc import Iterator

from scoring.readers.layout.likeness import has_other_codes, is_other_table
from scoring.readers.layout.papers import papers_titled
from scoring.readers.layout.tables import Table, is_whole
from scoring.readers.layout.titles import Title, read_title
from scoring.readers.part import Kind

Titled = tuple[Title, Table]
# Beside the whole form, a table with a smaller share of its lines is a summary of it.
_SUMMARY_SHARE = 0.6
# Lines of text that may part one form's table from the next where that has no title.
_SHORT_BREAK = 6
# Inside another paper, a form has at least so many lines: under its own title, whole, or neither.
_TITLED_LINES, _WHOLE_LINES, _BARE_LINES = 8, 12, 25


def pick_forms(tables: list[Table], *, typed: bool = False) -> list[Titled]:
    """Lines that the owner `typed` are meant for a form, whatever slips they have."""
    joined = list(_outside_papers(_joined(tables), typed=typed))
    whole = [(title, table) for title, table in joined if is_whole(table.kind, table.lines)]
    if all(table.kind == "cash" for _, table in whole):
        return joined
    forms: list[Titled] = []
    follows_a_form = True
    for title, table in joined:
        rivals = [(own, other) for own, other in whole if other.kind == table.kind and other is not table]
        complete = is_whole(table.kind, table.lines)
        if title.consolidated and any(not own.consolidated and own.names_a_form for own, _ in rivals):
            is_form = False  # a bank rates the borrower, not its group
        elif rivals and not (complete and title.names_a_form):
            longest = max(len(other.lines) for _, other in rivals)
            is_form = (complete or title.names_a_form) and len(table.lines) >= _SUMMARY_SHARE * longest
        else:
            is_form = complete or title.names_a_form or (follows_a_form and len(table.above) <= _SHORT_BREAK)
        if follows_a_form := is_form:
            forms.append((title, table))
    return forms


def _outside_papers(tables: list[Titled], *, typed: bool) -> Iterator[Titled]:
    """The notes and an auditor's report quote a form's lines, or use its codes for rows of their own."""
    in_paper = False
    for title, table in tables:
        in_paper = in_paper or bool(papers_titled(table.above))
        is_other = has_other_codes(table) if typed else is_other_table(table)
        if not is_other and (not in_paper or _is_no_quotation(title, table)):
            in_paper = False
            yield title, table


def _is_no_quotation(title: Title, table: Table) -> bool:
    whole = is_whole(table.kind, table.lines)
    if title.names_a_form:
        return whole or len(table.lines) >= _TITLED_LINES
    return len(table.lines) >= (_WHOLE_LINES if whole else _BARE_LINES)


def _joined(tables: list[Table]) -> list[Titled]:
    joined: list[Titled] = []
    latest: dict[Kind, Titled] = {}
    for table in tables:
        title = read_title(table.above)
        if (before := latest.get(table.kind)) and _continues(before, (title, table)):
            before[1].rows += table.rows
            before[1].strays += table.strays
            before[1].captions |= table.captions
        else:
            latest[table.kind] = title, table
            joined.append((title, table))
    return joined


def _continues(before: Titled, after: Titled) -> bool:
    (first, table), (title, section) = before, after
    # Each page of a report may repeat the company and the form's title.
    codes = {own.heading.company_code for own in (first, title)} - {None}
    years = {own.heading.year for own in (first, title) if own.names_a_form} - {None}
    if len(codes) > 1 or len(years) > 1 or table.is_past(min(section.lines)):
        return False
    if papers_titled(section.above) and is_other_table(section):
        return False
    if title.names_a_form and min(section.lines) < min(table.lines):
        return False
    return 4 * len(table.lines & section.lines) < min(len(table.lines), len(section.lines))
