"""The rows under one heading: how many columns they have, and the ways to read each."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from pydantic import BaseModel, Field

from scoring.readers.layout.sheet import tidy
from scoring.readers.part import Kind, Unreadable, kind_of
from scoring.readers.pasting.cuts import MOST_COLUMNS, Cells, Cut, cuts_of, groups_by_no_break
from scoring.readers.pasting.rows import LETTER, SEAM, PastedRow
from scoring.readers.pasting.spacing import Spacing
from scoring.readers.pasting.totals import Totals
from scoring.statement.amounts import AmountError, is_nothing
from scoring.statement.forms import LOSS_LINE_OF
from scoring.statement.spoken import hear


class Known(BaseModel):
    """What the owner has said of a paste, and what the message before it showed."""

    has_two_columns: bool | None = None
    cells: dict[int, Cells] = Field(default_factory=dict)
    # The columns of the table that it may continue.
    titles: dict[Kind, tuple[str, ...]] = Field(default_factory=dict)


class OneOrTwo(NamedTuple):
    """A row that shows the doubt: one figure in the thousands, or one in each of two columns."""

    line: int
    one: str
    two: Cells
    # It has a caption, as a table's row does.
    is_copied: bool


@dataclass
class Section:
    """The rows under one heading, each with the text above it."""

    titles: tuple[str, ...] | None
    rows: dict[PastedRow, list[str]] = field(default_factory=dict)
    readings: dict[PastedRow, list[Cells]] = field(default_factory=dict)
    # Line -> readings that its spaces speak against, and that only a total can prove.
    unlikely: dict[int, list[Cells]] = field(default_factory=dict)
    one_or_two: OneOrTwo | None = None

    @property
    def kind(self) -> Kind:
        return kind_of(next(iter(self.rows)).line)

    @property
    def width(self) -> int:
        return max((len(own[0]) for own in self.readings.values() if own), default=1)

    @property
    def is_copied(self) -> bool:
        """Someone who types gives codes alone, or puts a colon."""
        return all(row.has_caption and not row.is_typed for row in self.rows)


def cut_into_cells(section: Section, known: Known, nearby: tuple[str, ...] | None) -> None:
    """`nearby` are the titles of a table that this one may be a part of."""
    rows = list(section.rows)
    captions_follow = any(row.caption == "after" for row in rows)
    may_join = not groups_by_no_break(rows)
    cuts = {
        row: cuts_of(row, may_join=may_join)
        for row in rows
        if row.is_spaced and (captions_follow or row.figures == row.rest)
    }
    titles = section.titles or (nearby if section.is_copied else None)
    needs = [need for row in rows if (need := _columns_needed(row, cuts.get(row)))]
    too_wide = sum(need > len(titles or ()) for need in needs)
    # A row or two may have a remark beside them. More mean a column that the heading does not name.
    if titles and (not too_wide or (len(titles) > 1 and 3 * too_wide <= len(needs))):
        width = len(titles)
    else:
        titles, width = None, min(max(needs, default=1), MOST_COLUMNS)
        width = width if width > 1 else _settle_width(section, cuts, known)
    section.titles = titles or (nearby if nearby and 1 < width == len(nearby) else None)
    section.readings = _in_one_column(rows, cuts) if width == 1 else _in_columns(rows, cuts, width)
    spacing = Spacing(list(cuts.values()), width)
    if width > 1 and spacing.fills_one_column:
        section.readings |= _in_the_same_column(cuts, spacing, known)
    elif width > 1 and not spacing.shows_a_blank:
        section.unlikely = {row.line: spacing.any_readings(own) for row, own in cuts.items()}


def _columns_needed(row: PastedRow, cuts: list[Cut] | None) -> int:
    if row.is_separated:
        return len(row.separated_cells)
    return len(cuts[0].figures) - (row.after_dash is not None) if cuts else 0


def _settle_width(section: Section, cuts: dict[PastedRow, list[Cut]], known: Known) -> int:
    """Where every row reads as one figure. If they read as two as well, and no total decides, it is asked."""
    rows, spacing = list(section.rows), Spacing(list(cuts.values()), 2)
    has_captions = any(row.has_caption for row in rows)
    if (
        len(cuts) < len(rows)
        or any(row.is_typed for row in rows)
        or not (has_captions or spacing.marks_blanks)
    ):
        return 1
    one, two = _in_one_column(rows, cuts, check_signs=False), _in_columns(rows, cuts, 2)
    halves = {row: cells for row in rows for cells in two[row] if all(cells) and row.after_dash is None}
    # Small whole numbers all down one column, beside fractions in the other, are thousands.
    is_alike = has_captions or any(cells[1].isdecimal() for cells in halves.values())
    lone = {row: own[0] for row, own in two.items() if len(own) == 1 and not all(own[0]) and any(own[0])}
    is_staggered = spacing.marks_blanks and len({cells.index("") for cells in lone.values()}) > 1
    if not ((halves and is_alike) or is_staggered):
        return 1
    by_one, by_two = (Totals({row.line: own[row] for row in rows}).count_holding() for own in (one, two))
    if by_one != by_two or known.has_two_columns is not None:
        return 2 if (by_two > by_one if by_one != by_two else known.has_two_columns) else 1
    row, cells = next(iter((halves or lone).items()))
    section.one_or_two = OneOrTwo(row.line, one[row][0][0], cells, row.has_caption)
    return 1


def _in_columns(
    rows: list[PastedRow], cuts: dict[PastedRow, list[Cut]], width: int
) -> dict[PastedRow, list[Cells]]:
    spacing = Spacing(list(cuts.values()), width)

    def readings(row: PastedRow) -> list[Cells]:
        if row in cuts:
            return spacing.readings(cuts[row])
        cells = row.separated_cells if row.is_separated else re.split(" {2,}", row.rest.strip(f" {SEAM}"))
        is_whole = len(cells) == width or (row.is_separated and len(cells) < width)
        return [(*cells, *[""] * (width - len(cells)))] if is_whole else []

    return {row: readings(row) for row in rows}


def _in_the_same_column(
    cuts: dict[PastedRow, list[Cut]], spacing: Spacing, known: Known
) -> dict[PastedRow, list[Cells]]:
    """So the owner's word on one row settles them all."""
    said = (known.cells[row.line] for row in cuts if row.line in known.cells)
    empty = {column for cells in said for column, cell in enumerate(cells) if not cell}
    return {
        row: [cells for cells in spacing.any_readings(own[:1]) if not any(cells[column] for column in empty)]
        for row, own in cuts.items()
    }


