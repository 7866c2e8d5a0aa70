"""Changing one line, and with it the totals that hold it."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from scoring.statement.forms import BY_MAGNITUDE, LOSS_LINE_OF, NEWEST_BLANK, Form, layout, may_be_negative
from scoring.statement.model import ZERO, Statement
from scoring.statement.sums import signed_lines

_ASSETS_EQUAL_LIABILITIES = ("1300", "1900")


def with_line(statement: Statement, line: int, amount: Decimal) -> Statement:
    """No counter-entry is made, and unknown totals stay unknown. A profit line stands for its pair.

    Raises MissingLines where the line's present amount is unknown.
    """
    form, lines = statement.form, dict(statement.lines)
    losses = LOSS_LINE_OF if form is Form.FULL else {}

    def held(code: int) -> Decimal:
        return statement.amount(code) - lines.get(losses.get(code, 0), ZERO)

    changes = {line: (abs(amount) if line in BY_MAGNITUDE else amount) - held(line)}
    for total, parts in layout(form, NEWEST_BLANK).identities:
        change = sum(sign * changes.get(part, ZERO) for sign, part in signed_lines(parts))
        if change and (total, parts) != _ASSETS_EQUAL_LIABILITIES:
            changes[signed_lines(total)[0][1]] = Decimal(change)
    for code, change in changes.items():
        if statement.missing([code]):
            continue
        changed = held(code) + change
        if code in losses:
            lines[code], lines[losses[code]] = max(ZERO, changed), max(ZERO, -changed)
        # A total that was left empty cannot follow its part down.
        elif code == line or changed >= 0 or may_be_negative(form, code):
            lines[code] = changed
    return statement.changed(lines=lines | parts_following(form, statement.lines, {line: changes[line]}))


def parts_following(
    form: Form, lines: Mapping[int, Decimal], changes: Mapping[int, Decimal]
) -> dict[int, Decimal]:
    """New amounts for the filled parts of an optional total that changes, so that they still make it up."""
    blank = layout(form, NEWEST_BLANK)
    following: dict[int, Decimal] = {}
    for total, parts in blank.identities if any(changes.get(int(each)) for each in blank.optional) else ():
        members = [part for _, part in signed_lines(parts)]
        if total in blank.optional and any(map(lines.get, members)):
            following |= spread(changes.get(int(total), ZERO), members, lines)
    return following


def parts_outdated(form: Form, lines: Mapping[int, Decimal], total: int, amount: Decimal) -> list[int]:
    """The filled parts of an optional total, where it is corrected to an amount that they do not make up."""
    blank = layout(form, NEWEST_BLANK)
    if str(total) not in blank.optional or lines.get(total, amount) == amount:
        return []
    filled = [part for _, part in signed_lines(dict(blank.identities)[str(total)]) if lines.get(part)]
    return [] if sum(lines[part] for part in filled) == amount else filled


def spread(change: Decimal, members: Iterable[int], lines: Mapping[int, Decimal]) -> dict[int, Decimal]:
    """New amounts for lines that count as one. A rise goes to the first; a fall empties them in turn."""
    changed = {}
    for line in members:
        held = lines.get(line, ZERO)
        if taken := max(change, -max(held, ZERO)):
            changed[line], change = held + taken, change - taken
    return changed
