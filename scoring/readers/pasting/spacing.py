"""Which of a row's cuts fit a table, judged by how its other rows are spaced."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations

from scoring.readers.pasting.cuts import Cells, Cut

# Two years' figures on one line seldom differ by this many times.
_LOPSIDED = 10


def _size(figure: str) -> int:
    return int(re.sub(r"\D", "", re.sub(r"[.,]\d\d?\)?$", "", figure))[:15] or 0)


def _is_lopsided(cut: Cut) -> bool:
    """«1 200» and «1 945,3» are no likelier two figures than one."""
    sizes = list(map(_size, cut.figures))
    return max(sizes) >= _LOPSIDED * min(sizes) or len({figure.isdecimal() for figure in cut.figures}) > 1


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

    @cached_property
    def _accounts_for_blanks(self) -> bool:
        """Some empty cell has left a space or a dash, so the others would too."""
        is_empty = (not re.search(r"\d", figure) for own in self.cuts for figure in own[0].figures or [""])
        return self.shows_a_blank or any(is_empty)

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
        full = [cut for cut in cuts if len(cut.figures) == self.width]
        is_spelt_out = cuts[0].trail is not None and self._accounts_for_blanks
        if self._is_wide:
            cuts = [cut for cut in cuts if len(cut.figures) == len(cuts[0].figures)]
        elif self.marks_blanks and (is_spelt_out or not any(map(self._marked, full))):
            cuts = list(filter(self._marked, cuts))
        elif full and not self._may_be_short(cuts[0], full):
            cuts = full
        return list(dict.fromkeys(self._filled(cut, own) for cut in cuts for own in self._places(cut)))

    def _may_be_short(self, fewest: Cut, full: list[Cut]) -> bool:
        """Whether a row that can fill every column may have an empty cell that left no space."""
        if self._lead is not None and fewest.gaps[0] > self._lead:
            return True
        if self._runs_digits_together and not self._groups_thousands:
            return False
        largest = max((_size(figure) for cut in self._plain for figure in cut.figures), default=0)
        is_in_scale = max(map(_size, fewest.figures)) <= _LOPSIDED * largest
        may_lose_one = fewest.trail is None or not self.marks_blanks
        return all(map(_is_lopsided, full)) or (may_lose_one and self._groups_thousands and is_in_scale)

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
        is_marked = self.marks_blanks and not self._is_wide and self._marked(cut)
        if is_marked and (cut.trail is not None or self.shows_a_blank):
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
