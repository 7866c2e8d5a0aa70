"""From scans and photos to the parts of a statement, a page at a time."""

from collections.abc import Iterator
from itertools import chain, groupby, permutations

import cv2

from scoring.readers.formats.scan import Scan
from scoring.readers.pages import FEWEST_ROWS, join_pages, without_quotations
from scoring.readers.part import Doubts, Figures, Heading, Kind, Paper, Part, Unreadable, with_papers
from scoring.readers.pictures import refusals
from scoring.readers.pictures.codes import are_of_the_notes, read_columns, upright_page
from scoring.readers.pictures.columns import column_order
from scoring.readers.pictures.figures import Figure, fixed_decimals, has_lost_its_tenths, read_figure
from scoring.readers.pictures.heading import read_heading
from scoring.readers.pictures.images import Pixels, open_pages
from scoring.readers.pictures.lines import Row, read_rows
from scoring.readers.pictures.page import Page
from scoring.readers.pictures.straighten import ink_of, straighten
from scoring.readers.pictures.table import Table
from scoring.readers.pictures.unit import read_unit
from scoring.statement import Form

_KINDS: tuple[Kind, ...] = ("balance", "income")
_OPENING_LINES = {1000, 1001, 1005, 1010, 2000}
_LAST_TOTAL = 1900
# The liabilities and the further sections of form 2 are tables of their own.
_TABLE_STARTS = (1400, 2400, 2500, 2600)
# Filled in any period that has figures at all, and never given a note's number.
_TOTALS = {1195, 1300, 1495, 1900, 2090, 2095, 2190, 2195, 2280, 2285, 2290, 2295, 2350, 2355}
# Past this share of unclear figures, a new photo is less trouble than the questions.
_MOST_UNCLEAR = 0.4

cv2.setNumThreads(1)


def read_scans(scans: list[Scan]) -> list[Part]:
    """Pages that hold no statement are passed over, unless all are such. Raises Unreadable."""
    pages: list[list[Part]] = []
    # Codes alone: a refusal's traceback holds the page's pixels.
    of_forms, of_others = [], []
    papers: list[Paper] = []
    for picture in open_pages(scans):
        try:
            pages.append(_read_page(picture))
        except Unreadable as refusal:
            pages.append([])
            if refusal.paper:
                papers.append(refusal.paper)
            else:
                of_forms.append(refusal.code)
        else:
            if not any(pages):
                of_others.append(refusals.nothing_found(picture).code)
    if parts := without_quotations(pages):
        # A form's last page may have only its signatures, and the notes' first pages cannot be told.
        is_more = not papers and sum(not page for page in pages) > 1
        return with_papers(join_pages(parts), ["picture"] if is_more else papers)
    if papers and not of_forms:
        raise Unreadable("picture_no_statement", paper=papers[0])
    raise Unreadable(of_forms[-1] if of_forms else refusals.of_most(of_others))


def _read_page(picture: Pixels) -> list[Part]:
    """Raises Unreadable only about a form that it has found, or another that its codes tell."""
    flat = None if refusals.is_tiny(picture) else straighten(ink_of(picture))
    if not (page := None if flat is None else upright_page(flat)):
        return []
    columns = list(read_columns(page))
    if are_of_the_notes(columns):
        raise Unreadable("picture_no_statement", paper="notes")
    found = {kind: [read_rows(codes, kind) for codes in columns] for kind in _KINDS}
    is_scrap = sum(len(rows) for _, rows in chain(*found.values())) < FEWEST_ROWS
    try:
        parts = list(_parts(page, found))
    except Unreadable:
        if is_scrap:
            return []
        raise
    amounts = sum(
        bool(amount) for part in parts for amount in (*part.current.values(), *part.previous.values())
    )
    unclear = sum(len(part.doubts.current) + len(part.doubts.previous) for part in parts)
    # A form's last rows have figures beside their codes, and numbers that stray into prose have words.
    if is_scrap and 2 * unclear >= amounts:
        return []
    if unclear > max(_MOST_UNCLEAR * amounts, 5):
        raise refusals.too_unclear(picture)
    return parts


def _parts(page: Page, rows_of: dict[Kind, list[tuple[tuple[Form, ...], list[Row]]]]) -> Iterator[Part]:
    heading, unit = Heading(), None
    # Of the balance on this page.
    has_top, total = False, None
    for kind, found in rows_of.items():
        tables = [[Table(page, list(own)) for _, own in groupby(rows, _table_number)] for _, rows in found]
        # A table whose columns are not found is left out, unless most of the rows are in such.
        if sum(len(table.rows) * (1 if table.is_whole else -1) for table in chain(*tables)) < 0:
            raise Unreadable("picture_cut_off")
        for (forms, _), own in zip(found, tables, strict=True):
            if whole := [table for table in own if table.is_whole]:
                part, first = _part(whole, kind, forms), whole[0]
                if first.rows[0].line in _OPENING_LINES:
                    if not heading.year:
                        heading = heading.over(read_heading(page, first.title, first.size, kind))
                    unit = unit or (None if has_top else read_unit(first))
                    has_top |= kind == "balance"
                facts: dict[str, object] = {"heading": heading, "unit": unit or "unread"}
                if kind == "balance":
                    total = part.current.get(_LAST_TOTAL, total)
                elif not has_top and not heading.company_code:
                    facts |= {"is_loose": True, "page_total": total}
                yield part.model_copy(update=facts)


def _table_number(row: Row) -> int:
    return sum(row.line >= start for start in _TABLE_STARTS)


def _part(tables: list[Table], kind: Kind, forms: tuple[Form, ...]) -> Part:
    left: dict[int, Figure] = {}
    right: dict[int, Figure] = {}
    astray = {row.line for table in tables for row in table.rows if row.astray}
    for table in tables:
        lines = [row.line for row in table.rows]
        for figures, column in zip((left, right), table.columns, strict=True):
            figures |= {
                line: read_figure(table.page, table.cell(place, column), table.digit_width)
                for place, line in enumerate(lines)
            }
        totals = [(left[line], right[line]) for line in _TOTALS.intersection(lines)]
        filled = sorted(
            sum(bool(pair[side].digits) and pair[side].clear for pair in totals) for side in (0, 1)
        )
        # A column wrongly placed would pass the totals: it is empty, or holds the other period's figures.
        if filled[0] < filled[1] / 2 and not table.is_as_on_the_blank:
            astray.update(lines)
    if any(has_lost_its_tenths(one.values(), other.values()) for one, other in permutations((left, right))):
        astray.update(left)
    decimals = fixed_decimals([*left.values(), *right.values()])
    order = column_order(tables, kind)
    now, before = (left, right) if (kind == "income") != (order == "reversed") else (right, left)
    (current, unclear), (previous, unclear_before) = _amounts(now, decimals), _amounts(before, decimals)
    doubts = Doubts(current=unclear, previous=unclear_before, astray=frozenset(astray))
    return Part(
        kind=kind,
        source="picture",
        forms=forms,
        current=current,
        previous=previous,
        doubts=doubts,
        order=order,
    )


def _amounts(figures: dict[int, Figure], decimals: int) -> tuple[Figures, frozenset[int]]:
    """With the lines that are unclear."""
    amounts = {line: figure.amount(decimals) for line, figure in figures.items()}
    return amounts, frozenset(line for line, figure in figures.items() if not figure.is_clear(decimals))
