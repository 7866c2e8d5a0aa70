"""Printed pages as one grid."""

from collections.abc import Iterable, Iterator

from scoring.readers.layout.code_columns import WIDEST_MARGIN, centre_of, code_columns, codes_under, next_code
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.page_cells import WRAPS, cells_beside
from scoring.readers.layout.page_headings import Headings, headings_on
from scoring.readers.layout.sheet import PAGE_BREAK, Row, Sheet, line_code
from scoring.readers.layout.side_by_side import page_panes
from scoring.readers.part import Kind, kind_of


def page_sheets(pages: Iterable[Page]) -> list[Sheet]:
    """One, or a few where figures may be wrapped: the first takes none to be."""
    grid = _Grid()
    for page in pages:
        for pane in page_panes(page):
            grid.add(pane)
    sheets = [Sheet("", [ways[way % len(ways)] for ways in grid.rows]) for way in range(len(WRAPS))]
    return [sheet for way, sheet in enumerate(sheets) if sheet not in sheets[:way]]


class _Grid:
    """A table's headings hold from page to page, until the next table's."""

    def __init__(self) -> None:
        # Each as it is, or in each of the `WRAPS`.
        self.rows: list[list[Row]] = []
        self._headings: Headings | None = None
        # Whether codes have been met under them.
        self._in_use = False
        # Two forms side by side both go on over the page, each under its own headings.
        self._last_of: dict[Kind, tuple[Headings, Box]] = {}

    def add(self, page: Page) -> None:
        self.rows.append([[PAGE_BREAK]])
        sections = list(_sections(page))
        # The dates in headings are not the title's.
        pieces = {piece for opening, _ in sections if opening for piece in opening.pieces}
        for opening, lines in sections:
            if opening:
                self._open(opening)
            elif codes := self._leading_codes(Page(lines, page.bars)):
                self._carry_over(codes)
            coded = self._coded_rows(lines, page)
            for line in lines:
                text = " ".join(box.text for box in line.boxes if box not in pieces)
                self.rows += coded.get(line, [[[text]]])

    def _open(self, headings: Headings) -> None:
        self._headings = headings.completed_by(self._headings, just_before=not self._in_use)
        self._in_use = False

    def _leading_codes(self, top: Page) -> list[Box]:
        """Those above the page's first heading for codes."""
        if columns := code_columns(top):
            return max(columns, key=len)
        return [code for _, last in self._last_of.values() for code in next_code(top, last)][:1]

    def _carry_over(self, codes: list[Box]) -> None:
        # Margins may differ from one page to the next.
        centre, carried = centre_of(codes), self._last_of.get(_kind(codes[0]))
        waiting = None if self._in_use else self._headings
        if waiting and (not carried or abs(centre - waiting.code.centre) < WIDEST_MARGIN):
            self._headings = waiting.moved(centre - waiting.code.centre)
        elif carried:
            headings, last = carried
            self._headings, self._in_use = headings.moved(centre - last.centre), False

    def _coded_rows(self, lines: list[Line], page: Page) -> dict[Line, list[list[Row]]]:
        """A row for each line with a code; the first under new headings brings them along."""
        if not (headings := self._headings):
            return {}
        if not (codes := codes_under(headings.code, lines)):
            return {}
        beside = cells_beside(codes, headings.columns, page)
        rows: dict[Line, list[list[Row]]] = {
            line: [[[_caption(line, codes[line]), codes[line].text, *cells] for cells in ways]]
            for line, *ways in zip(codes, *beside, strict=True)
        }
        if not self._in_use:
            rows[next(iter(rows))].insert(0, [["", "код", *(title.text for title in headings.columns)]])
        self._in_use = True
        self._last_of |= {_kind(code): (headings, code) for code in codes.values() if line_code(code.text)}
        return rows


def _caption(line: Line, code: Box) -> str:
    """As much of it as is level with the code."""
    return " ".join(word.text for word in line.words if word.right < code.left and word.has_letters)


def _kind(code: Box) -> Kind:
    return kind_of(int(code.text[:4]))


def _sections(page: Page) -> Iterator[tuple[Headings | None, list[Line]]]:
    """The lines above the first row of headings, then those from each such row on."""
    opening: Headings | None = None
    lines: list[Line] = []
    found = headings_on(page)
    for line in page.lines:
        if line in found:
            yield opening, lines
            opening, lines = found[line], []
        lines.append(line)
    yield opening, lines
