"""The ways to cut a row into cells, where a space may part two cells or the thousands of one figure."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations
from typing import NamedTuple

from scoring.readers.pasting.rows import SEAM, PastedRow

# One for each column; an empty one is "".
Cells = tuple[str, ...]
MOST_COLUMNS = 6
_MOST_PIECES = 16
_PIECE = re.compile(r"( *+)(\([^()]*+\)|[^ ()]++|[()])")
_GOES_ON = re.compile(r"[-−]?[1-9]\d{0,2}(?: \d{3})*")
_THOUSANDS = re.compile(r"\d{3}(?:[.,]\d+)?")
_NO_BREAK = re.compile(r"\d[\xa0\u202f]\d")


class Cut(NamedTuple):
    figures: tuple[str, ...]
    # The spaces before each figure.
    gaps: tuple[int, ...]
    # Those after the last; None at a message's end, where Telegram trims them.
    trail: int | None
    # The row lay across two messages, so its spaces tell nothing.
    is_mended: bool


def cuts_of(row: PastedRow, *, may_join: bool) -> list[Cut]:
    """Those of fewest figures come first. With `may_join`, a space may stand inside a figure."""
    is_last, (head, seam, tail) = row.rest.endswith(SEAM), row.figures.removesuffix(SEAM).partition(SEAM)
    tail = tail.replace(SEAM, " ")
    texts = [f"{head}{lost}{tail}" for lost in (("", " ") if head else " ")] if seam else [head]
    cuts = (
        Cut(figures, gaps, None if is_last else len(text) - len(text.rstrip(" ")), bool(seam))
        for text in texts
        if len(pieces := _PIECE.findall(text.rstrip(" "))) <= _MOST_PIECES
        for figures, gaps in _groupings(pieces, may_join, MOST_COLUMNS)
    )
    return sorted(cuts, key=lambda cut: len(cut.figures))


def groups_by_no_break(rows: Sequence[PastedRow]) -> bool:
    """Excel's own separator of thousands survives, and then every plain space parts two cells."""
    return any(_NO_BREAK.search(row.rest) for row in rows)


def _groupings(
    pieces: list[tuple[str, str]], may_join: bool, room: int
) -> Iterator[tuple[tuple[str, ...], tuple[int, ...]]]:
    if not pieces:
        yield (), ()
        return
    gap, figure = pieces[0]
    if not room or (may_join and re.match(r"0\d\d\b", figure)):
        return
    for taken in range(1, len(pieces) + 1):
        for figures, gaps in _groupings(pieces[taken:], may_join, room - 1):
            yield (figure, *figures), (len(gap), *gaps)
        space, piece = pieces[taken] if taken < len(pieces) else ("", "")
        if not (may_join and space == " " and _GOES_ON.fullmatch(figure) and _THOUSANDS.fullmatch(piece)):
            return
        figure = f"{figure} {piece}"


