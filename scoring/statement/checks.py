"""Whether a statement adds up."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Literal

from scoring.statement.forms import ADDED_ON, NEWEST_BLANK, Form, Identity, blank_of, layout, may_be_negative
from scoring.statement.model import ZERO, Frozen
from scoring.statement.sums import add_up, lines_in, signed_lines

_TOLERANCE = Decimal("0.05")
_LIABILITIES_TOTAL = "1900"
# Debts tied to assets held for sale, and a pension fund's net assets.
_NEARLY_ALWAYS_ZERO = {1700, 1800}

# Those of the newest blank that always hold, as they do on an older one whose absent lines are zero.
IDENTITIES = {form: layout(form, NEWEST_BLANK).identities_for({}) for form in Form}


class Mismatch(Frozen):
    """A total that `differs` from its parts, or is `exceeded` by those of them that are known."""

    kind: Literal["differs", "exceeded"]
    total: str
    parts: str
    stated: Decimal
    computed: Decimal


def identities(form: Form, lines: Mapping[int, Decimal], blank: dt.date | None = None) -> list[Identity]:
    """Those that bind one column: of that blank, or of a newer one whose lines are filled."""
    return layout(form, blank_of(form, filter(lines.get, ADDED_ON[form]), blank)).identities_for(lines)


def is_itemised(form: Form, total: int, lines: Mapping[int, Decimal]) -> bool:
    """Whether any part of the total is filled."""
    parts = dict(layout(form, NEWEST_BLANK).identities).get(str(total))
    return bool(parts and any(map(lines.get, lines_in(parts))))


def find_mismatches(
    form: Form, lines: Mapping[int, Decimal], *, complete: bool = True, blank: dt.date | None = None
) -> list[Mismatch]:
    """Check one column of a statement. Unless it is `complete`, absent lines of its blank are unknown."""
    found, binding = [], identities(form, lines, blank)
    for total, parts in binding:
        kind: Literal["differs", "exceeded"] = "differs"
        if not complete:
            if not lines_in(total) <= lines.keys():
                continue
            if parts == _LIABILITIES_TOTAL and int(parts) not in lines:
                # The wizard never asks for line 1900, yet this is the check that catches most slips.
                inner = dict(binding)[parts]
                parts = inner if lines_in(inner) - _NEARLY_ALWAYS_ZERO <= lines.keys() else parts
            if not lines_in(parts) - _NEARLY_ALWAYS_ZERO <= lines.keys():
                known = _known_parts(form, parts, lines, binding)
                if not known:
                    continue
                kind, parts = "exceeded", "+".join(map(str, known))
        stated, computed = add_up(total, lines), add_up(parts, lines)
        if stated == computed:
            continue
        excess = computed - stated
        if excess > _TOLERANCE or (kind == "differs" and excess < -_TOLERANCE):
            found.append(
                Mismatch(kind=kind, total=total, parts=parts, stated=stated + ZERO, computed=computed + ZERO)
            )
    return found


def _known_parts(
    form: Form, parts: str, lines: Mapping[int, Decimal], binding: list[Identity]
) -> list[int] | None:
    """Known lines whose sum the total cannot be below, or None where an unknown line might lower it."""
    known = []
    for sign, line in signed_lines(parts):
        if sign < 0 or (line not in lines and may_be_negative(form, line)):
            return None
        if line in lines:
            known.append(line)
        elif inner := next((own for total, own in binding if total == str(line)), None):
            if (inner_known := _known_parts(form, inner, lines, binding)) is None:
                return None
            known += inner_known
    return known
