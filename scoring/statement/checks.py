"""Whether a statement adds up."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal

from scoring.statement.forms import Form, may_be_negative
from scoring.statement.model import ZERO, Frozen
from scoring.statement.sums import add_up, lines_in, signed_lines

_TOLERANCE = Decimal("0.05")
_LIABILITIES_TOTAL = "1900"
# Debts tied to assets held for sale, and a pension fund's net assets.
_NEARLY_ALWAYS_ZERO = {1700, 1800}

# (total, parts), each total after the totals it is made of.
IDENTITIES: dict[Form, list[tuple[str, str]]] = {
    Form.MICRO: [
        ("1095", "1010+1090"),
        ("1195", "1100+1155+1165+1190"),
        ("1300", "1095+1195"),
        ("1495", "1400+1420-1425"),
        ("1695", "1600+1615+1620+1625+1630+1690"),
        ("1900", "1495+1595+1695"),
        ("1300", "1900"),
        ("2280", "2000+2160"),
        ("2285", "2050+2165"),
        ("2290", "2280-2285"),
        ("2350", "2290-2300+2310"),
    ],
    Form.SMALL: [
        ("1095", "1000+1005+1010+1020+1030+1090"),
        ("1195", "1100+1110+1125+1135+1155+1160+1165+1170+1190"),
        ("1300", "1095+1195+1200"),
        ("1495", "1400+1410+1415+1420-1425"),
        ("1695", "1600+1610+1615+1620+1625+1630+1665+1690"),
        ("1900", "1495+1595+1695+1700"),
        ("1300", "1900"),
        ("2280", "2000+2120+2240"),
        ("2285", "2050+2180+2270"),
        ("2290", "2280-2285"),
        ("2350", "2290-2300"),
    ],
    Form.FULL: [
        ("1095", "1000+1005+1010+1015+1020+1030+1035+1040+1045+1050+1060+1065+1090"),
        ("1195", "1100+1110+1115+1120+1125+1130+1135+1140+1145+1155+1160+1165+1170+1180+1190"),
        ("1300", "1095+1195+1200"),
        ("1495", "1400+1405+1410+1415+1420-1425-1430+1435"),
        ("1595", "1500+1505+1510+1515+1520+1525+1530+1535+1540+1545"),
        ("1695", "1600+1605+1610+1615+1620+1625+1630+1635+1640+1645+1650+1660+1665+1670+1690"),
        ("1900", "1495+1595+1695+1700+1800"),
        ("1300", "1900"),
        ("2090-2095", "2000+2010-2050-2070"),
        ("2190-2195", "2090-2095+2105+2110+2120-2130-2150-2180"),
        ("2290-2295", "2190-2195+2200+2220+2240-2250-2255-2270+2275"),
        ("2350-2355", "2290-2295+2300+2305"),
        ("2550", "2500+2505+2510+2515+2520"),
    ],
}


class Mismatch(Frozen):
    """A total that `differs` from its parts, or is `exceeded` by those of them that are known."""

    kind: Literal["differs", "exceeded"]
    total: str
    parts: str
    stated: Decimal
    computed: Decimal


def find_mismatches(form: Form, lines: Mapping[int, Decimal], *, complete: bool = True) -> list[Mismatch]:
    """Check one column of a statement. Unless it is `complete`, absent lines are unknown."""
    found = []
    for total, parts in IDENTITIES[form]:
        kind: Literal["differs", "exceeded"] = "differs"
        if not complete:
            if not lines_in(total) <= lines.keys():
                continue
            if parts == _LIABILITIES_TOTAL and int(parts) not in lines:
                # The wizard never asks for line 1900, yet this is the check that catches most slips.
                inner = dict(IDENTITIES[form])[parts]
                parts = inner if lines_in(inner) - _NEARLY_ALWAYS_ZERO <= lines.keys() else parts
            if not lines_in(parts) - _NEARLY_ALWAYS_ZERO <= lines.keys():
                known = _known_parts(form, parts, lines)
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


def _known_parts(form: Form, parts: str, lines: Mapping[int, Decimal]) -> list[int] | None:
    """Known lines whose sum the total cannot be below, or None where an unknown line might lower it."""
    known = []
    for sign, line in signed_lines(parts):
        if sign < 0 or (line not in lines and may_be_negative(form, line)):
            return None
        if line in lines:
            known.append(line)
        elif inner := next((own for total, own in IDENTITIES[form] if total == str(line)), None):
            if (inner_known := _known_parts(form, inner, lines)) is None:
                return None
            known += inner_known
    return known
