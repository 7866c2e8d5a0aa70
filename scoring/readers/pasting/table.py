"""From a pasted text to a sheet, and to what only the owner can say of it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scoring.readers.layout.sheet import Row, Sheet, tidy
from scoring.readers.layout.titles import is_form_title
from scoring.readers.part import Kind, kind_of
from scoring.readers.pasting.cuts import Cells
from scoring.readers.pasting.headings import numbered, read_heading
from scoring.readers.pasting.lines import pasted_lines
from scoring.readers.pasting.rows import LONGEST_LINE, SEAM, PastedRow, read_row
from scoring.readers.pasting.section import Known, OneOrTwo, Section, cut_into_cells
from scoring.readers.pasting.totals import Totals

# «Усе в гривнях», just above or below the rows.
_MOST_REMARKS = 2
_UNIT_REMARK = re.compile(r"\D{0,30}\b([ву] (?:грн|гривнях|млн|мільйонах))\b\D{0,30}", re.IGNORECASE)
_NO_AMOUNT = re.compile(r"продовження|сторінка|додаток|форма|квед|[єе][дг]рпоу|\b20[1-4]\d\b", re.IGNORECASE)
_CAPTION_AND_FIGURE = re.compile(r"[^\W\d]{3}[:)]? ++[-−(]?\d[\d .,\xa0]*+\)? *+$")


class PastedTable(NamedTuple):
    """The sheet has one column while `one_or_two` stands, and leaves out the `unclear` rows."""

    sheet: Sheet
    one_or_two: OneOrTwo | None
    # Line -> the ways to read its row, if there are any.
    unclear: dict[int, list[Cells]]
    # Of those, the ones that hold something other than figures, as they were written.
    unread: dict[int, str]
    # Lines amid the rows that have a figure and no code.
    uncoded: list[str]
    titles: dict[Kind, tuple[str, ...]]


def read_table(text: str, known: Known | None = None) -> PastedTable:
    """Raises Unreadable."""
    known = known or Known()
    sections, below = _sections(text)
    for section, following in zip(sections, [*sections[1:], None], strict=False):
        borrowed = following.titles if following and following.kind == section.kind else None
        cut_into_cells(section, known, borrowed or known.titles.get(section.kind))
    _share_titles(sections)
    _narrow(sections, known)
    return PastedTable(
        Sheet("", list(_sheet_rows(sections, below))),
        next(filter(None, (section.one_or_two for section in sections)), None),
        {row.line: own for each in sections for row, own in each.readings.items() if not _is_clear(own)},
        {row.line: tidy(row.rest) for each in sections for row in each.rows if _is_unread(row, each)},
        _uncoded(sections, below),
        {section.kind: section.titles for section in sections if section.titles},
    )


def _sections(text: str) -> tuple[list[Section], list[str]]:
    """And the text after the last."""
    sections: list[Section] = []
    above: list[str] = []
    for line in pasted_lines(text if text.endswith(("\n", "\r", SEAM)) else text + SEAM):
        if not (row := read_row(line)):
            above += filter(str.strip, [line[:LONGEST_LINE].replace(SEAM, "")])
            continue
        heading, last = read_heading(above) if above else None, sections[-1] if sections else None
        if heading:
            above = above[: -heading.lines]
        if heading or not last or (last.titles and last.kind != kind_of(row.line)):
            sections.append(Section(heading.titles if heading else None))
        sections[-1].rows[row], above = above, []
    return sections, above


def _share_titles(sections: list[Section]) -> None:
    """A form repeats its heading over each part, and only some of those may have been read."""
    named: dict[tuple[Kind, int], tuple[str, ...]] = {}
    for section in sections:
        if section.titles and section.titles != numbered(len(section.titles)):
            named.setdefault((section.kind, len(section.titles)), section.titles)
    for section in sections:
        if section.titles in (None, numbered(width := section.width)):
            section.titles = named.get((section.kind, width), section.titles)


def _narrow(sections: list[Section], known: Known) -> None:
    """By the owner's answers, and then by the totals."""
    readings = {row.line: own for section in sections for row, own in section.readings.items()}
    settled = {line: [cells] for line, cells in known.cells.items() if cells in readings.get(line, ())}
    unlikely = {line: own for each in sections for line, own in each.unlikely.items() if line not in settled}
    narrowed = Totals(readings | settled).narrowed(unlikely)
    for section in sections:
        for row, own in section.readings.items():
            if own == readings[row.line]:
                section.readings[row] = narrowed[row.line]


def _is_clear(readings: list[Cells]) -> bool:
    """It does not matter which column a lone dash or zero is in."""
    return len({tuple(re.sub(r"\D|^0+$", "", cell) for cell in cells) for cells in readings}) == 1


def _is_unread(row: PastedRow, section: Section) -> bool:
    return not section.readings[row] and bool(re.search(r"[^\W\d]|[#?]", row.rest))


def _sheet_rows(sections: list[Section], below: list[str]) -> Iterator[Row]:
    first = next(iter(sections[0].rows.values())) if sections else []
    for remark in filter(None, map(_UNIT_REMARK.fullmatch, first[-_MOST_REMARKS:] + below[:_MOST_REMARKS])):
        yield _text_row(f"Одиниця виміру: {remark[1]}")
    is_headed = any(section.titles for section in sections)
    for section in sections:
        for place, (row, above) in enumerate(section.rows.items()):
            yield from map(_text_row, above)
            if is_headed and not place:
                yield ["Код рядка", *(section.titles or numbered(section.width))]
            if _is_clear(own := section.readings[row]) and own[0] != ("",):
                yield [str(row.line), *own[0]]
    yield from map(_text_row, below)


def _text_row(text: str) -> Row:
    return ["", "", tidy(text)]


def _uncoded(sections: list[Section], below: list[str]) -> list[str]:
    """Above and below a table with headings stand its title and its signatures."""
    blocks = [above for each in sections for above in list(each.rows.values())[bool(each.titles) :]]
    blocks += [] if any(section.titles for section in sections) else [below]
    lines = (line for block in blocks if not any(map(is_form_title, block)) for line in block)
    return [tidy(line) for line in lines if _CAPTION_AND_FIGURE.search(line) and not _NO_AMOUNT.search(line)]
