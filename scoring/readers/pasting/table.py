"""From a pasted text to a sheet, and to what only the owner can say of it."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from pydantic import BaseModel, Field

from scoring.readers.layout.sheet import Row, Sheet, tidy
from scoring.readers.layout.titles import is_form_title
from scoring.readers.part import Kind, Unreadable, kind_of
from scoring.readers.pasting.cuts import MOST_COLUMNS, Cells, Cut, cuts_of, groups_by_no_break
from scoring.readers.pasting.headings import numbered, read_heading
from scoring.readers.pasting.lines import pasted_lines
from scoring.readers.pasting.rows import LETTER, LONGEST_LINE, SEAM, PastedRow, read_row
from scoring.readers.pasting.spacing import Spacing
from scoring.readers.pasting.totals import Totals
from scoring.statement.amounts import AmountError, is_nothing
from scoring.statement.forms import LOSS_LINE_OF
from scoring.statement.spoken import hear

# Two years' statements, each with a code mistyped.
_MOST_REPEATS = 4
# «Усе в гривнях», just above or below the rows.
_MOST_REMARKS = 2
_UNIT_REMARK = re.compile(r"\D{0,30}\b([ву] (?:грн|гривнях|млн|мільйонах))\b\D{0,30}", re.IGNORECASE)
_PAGE_MARK = re.compile(r"продовження|сторінка|додаток", re.IGNORECASE)
_CAPTION_AND_FIGURE = re.compile(r"[^\W\d]{3}[:)]? ++[-−(]?\d[\d .,\xa0]*+\)? *+$")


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


class PastedTable(NamedTuple):
    """The sheet has one column while `one_or_two` stands, and leaves out the `unclear` rows."""

    sheet: Sheet
    one_or_two: OneOrTwo | None
    # Line -> the ways to read its row, if there are any.
    unclear: dict[int, list[Cells]]
    # Lines amid the rows that have a figure and no code.
    uncoded: list[str]
    titles: dict[Kind, tuple[str, ...]]


@dataclass
class _Section:
    """The rows under one heading, each with the text above it."""

    titles: tuple[str, ...] | None
    rows: dict[PastedRow, list[str]] = field(default_factory=dict)
    readings: dict[PastedRow, list[Cells]] = field(default_factory=dict)
    unlikely: dict[int, list[Cells]] = field(default_factory=dict)
    one_or_two: OneOrTwo | None = None

    @property
    def kind(self) -> Kind:
        return kind_of(next(iter(self.rows)).line)

    @property
    def is_copied(self) -> bool:
        """Someone who types gives codes alone, or puts a colon."""
        return all(row.has_caption and not row.is_typed for row in self.rows)


def read_table(text: str, known: Known | None = None) -> PastedTable:
    """Raises Unreadable."""
    known = known or Known()
    sections, below = _sections(text)
    for line, times in Counter(row.line for section in sections for row in section.rows).most_common(1):
        if times > _MOST_REPEATS:
            raise Unreadable("repeated_line", line=line)
    for section, following in zip(sections, [*sections[1:], None], strict=False):
        borrowed = following.titles if following and following.kind == section.kind else None
        _cut(section, known, borrowed or known.titles.get(section.kind))
    _share_titles(sections)
    readings = {row.line: own for section in sections for row, own in section.readings.items()}
    settled = {line: [cells] for line, cells in known.cells.items() if cells in readings.get(line, ())}
    unlikely = {line: own for each in sections for line, own in each.unlikely.items() if line not in settled}
    narrowed = Totals(readings | settled).narrowed(unlikely)
    is_headed = any(section.titles for section in sections)
    first = next(iter(sections[0].rows.values())) if sections else []
    remarks = map(_UNIT_REMARK.fullmatch, [*first[-_MOST_REMARKS:], *below[:_MOST_REMARKS]])
    rows = [_text_row(f"Одиниця виміру: {remark[1]}") for remark in remarks if remark]
    unclear = {}
    for section in sections:
        titles = section.titles or numbered(_width(section))
        heading: list[Row] = [["Код рядка", *titles]] if is_headed else []
        for row, above in section.rows.items():
            rows += [*map(_text_row, above), *heading]
            heading, own = [], section.readings[row]
            own = narrowed[row.line] if own is readings[row.line] else own
            if len({tuple(re.sub(r"\D|^0+$", "", cell) for cell in cells) for cells in own}) != 1:
                unclear[row.line] = own
            elif any(own[0]) or len(own[0]) > 1:
                rows.append([str(row.line), *own[0]])
    return PastedTable(
        Sheet("", [*rows, *map(_text_row, below)]),
        next(filter(None, (section.one_or_two for section in sections)), None),
        unclear,
        [line for section in sections for line in _uncoded(section)],
        {section.kind: section.titles for section in sections if section.titles},
    )


def _sections(text: str) -> tuple[list[_Section], list[str]]:
    """And the text after the last."""
    sections: list[_Section] = []
    above: list[str] = []
    for line in pasted_lines(text if text.endswith(("\n", SEAM)) else text + SEAM):
        if not (row := read_row(line)):
            above += filter(str.strip, [line[:LONGEST_LINE].replace(SEAM, "")])
            continue
        heading, last = read_heading(above) if above else None, sections[-1] if sections else None
        if heading:
            above = above[: -heading.lines]
        if heading or not last or (last.titles and last.kind != kind_of(row.line)):
            sections.append(_Section(heading.titles if heading else None))
        sections[-1].rows[row], above = above, []
    return sections, above


def _share_titles(sections: list[_Section]) -> None:
    """A form repeats its heading over each part, and only some of those may have been read."""
    named: dict[tuple[Kind, int], tuple[str, ...]] = {}
    for section in sections:
        if section.titles and section.titles != numbered(len(section.titles)):
            named.setdefault((section.kind, len(section.titles)), section.titles)
    for section in sections:
        if section.titles in (None, numbered(width := _width(section))):
            section.titles = named.get((section.kind, width), section.titles)


def _text_row(text: str) -> Row:
    return ["", "", tidy(text)]


def _width(section: _Section) -> int:
    return max((len(own[0]) for own in section.readings.values() if own), default=1)


def _uncoded(section: _Section) -> Iterator[str]:
    for above in list(section.rows.values())[1:]:
        if not any(map(is_form_title, above)):
            rows = filter(_CAPTION_AND_FIGURE.search, above)
            yield from (tidy(line) for line in rows if not _PAGE_MARK.search(line))


def _cut(section: _Section, known: Known, nearby: tuple[str, ...] | None) -> None:
    """`nearby` are the titles of a table that this one may be a part of."""
    rows = list(section.rows)
    may_join = not groups_by_no_break(rows)
    cuts = {row: cuts_of(row, may_join=may_join) for row in rows if row.is_spaced}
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


def _settle_width(section: _Section, cuts: dict[PastedRow, list[Cut]], known: Known) -> int:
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
    has_captions = any(row.has_caption and not row.is_typed for row in rows)
    dashed = [row for row in rows if row.after_dash is not None and not _names_a_loss(row.text)]
    if check_signs and dashed and all(_is_signed(row.line) for row in dashed):
        raise Unreadable("sign_unclear", line=dashed[0].line)

    def readings(row: PastedRow) -> list[Cells]:
        if SEAM in row.rest.removesuffix(SEAM) and row in cuts:
            return list(dict.fromkeys(cut.figures for cut in cuts[row] if len(cut.figures) == 1))
        cell = tidy((row.after_dash or row.rest).strip(f" \t,;|{SEAM}"))
        if has_captions and re.fullmatch(r"\D{5,}", cell) and not is_nothing(cell):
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
