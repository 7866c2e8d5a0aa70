"""Which line of which form each row is, by its code and by the order of the lines on the blank."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from scoring.readers.part import Kind, kind_of
from scoring.readers.pictures.codes import KNOWN_LINES, Code
from scoring.readers.pictures.page import Box
from scoring.statement import LINES, Form
from scoring.statement.forms import INCOME_LINES, blank_of, lines_after

_CLEAR, _SURE = 0.6, 0.9
_NEAR = 130
# A printout that shows this share of a form's lines is that form, though a larger one holds them too.
_FULL_HOUSE = 0.85


@dataclass(frozen=True)
class Row:
    line: int
    box: Box
    # Its code was unclear or out of order, so its figures may be another line's. No total would show it.
    astray: bool = False


def read_rows(codes: list[Code], kind: Kind) -> tuple[tuple[Form, ...], list[Row]]:
    """The forms that the codes of this kind may belong to, and their rows."""
    clear = {
        place: code.number
        for place, code in enumerate(codes)
        if code.number in KNOWN_LINES and kind_of(code.number) == kind and code.reading.confidence > _CLEAR
    }
    # A page may end with a table's first row.
    if len(clear) < 2 and INCOME_LINES.start not in clear.values():
        return (), []
    forms = _possible_forms(list(clear.values()), kind)
    order, later = _order(forms[0], kind), lines_after(forms[0], blank_of(forms[0], clear.values()))
    anchors = _in_order({place: order.index(line) for place, line in clear.items() if line in order})
    times = Counter(clear.values())
    rows = {
        place: Row(order[rank], codes[place].box, astray=times[order[rank]] > 1)
        for place, rank in anchors.items()
    }
    fences = [(max(min(clear) - 3, -1), -1), *anchors.items(), (min(max(clear) + 3, len(codes)), len(order))]
    for (above, first), (below, last) in pairwise(fences):
        between = range(above + 1, below)
        rows |= _fill_gap({place: codes[place] for place in between}, order[first + 1 : last], later)
    placed = {row.line for row in rows.values()}
    for place, line in clear.items():
        if place not in rows and line in order and line not in placed:
            rows[place] = Row(line, codes[place].box, astray=True)
    rows |= _strays(codes, rows, order)
    return forms, [rows[place] for place in sorted(rows)]


def _strays(codes: list[Code], rows: dict[int, Row], order: list[int]) -> dict[int, Row]:
    """Plain codes that the form lacks, each right under a row with a code near its own."""
    found: dict[int, Row] = {}
    for place, code in enumerate(codes):
        above = rows.get(place - 1) or found.get(place - 1)
        if place in rows or not above or code.number in order or code.reading.confidence < _SURE:
            continue
        if 0 < code.number - above.line <= _NEAR and kind_of(above.line) == kind_of(code.number):
            found[place] = Row(code.number, code.box)
    return found


@cache
def _order(form: Form, kind: Kind) -> list[int]:
    return [line for line in LINES[form] if kind_of(line) == kind]


def _possible_forms(seen: list[int], kind: Kind) -> tuple[Form, ...]:
    """The smallest first."""
    foreign = {form: sum(line not in _order(form, kind) for line in seen) for form in Form}
    for form in Form:
        shown = len(set(seen).intersection(_order(form, kind)))
        # One misread code must not turn a small form into the full one.
        if shown >= 7 and foreign[form] <= 1 and shown >= _FULL_HOUSE * (shown + _skips(seen, form, kind)):
            larger = [other for other in Form if foreign[other] < foreign[form]]
            if not any(_skips(seen, other, kind) <= _skips(seen, form, kind) for other in larger):
                return (form,)
    return tuple(form for form in Form if foreign[form] == min(foreign.values()))


def _skips(seen: list[int], form: Form, kind: Kind) -> int:
    """On the blank that these lines are of."""
    later = lines_after(form, blank_of(form, seen))
    order = [line for line in _order(form, kind) if line not in later]
    ranks = {order.index(line) for line in seen if line in order}
    return max(ranks) - min(ranks) + 1 - len(ranks)


def _in_order(ranks: dict[int, int]) -> dict[int, int]:
    """The longest run of rows whose lines follow the blank's order."""
    best: dict[int, dict[int, int]] = {}
    for place, rank in ranks.items():
        before = (run for end, run in best.items() if ranks[end] < rank)
        best[place] = max(before, key=len, default={}) | {place: rank}
    return max(best.values(), key=len, default={})


def _fill_gap(codes: dict[int, Code], free: list[int], later: frozenset[int]) -> dict[int, Row]:
    """Unclear codes between two clear ones can only be the lines that the blank has there.

    No clear code is of the blank that brought the `later` lines, so those must be read and not just counted.
    """
    own = [line for line in free if line not in later]
    one_each = len(codes) == len(own)
    free = own if one_each else free
    if not (codes and free):
        return {}
    rows = {}
    for turn, (place, code) in enumerate(codes.items()):
        chances = code.reading.likelihoods(list(map(str, free)))
        rank = turn if one_each else int(np.argmax(chances))
        if chances[rank] > (1e-7 if one_each else 1e-3):
            rivalled = chances[rank] < (0.1 if one_each else 0.9) * chances.sum()
            rows[place] = Row(free[rank], code.box, astray=bool(rivalled))
    ranks = _in_order({place: free.index(row.line) for place, row in rows.items()})
    return {place: rows[place] for place in ranks}
