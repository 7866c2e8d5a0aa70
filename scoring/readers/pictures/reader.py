"""From scans and photos to the parts of a statement, a page at a time."""

from collections.abc import Iterator
from itertools import chain, groupby, permutations

import cv2

from scoring.readers.formats.scan import Scan
from scoring.readers.pages import join_pages
from scoring.readers.part import Doubts, Figures, Heading, Kind, Part, Unreadable
from scoring.readers.pictures import refusals
from scoring.readers.pictures.codes import read_columns, upright_page
from scoring.readers.pictures.figures import Figure, fixed_decimals, has_lost_its_tenths, read_figure
from scoring.readers.pictures.heading import column_date, read_heading
from scoring.readers.pictures.images import Pixels, open_pages
from scoring.readers.pictures.lines import Row, read_rows
from scoring.readers.pictures.page import Page
from scoring.readers.pictures.straighten import ink_of, straighten
from scoring.readers.pictures.table import Table
from scoring.statement import Form

_KINDS: tuple[Kind, ...] = ("balance", "income")
_OPENING_LINES = {1000, 1001, 1005, 1010, 2000}
# The liabilities and the further sections of form 2 are tables of their own.
_TABLE_STARTS = (1400, 2400, 2500, 2600)
# Filled in any period that has figures at all, and never given a note's number.
_TOTALS = {1195, 1300, 1495, 1900, 2090, 2095, 2190, 2195, 2280, 2285, 2290, 2295, 2350, 2355}
# Past this share of unclear figures, a new photo is less trouble than the questions.
_MOST_UNCLEAR = 0.4

cv2.setNumThreads(1)


def read_scans(scans: list[Scan]) -> list[Part]:
    """Pages that hold no statement are passed over, unless all are such. Raises Unreadable."""
    parts: list[Part] = []
    refused = Unreadable("picture_no_statement")
    for picture in open_pages(scans):
        try:
            parts += _read_page(picture)
        except Unreadable as refusal:
            # Kept without its traceback, which holds the page's pixels.
            refused = refused if refusal.code == "picture_no_statement" else Unreadable(refusal.code)
    if not parts:
        raise refused
    return join_pages(parts)


def _read_page(picture: Pixels) -> list[Part]:
    refusals.refuse_if_tiny(picture)
    flat = straighten(ink_of(picture))
    page = None if flat is None else upright_page(flat)
    parts = list(_parts(page)) if page else []
    if not parts:
        raise refusals.nothing_found(picture)
    amounts = sum(
        bool(amount) for part in parts for amount in (*part.current.values(), *part.previous.values())
    )
    unclear = sum(len(part.doubts.current) + len(part.doubts.previous) for part in parts)
    if unclear > max(_MOST_UNCLEAR * amounts, 5):
        raise refusals.too_unclear(picture)
    return parts


def _parts(page: Page) -> Iterator[Part]:
    heading, columns = Heading(), list(read_columns(page))
    for kind in _KINDS:
        found = [read_rows(codes, kind) for codes in columns]
        tables = [[Table(page, list(own)) for _, own in groupby(rows, _table_number)] for _, rows in found]
        # A table whose columns are not found is left out, unless most of the rows are in such.
        if sum(len(table.rows) * (1 if table.is_whole else -1) for table in chain(*tables)) < 0:
            raise Unreadable("picture_cut_off")
        for (forms, _), own in zip(found, tables, strict=True):
            if whole := [table for table in own if table.is_whole]:
                if whole[0].rows[0].line in _OPENING_LINES and not heading.year:
                    heading = heading.over(read_heading(page, whole[0].title, whole[0].size, kind))
                yield _part(whole, kind, forms).model_copy(update={"heading": heading})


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
    now, before = (left, right) if _current_is_first(tables[0], kind) else (right, left)
    (current, unclear), (previous, unclear_before) = _amounts(now, decimals), _amounts(before, decimals)
    doubts = Doubts(current=unclear, previous=unclear_before, astray=frozenset(astray))
    return Part(kind=kind, source="picture", forms=forms, current=current, previous=previous, doubts=doubts)


def _current_is_first(table: Table, kind: Kind) -> bool:
    """As on the blank, unless the columns are dated."""
    first, second = (table.above(column) for column in table.columns)
    if (one := column_date(table.page, first, table.size)) and (
        other := column_date(table.page, second, table.size)
    ):
        return one > other if one != other else kind == "income"
    return kind == "income"


def _amounts(figures: dict[int, Figure], decimals: int) -> tuple[Figures, frozenset[int]]:
    """With the lines that are unclear."""
    amounts = {line: figure.amount(decimals) for line, figure in figures.items()}
    return amounts, frozenset(line for line, figure in figures.items() if not figure.is_clear(decimals))