def _in_one_column(
    rows: list[PastedRow], cuts: dict[PastedRow, list[Cut]], *, check_signs: bool = True
) -> dict[PastedRow, list[Cells]]:
    captions_follow = any(row.caption == "after" and not row.is_typed for row in rows)
    dashed = [row for row in rows if row.after_dash is not None and not _names_a_loss(row.text)]
    if check_signs and dashed and all(_is_signed(row.line) for row in dashed):
        raise Unreadable("sign_unclear", line=dashed[0].line)

    def readings(row: PastedRow) -> list[Cells]:
        if SEAM in row.rest.removesuffix(SEAM) and row in cuts:
            return list(dict.fromkeys(cut.figures for cut in cuts[row] if len(cut.figures) == 1))
        cell = tidy((row.after_dash or row.rest).strip(f" \t,;|{SEAM}"))
        if captions_follow and re.fullmatch(r"\D{5,}", cell) and not is_nothing(cell):
            return [("",)]  # a caption, with no figure after it
        if re.search(LETTER, cell):
            with suppress(AmountError):
                cell = said.text if not (said := hear(cell)).months else cell
        is_loss = _is_signed(row.line) and _names_a_loss(row.text) and cell[:1].isdigit()
        return [(f"-{cell}" if is_loss else cell,)]

    return {row: readings(row) for row in rows}


def _is_signed(line: int) -> bool:
    return line in (1420, 1495, *LOSS_LINE_OF)


def _names_a_loss(text: str) -> bool:
    """The blank's own captions name both, as in "Чистий прибуток (збиток)"."""
    lowered = text.lower()
    return bool(re.search("збит|убыт|loss", lowered)) and not re.search("прибу|прибы|profit", lowered)