@dataclass
class Spacing:
    """What the rows that can be cut in only one way show of how the others are written."""

    cuts: Sequence[list[Cut]]
    width: int

    def __post_init__(self) -> None:
        self.cuts = [own for own in self.cuts if own and not own[0].is_mended]

    @cached_property
    def _plain(self) -> list[Cut]:
        whole = (own[0] for own in self.cuts if len(own[0].figures) == self.width)
        # The official spreadsheet keeps each bracket in a cell of its own.
        return [cut for cut in whole if not any(each.startswith("( ") for each in cut.figures)]

    @cached_property
    def _lead(self) -> int | None:
        """The spaces before the first column, unless they vary."""
        least = min((own[0].gaps[0] for own in self.cuts if own[0].figures), default=1)
        leads = {cut.gaps[0] for cut in self._plain} or ({1} if least <= self.width else set())
        return leads.pop() if len(leads) == 1 else None

    @cached_property
    def _trail(self) -> int:
        return min((cut.trail for cut in self._plain if cut.trail is not None), default=0)

    @cached_property
    def _is_wide(self) -> bool:
        """Merged cells and typed columns stand several spaces apart."""
        return bool(self._plain) and all(gap > 1 for cut in self._plain for gap in cut.gaps[1:])

    @cached_property
    def _groups_thousands(self) -> bool:
        def joins(cut: Cut) -> bool:
            return any(re.search(r"\d \d", figure) for figure in cut.figures)

        marked = (list(filter(self._marked, own)) for own in self.cuts)
        return any(map(joins, self._plain)) or any(own and all(map(joins, own)) for own in marked)

    @cached_property
    def _runs_digits_together(self) -> bool:
        return any(re.search(r"\d{4}", figure) for own in self.cuts for figure in own[0].figures)

    @cached_property
    def marks_blanks(self) -> bool:
        """A spreadsheet's empty cell leaves a space. A PDF's leaves nothing."""
        return all(any(map(self._marked, own)) for own in self.cuts)

    @cached_property
    def shows_a_blank(self) -> bool:
        short = (own for own in self.cuts if 0 < len(own[0].figures) < self.width)
        return any(
            all(cut.gaps[0] > (self._lead or cut.gaps[0]) or (cut.trail or 0) > self._trail for cut in own)
            for own in short
        )

    @property
    def fills_one_column(self) -> bool:
        """And nothing shows which: the rows have a figure each, and all stand alike."""
        is_marked = self.marks_blanks and self.shows_a_blank
        filled = [own for own in self.cuts if own[0].figures]
        is_alike = len({own[0].gaps for own in filled}) == 1 and len(filled[0][0].gaps) == 1
        return is_alike and not is_marked and 2 * sum(len(own) == 1 for own in filled) > len(filled)

    def readings(self, cuts: list[Cut]) -> list[Cells]:
        """The ways in which the row may fill the columns, by its spaces."""
        cuts = [cut for cut in cuts if len(cut.figures) <= self.width]
        if not cuts or not cuts[0].figures:
            return [("",) * self.width] if cuts else []
        if cuts[0].is_mended:
            return self.any_readings(cuts)
        if self._is_wide:
            cuts = [cut for cut in cuts if len(cut.figures) == len(cuts[0].figures)]
        elif self.marks_blanks:
            cuts = list(filter(self._marked, cuts))
        full = [cut for cut in cuts if len(cut.figures) == self.width]
        is_indented = self._lead is not None and cuts[0].gaps[0] > self._lead
        may_be_short = self._groups_thousands or not (self.marks_blanks or self._runs_digits_together)
        # «1 945,3» is no likelier two figures than one.
        is_mixed = len({figure.isdecimal() for cut in full for figure in cut.figures}) > 1
        if full and not (may_be_short or is_indented or is_mixed):
            cuts = full
        return list(dict.fromkeys(self._filled(cut, own) for cut in cuts for own in self._places(cut)))

    def any_readings(self, cuts: list[Cut]) -> list[Cells]:
        """Whatever the spaces suggest."""
        ways = (self._filled(cut, own) for cut in cuts for own in self._any_places(cut))
        return list(dict.fromkeys(ways))

    def _columns(self, cut: Cut) -> list[int]:
        """Where its figures stand, if each extra space is an empty cell."""
        return list(accumulate((max(cut.gaps[0] - (self._lead or 1), 0), *cut.gaps[1:])))

    def _marked(self, cut: Cut) -> bool:
        if not cut.figures:
            return cut.trail != 0
        left = self.width - 1 - self._columns(cut)[-1]
        return left >= 0 and cut.trail in (None, self._trail + left)

    def _places(self, cut: Cut) -> Iterable[Sequence[int]]:
        if self.marks_blanks and not self._is_wide and (cut.trail is not None or self.shows_a_blank):
            return [self._columns(cut)]
        if (len(cut.figures), self.width) == (1, 2) and self._lead is not None:
            is_second = cut.gaps[0] > self._lead
            if is_second or self.shows_a_blank:
                return [[int(is_second)]]
        return self._any_places(cut)

    def _any_places(self, cut: Cut) -> Iterable[Sequence[int]]:
        return combinations(range(self.width), len(cut.figures))

    def _filled(self, cut: Cut, places: Sequence[int]) -> Cells:
        figures = dict(zip(places, cut.figures, strict=True))
        return tuple(figures.get(column, "") for column in range(self.width))
