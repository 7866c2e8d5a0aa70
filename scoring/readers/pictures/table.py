"""The two columns of figures beside a run of rows, and the ink in each of their cells."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

import numpy as np

from scoring.readers.part import Unreadable
from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.lines import Row
from scoring.readers.pictures.page import Box, Page, runs, windowed

Span = tuple[int, int]
# Of the print's darkness. Rules are hairlines, and fade in a photo sooner than text.
_FAINTEST_RULE = 0.13


@dataclass(frozen=True)
class Table:
    """Spans are measured from the middle of the codes, which may lean."""

    page: Page
    rows: list[Row]

    @cached_property
    def size(self) -> int:
        """The height of a digit."""
        return round(median(row.box.height for row in self.rows))

    @cached_property
    def digit_width(self) -> float:
        return median(row.box.width for row in self.rows) / 4

    @cached_property
    def columns(self) -> list[Span]:
        """Two, or fewer if the table is cut off. Raises Unreadable if it has more."""
        spans = self._ruled_columns
        if len(spans) < 2:
            unruled = self._open_columns()
            # A lone ruled column is a table cut off, unless the rule down its middle has faded.
            if not spans or (len(unruled) == 2 and unruled[1][0] < spans[0][1] - 3 * self.size):
                spans = unruled
        if len(spans) > 2 and _width(spans[0]) < 0.7 * _width(spans[1]):
            spans = spans[1:]  # the numbers of the notes
        if len(spans) > 2 and self._holds_figures_too(spans[2], spans[1]):
            raise Unreadable("picture_columns")
        return spans[:2]

    @property
    def is_whole(self) -> bool:
        return len(self.columns) == 2

    @property
    def is_as_on_the_blank(self) -> bool:
        """Ruled into two like columns, so that an empty one is truly empty and not wrongly placed."""
        first, second = map(_width, self.columns)
        return len(self._ruled_columns) > 1 and 0.7 < first / second < 1.4

    @property
    def title(self) -> Box:
        """Where the form's title and the company's particulars would be."""
        x, top, size = self._middles[0], self.rows[0].box.top, self.size
        return Box(x - 55 * size, top - 50 * size, x + self.columns[1][1] + 2 * size, top - 2 * size)

    def cell(self, place: int, column: Span) -> Box:
        """The line of print in that row, or where it would be."""
        row, size, page = self.rows[place].box, self.size, self.page
        x = self._middles[place]
        left, right = x + column[0], x + column[1]
        above = round(self.rows[place - 1].box.y) if place else 0
        below = round(self.rows[place + 1].box.y) if place + 1 < len(self.rows) else page.text.shape[0]
        area = Box(left, max(above, row.top - 5 * size, 0), right, min(below, row.bottom + 5 * size))
        middle = round(row.y) - area.top
        ruled = area.cut(page.level_rules)
        rules = runs(np.median(ruled[:, ::8], axis=1) > _FAINTEST_RULE * page.darkness) if ruled.size else []
        # A tall row may have its code at the top and its figures at the bottom.
        top = max((end for start, end in rules if start + end < 2 * middle - size / 2), default=None)
        bottom = min((start for start, end in rules if start + end > 2 * middle + size / 2), default=None)
        if top is None or bottom is None:
            middle += self._drifts[column]
            top, bottom = max(middle - size * 3 // 4, 0), middle + size * 3 // 4
        inked = area.cut(page.marks).sum(1)
        inked[:top] = inked[bottom:] = 0
        nearness = 1 / (1 + np.abs(np.arange(len(inked)) - middle) / (20 * size))
        level = area.top + (int((windowed(inked, size) * nearness).argmax()) if inked.any() else middle)
        return Box(left, level - size // 2, right, level - size // 2 + size)

    def above(self, column: Span, height: int = 8) -> Box:
        """Where the column's heading would be, up to this many heights of a digit."""
        x, top = self._middles[0], self.rows[0].box.top
        return Box(x + column[0], top - height * self.size, x + column[1], top - self.size // 2)

    @cached_property
    def _middles(self) -> list[int]:
        levels, middles = [row.box.y for row in self.rows], [row.box.x for row in self.rows]
        lean = np.polyfit(levels, middles, min(len(levels) // 5, 1))
        return [round(x) for x in np.polyval(lean, levels)]

    @cached_property
    def _drifts(self) -> dict[Span, int]:
        """How far below the codes each column's figures stand, where no rules have kept the rows level."""
        drifts, drift, reach = {}, 0, self.size * 2 // 3
        for column in self.columns:
            x = self._middles[len(self.rows) // 2]
            inked = windowed(self.page.marks[:, x + column[0] : x + column[1]].sum(1), self.size)
            shifts = np.array(sorted(range(-reach, reach + 1), key=abs)) + drift
            levels = np.array([round(row.box.y) for row in self.rows])[:, None] + shifts
            drift = drifts[column] = int(shifts[inked[levels.clip(0, len(inked) - 1)].sum(0).argmax()])
        return drifts

    def _rightwards(self, pixels: Pixels, reach: int) -> Pixels:
        """For each row, the strongest ink at each distance from its code, within this reach of its level."""
        found = np.zeros((len(self.rows), pixels.shape[1]), np.uint8)
        for place, (row, x) in enumerate(zip(self.rows, self._middles, strict=True)):
            level = round(row.box.y)
            strip = Box(x, level - reach, pixels.shape[1], level + reach + 1).cut(pixels)
            found[place, : strip.shape[1]] = strip.max(0)
        return found

    @cached_property
    def _ruled_to(self) -> int | None:
        """Where the level rules end."""
        ruled = np.percentile(self._rightwards(self.page.level_rules, 2 * self.size), 70, axis=0)
        stretches = runs(ruled > _FAINTEST_RULE * self.page.darkness, gap=self.size)
        return stretches[0][1] if stretches and stretches[0][0] < self.size else None

    @cached_property
    def _ruled_columns(self) -> list[Span]:
        size, end = self.size, self._ruled_to
        upright = np.percentile(self._rightwards(self.page.upright_rules, 0), 30, axis=0)
        # Blurred digits under one another look like a rule too, but leave marks where a rule leaves none.
        upright[self._rightwards(self.page.marks, size // 3).mean(0) > 0.3] = 0
        first = upright[size : 8 * size].max()
        if first < _FAINTEST_RULE * self.page.darkness:
            return []
        peaks = [
            start + int(np.flatnonzero(upright[start:end] >= 0.9 * upright[start:end].max()).mean())
            for start, end in runs(upright > 0.4 * first, gap=2)
            if start > size
        ]
        half = len(range(*runs(upright[size : 8 * size] >= 0.5 * first)[0])) // 2
        rules = [(peak - half, peak + half + 1) for peak in peaks]
        if len(rules) < 2:
            return []
        spans = [(left[1], right[0]) for left, right in pairwise(rules) if right[0] - left[1] > 3 * size]
        if end and len(spans) > 2:
            spans = spans[:2] + [span for span in spans[2:] if span[1] < end + size]
        if end and len(spans) == 1 and end - rules[-1][1] > 0.85 * _width(spans[0]):
            # No rule on the right: the picture's edge may have taken only that, or digits too.
            edge = self._rightwards(self.page.marks, size // 3)[:, end - size : end]
            reaching = (edge[:, : size // 2].sum(1) > 0) & (edge[:, -size // 4 :].sum(1) > 0)
            spans += [] if reaching.any() else [(rules[-1][1], end)]
        return spans

    def _open_columns(self) -> list[Span]:
        """With no upright rules, the figures themselves show the columns."""
        size = self.size
        marks = self._rightwards(self.page.marks, size // 3)[:, : self._ruled_to] > 0
        figures, brackets = np.zeros_like(marks), np.zeros_like(marks)
        for place, row in enumerate(marks):
            for start, end in runs(row, gap=0.7 * size)[1:]:
                (figures if end - start > 0.6 * size else brackets)[place, start:end] = True
        spans: list[Span] = []
        for start, end in runs(figures.sum(0) > 0, gap=size):
            rows = figures[:, start:end].any(1)
            if rows.sum() < len(marks) // 5 or end - start < 1.2 * size:
                continue
            # One column may have its costs centred in brackets and its other figures to the right.
            if spans and not (rows & figures[:, slice(*spans[-1])].any(1)).any():
                spans[-1] = (spans[-1][0], end)
            else:
                spans.append((start, end))
        if len(spans) < 2:
            return spans
        if len(spans) > 2 and self._holds_figures_too(spans[2], spans[1]):
            raise Unreadable("picture_columns")
        (_, first_end), (second_start, second_end) = spans[:2]
        strays = [start for start, _ in runs(brackets.sum(0) > 0, gap=size / 4)]
        opening = max((x for x in strays if first_end < x < second_start), default=second_start) - size // 3
        closing = (
            min((x for x in strays if second_end < x < second_end + 6 * size), default=second_end) + size
        )
        return [(self.rows[0].box.width // 2 + size, opening), (opening, closing)]

    def _holds_figures_too(self, column: Span, last: Span) -> bool:
        marks = self._rightwards(self.page.marks, self.size // 3)
        here, there = (marks[:, start + 3 : end - 3].sum(1) > self.size for start, end in (column, last))
        return bool(0.7 < _width(column) / _width(last) < 1.4 and (here == there).mean() > 0.8 and here.any())


def _width(span: Span) -> int:
    return span[1] - span[0]
