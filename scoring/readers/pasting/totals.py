"""Of the ways to read each row, keeping those by which the statement adds up in every column."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product
from math import prod

from scoring.readers.layout.numbers import read_figure
from scoring.readers.part import Unreadable
from scoring.readers.pasting.cuts import Cells
from scoring.statement.forms import BY_MAGNITUDE, LINE_SETS, NEWEST_BLANK, Form, layout
from scoring.statement.sums import signed_lines

Readings = dict[int, list[Cells]]
# The (sign, line) pairs of a sum that comes to zero, its total first.
Relation = tuple[tuple[int, int], ...]
_Amounts = tuple[Decimal, ...]
# Lines that the blanks break down without calling them totals.
_BREAKDOWNS = (
    ("1000", "1001-1002"),
    ("1010", "1011-1012"),
    ("1015", "1016-1017"),
    ("1020", "1021-1022"),
    ("1100", "1101+1102+1103+1104"),
    ("1165", "1166+1167"),
)
# What a formula takes away may be printed in brackets or without. The tax is signed on the full form alone.
_UNSIGNED = BY_MAGNITUDE | {1002, 1012, 1017, 1022, 1425, 1430}
_TAX = 2300
# Sums that one paste may try, which bounds its time. Rows that are left in doubt are asked about.
_MOST_SUMS = 5000


class Totals:
    def __init__(self, readings: Readings) -> None:
        self.readings, self._sums_left = dict(readings), _MOST_SUMS
        self._figures: dict[str, Decimal | None] = {}
        forms = [form for form in Form if readings.keys() <= LINE_SETS[form]] or list(Form)
        self._may_be_full = Form.FULL in forms
        identities = (each for form in forms for each in layout(form, NEWEST_BLANK).identities)
        self._relations = [
            relation
            for total, parts in dict.fromkeys([*identities, *_BREAKDOWNS])
            if (relation := self._relation(total, parts))
        ]

    def narrowed(self, unlikely: Readings) -> Readings:
        """A total that no reading gives, as where rows were left out, decides nothing.

        The `unlikely` readings of a row are taken only where a total needs them.
        """
        self._narrow()
        for relation in self._relations:
            wider = {line: unlikely[line] for _, line in relation if len(unlikely.get(line, ())) > 1}
            if wider and not self._fitting(relation):
                likely, self.readings = self.readings, self.readings | wider
                self.readings = likely | self._fitting(relation)
        self._narrow()
        return self.readings

    def _narrow(self) -> None:
        tried: dict[Relation, int] = {}
        while fresh := [each for each in self._relations if 1 < self._ways(each) != tried.get(each)]:
            relation = min(fresh, key=self._ways)
            if fitting := self._fitting(relation):
                self.readings |= fitting
            tried[relation] = self._ways(relation)

    def count_holding(self) -> int:
        """How many totals of two parts or more add up."""
        return sum(len(each) > 2 and bool(self._fitting(each)) for each in self._relations)

    def _relation(self, total: str, parts: str) -> Relation | None:
        sides = [
            [(sign * side, line) for sign, line in signed_lines(formula) if self.readings.get(line)]
            for side, formula in ((1, total), (-1, parts))
        ]
        pairs = (*sides[0], *sides[1])
        widths = {len(self.readings[line][0]) for _, line in pairs}
        return pairs if all(sides) and len(widths) == 1 else None

    def _ways(self, relation: Relation) -> int:
        return prod(len(self.readings[line]) for _, line in relation)

    def _fitting(self, relation: Relation) -> Readings:
        """Each half's sums are listed, and then those of one are looked up among the other's."""
        ordered = sorted(relation, key=lambda pair: len(self.readings[pair[1]]))
        halves = tuple(ordered[::2]), tuple((-sign, line) for sign, line in ordered[1::2])
        if (cost := sum(map(self._ways, halves))) > self._sums_left:
            return {}
        self._sums_left -= cost
        first, second = map(self._sums, halves)
        fitting: dict[int, set[Cells]] = defaultdict(set)
        for total in first.keys() & second.keys():
            for half, sums in zip(halves, (first, second), strict=True):
                for chosen in sums[total]:
                    for (_, line), cells in zip(half, chosen, strict=True):
                        fitting[line].add(cells)
        return {line: [each for each in self.readings[line] if each in own] for line, own in fitting.items()}

    def _sums(self, half: Relation) -> Mapping[_Amounts, list[tuple[Cells, ...]]]:
        sums: dict[_Amounts, list[tuple[Cells, ...]]] = defaultdict(list)
        for chosen in product(*(list(self._amounts(sign, line)) for sign, line in half)):
            cells, amounts = zip(*chosen, strict=True)
            sums[tuple(sum(column, Decimal(0)) for column in zip(*amounts, strict=True))].append(cells)
        return sums

    def _amounts(self, sign: int, line: int) -> Iterator[tuple[Cells, _Amounts]]:
        for cells in self.readings[line]:
            amounts = [self._figure(cell) for cell in cells]
            if None not in amounts:
                is_unsigned = line in _UNSIGNED or (line == _TAX and not self._may_be_full)
                yield (
                    cells,
                    tuple(sign * (abs(own) if is_unsigned else own) for own in amounts if own is not None),
                )

    def _figure(self, cell: str) -> Decimal | None:
        if cell not in self._figures:
            try:
                self._figures[cell] = read_figure(cell, 0, ",", Decimal(1)) or Decimal(0)
            except Unreadable:
                self._figures[cell] = None
        return self._figures[cell]
