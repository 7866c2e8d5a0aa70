"""Printed pages as one grid."""

from collections.abc import Iterable, Iterator

from scoring.readers.layout.code_columns import centre_of, code_columns, code_under
from scoring.readers.layout.page import Box, Line, Page
from scoring.readers.layout.page_cells import cells_beside
from scoring.readers.layout.page_headings import Headings, headings_above, headings_at
from scoring.readers.layout.sheet import PAGE_BREAK, Row, Sheet, words
from scoring.readers.layout.side_by_side import page_panes


def page_sheet(pages: Iterable[Page]) -> Sheet:
    grid = _Grid()
    for page in pages:
        for pane in page_panes(page):
            grid.add(pane)
    return Sheet("", grid.rows)


class _Grid:
    """A table's headings hold from page to page, until the next table's."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self._headings: Headings | None = None
        # Where the codes under these headings last stood; None until there are some.
        self._codes_at: float | None = None

    def add(self, page: Page) -> None:
        self.rows.append([PAGE_BREAK])
        sections = list(_sections(page))
        # The dates in headings are not the title's.
        pieces = {piece for opening, _ in sections if opening for piece in opening.pieces}
        for opening, lines in sections:
            if not opening:
                pieces.update(self._find_unheaded(Page(lines, page.bars)))
            # The rest of a row of headings that the page's end has cut says nothing new.
            elif not (self._headings and self._codes_at is None and words(opening.code.text) == "рядка"):
                self._headings, self._codes_at = opening, None
            coded = self._coded_rows(lines, page)
            for line in lines:
                self.rows += coded.get(line) or [
                    [" ".join(box.text for box in line.boxes if box not in pieces)]
                ]

    def _find_unheaded(self, top: Page) -> tuple[Box, ...]:
        """Codes above the page's first heading for them. Gives the pieces of their other headings."""
        if codes := max(code_columns(top), key=len, default=None):
            if found := headings_above(codes, top):
                self._headings, self._codes_at = found, None
                return found.pieces
            if self._headings:
                # Margins may differ from one page to the next.
                shift = centre_of(codes) - (self._codes_at or self._headings.code.centre)
                self._headings = self._headings.moved(shift)
        return ()

    def _coded_rows(self, lines: list[Line], page: Page) -> dict[Line, list[Row]]:
        """A row for each line with a code; the first under new headings brings them along."""
        if not (headings := self._headings):
            return {}
        if not (codes := {line: code for line in lines if (code := code_under(headings.code, line))}):
            return {}
        beside = cells_beside(codes, headings.columns, page)
        rows: dict[Line, list[Row]] = {
            line: [["", codes[line].text, *cells]] for line, cells in zip(codes, beside, strict=True)
        }
        if self._codes_at is None:
            rows[next(iter(rows))].insert(0, ["", "код", *(title.text for title in headings.columns)])
        self._codes_at = centre_of(list(codes.values()))
        return rows


def _sections(page: Page) -> Iterator[tuple[Headings | None, list[Line]]]:
    """The lines above the first row of headings, then those from each such row on."""
    opening: Headings | None = None
    lines: list[Line] = []
    for index, line in enumerate(page.lines):
        wrapped = opening and line.middle - opening.code.middle < 3 * opening.code.height
        if not wrapped and (found := headings_at(page, index)):
            yield opening, lines
            opening, lines = found, []
        lines.append(line)
    yield opening, lines
