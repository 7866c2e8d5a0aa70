"""Figures that may be wrapped in a table with no rules.

Digits on a line with no code may end the figure above, begin the one below, or be a row of their own.
The table is read in each way, and a figure on which the readings differ needs a total's word.
"""

from decimal import Decimal

from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Sheet
from scoring.readers.part import Figures, Part, Unreadable
from scoring.readers.settle import settle
from scoring.statement.checks import identities
from scoring.statement.forms import NEWEST_BLANK
from scoring.statement.sums import add_up, lines_in


def read_wrapped(ways: list[Sheet]) -> list[Part]:
    """Raises the first way's Unreadable, if none can be read."""
    readings, refusals = [], []
    for sheet in ways:
        try:
            readings.append(read_sheets([sheet]))
        except Unreadable as refusal:
            refusals.append(refusal)
    if not readings:
        raise refusals[0]
    alike = [parts for parts in readings if len(parts) == len(readings[0])]
    return [_agreed(parts) for parts in zip(*alike, strict=True)]


def _agreed(parts: tuple[Part, ...]) -> Part:
    first = parts[0]
    undecided = tuple(
        own[0].model_copy(update={"figures": _vouched(first, [column.figures for column in own])})
        for own in zip(*(part.undecided for part in parts), strict=False)
    )
    current = _vouched(first, [part.current for part in parts])
    previous = _vouched(first, [part.previous for part in parts])
    return first.model_copy(update={"current": current, "previous": previous, "undecided": undecided})


def _vouched(part: Part, readings: list[Figures]) -> Figures:
    """A line that no total settles is left out, and so is asked."""
    if all(own == readings[0] for own in readings):
        return readings[0]
    proofs = [_proved(part, own) for own in readings]
    figures: Figures = {}
    for line in readings[0]:
        amounts = {own.get(line) for own in readings}
        proved = {own.get(line) for own, lines in zip(readings, proofs, strict=True) if line in lines}
        if len(amounts) == 1:
            figures[line] = amounts.pop()
        elif proved:
            # Figures that have all lost their last digits may add up too.
            figures[line] = max(proved, key=lambda amount: abs(amount or Decimal(0)))
    return figures


def _proved(part: Part, figures: Figures) -> set[int]:
    proved: set[int] = set()
    for form in part.forms:
        lines = settle(part, figures, form)
        for total, parts in identities(form, lines, NEWEST_BLANK):
            if add_up(total, lines) == add_up(parts, lines):
                proved |= lines_in(total, parts)
    return proved
