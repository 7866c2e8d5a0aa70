"""One column as read, turned into lines by the product's conventions: its signs, blanks and gaps."""

from decimal import Decimal

from scoring.readers.part import Figures, Part, kind_of
from scoring.statement import LINES, Form
from scoring.statement.checks import IDENTITIES, identities
from scoring.statement.forms import (
    BY_MAGNITUDE,
    COST_ELEMENTS,
    LINE_SETS,
    LOSS_LINE_OF,
    NEWEST_BLANK,
    TAKEN_FROM,
    may_be_negative,
)
from scoring.statement.model import ZERO
from scoring.statement.sums import add_up, lines_in, signed_lines

_WEAR = frozenset({1002, 1012, 1017, 1022})
_UNPAID_CAPITAL = frozenset({1425, 1430})
_PAYMENTS = frozenset({*range(3100, 3195), *range(3255, 3295), *range(3345, 3395)})
_TAX = 2300


def settle(part: Part, figures: Figures, form: Form) -> dict[int, Decimal]:
    """A line absent from the result is unknown."""
    filed = part.source == "filed"
    unsigned = BY_MAGNITUDE | _PAYMENTS | (frozenset() if filed else _WEAR | _UNPAID_CAPITAL)
    lines = {
        line: abs(amount or ZERO) if line in unsigned else amount or ZERO
        for line, amount in figures.items()
        if line in LINE_SETS[form] or part.kind == "cash"
    }
    if filed:
        lines = {line: ZERO for line in LINES[form] if kind_of(line) == part.kind} | lines
    if form is Form.FULL:
        _split_results(lines, filed=filed)
    # In a picture a lost minus is a misreading, which the owner is asked about.
    if part.source in ("printed", "pasted"):
        _restore_minuses(lines, form)
    if part.kind == "income":
        _settle_tax(lines, form, filed=filed)
    if not filed:
        blank = {line for line in lines if figures.get(line, ZERO) is None and not lines[line]}
        # A formula that was saved without being computed reads as 0.
        zeros = {line for line in lines if not lines[line]} if part.source == "printed" else set()
        _forget_unfilled(lines, blank, blank | zeros, form)
    if part.source in ("printed", "picture"):
        _add_proven_zeros(lines, form)
    if part.source in ("printed", "pasted"):
        _add_unsplit_zeros(lines, figures, form, needs_total=part.source == "pasted")
    return lines


def _split_results(lines: dict[int, Decimal], *, filed: bool) -> None:
    for profit, loss in LOSS_LINE_OF.items():
        if not filed and lines.get(profit, ZERO) < 0 and lines.get(loss, ZERO) in (0, -lines[profit]):
            lines[profit], lines[loss] = ZERO, -lines[profit]
        if lines.get(profit) or lines.get(loss):
            lines.setdefault(profit, ZERO)
            lines.setdefault(loss, ZERO)


def _restore_minuses(lines: dict[int, Decimal], form: Form) -> None:
    """A loss may be shown by a cell's format alone. Its minus is restored where the totals prove it."""
    for total, parts in (("2290", "2280-2285"), ("1495", "1900-1595-1695-1700-1800")):
        if lines.get(int(total), ZERO) > 0 and lines[int(total)] == -add_up(parts, lines):
            lines[int(total)] *= -1
    if form is not Form.FULL and lines.get(2290, ZERO) < 0 < lines.get(2350, ZERO):
        after_tax = lines[2290] - abs(lines.get(_TAX, ZERO))
        lines[2350] *= -1 if lines[2350] == -after_tax else 1
    equity = dict(IDENTITIES[form])["1495"]
    if lines.get(1420, ZERO) > 0 and lines.get(1495) == add_up(equity, lines | {1420: -lines[1420]}):
        lines[1420] *= -1


def _settle_tax(lines: dict[int, Decimal], form: Form, *, filed: bool) -> None:
    """Brackets on the tax line mean an expense on every form, so its sign is taken from the results."""
    total, parts = next(identity for identity in IDENTITIES[form] if _TAX in lines_in(identity[1]))
    if 2290 in lines and 2350 in lines:
        for tax_sign, other_sign in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
            signs = {_TAX: tax_sign, 2310: other_sign}
            trial = lines | {line: lines[line] * sign for line, sign in signs.items() if line in lines}
            if add_up(total, trial) == add_up(parts, trial):
                lines.update(trial)
                return
    # Unconfirmed, and signed as a tax income: far more likely an expense written another way.
    if not filed and lines.get(_TAX, ZERO) * (1 if form is Form.FULL else -1) > 0:
        del lines[_TAX]


def _forget_unfilled(lines: dict[int, Decimal], blank: set[int], void: set[int], form: Form) -> None:
    """A `void` total over filled parts, or blank parts under a filled total, are unknown and not zero."""
    forgotten: set[int] = set()
    if form is Form.FULL and any(lines.values()) and not any(map(lines.get, COST_ELEMENTS)):
        forgotten |= blank.intersection(COST_ELEMENTS)
    for total, parts in identities(form, lines, NEWEST_BLANK):
        if lines_in(total) <= void and (add_up(parts, lines) != ZERO or lines_in(parts) & forgotten):
            forgotten |= lines_in(total)
    for total, parts in reversed(IDENTITIES[form]):
        if (add_up(total, lines) != ZERO or lines_in(total) & forgotten) and not any(
            map(lines.get, lines_in(parts))
        ):
            forgotten |= lines_in(parts) & blank
    for line in forgotten:
        del lines[line]


def _add_unsplit_zeros(lines: dict[int, Decimal], figures: Figures, form: Form, *, needs_total: bool) -> None:
    """An older blank has no row for a line that was split off later. A gap in the total may be that line."""
    for new, old in TAKEN_FROM[form].items():
        total, parts = next(identity for identity in IDENTITIES[form] if new in lines_in(identity[1]))
        is_told = lines_in(total) <= lines.keys()
        has_gap = add_up(total, lines) > add_up(parts, lines) if is_told else needs_total
        if old in lines and new not in figures and not has_gap:
            lines[new] = ZERO


def _add_proven_zeros(lines: dict[int, Decimal], form: Form) -> None:
    """Printouts leave out unused lines. Where those shown make up the total, the rest are zero."""
    for total, parts in reversed(identities(form, lines, NEWEST_BLANK)):
        if not lines_in(total) <= lines.keys() or add_up(total, lines) != add_up(parts, lines):
            continue
        absent = [(sign, line) for sign, line in signed_lines(parts) if line not in lines]
        may_cancel = any(sign < 0 or may_be_negative(form, line) for sign, line in absent)
        if not may_cancel or lines_in(parts) & lines.keys():
            lines.update((line, ZERO) for _, line in absent)
