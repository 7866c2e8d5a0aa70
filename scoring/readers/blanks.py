"""The official forms by their e-filing codes, and what their columns mean."""

from decimal import Decimal
from typing import NamedTuple

from scoring.readers.part import Figures, Heading, Kind, Part, kind_of, net_flow
from scoring.statement import Form

# A line and its column on the blank, as "13004" -> the amount, as a plain decimal.
Cells = dict[str, str]


class Blank(NamedTuple):
    form: Form
    kinds: tuple[Kind, ...]
    indirect: bool = False


_SMALL, _MICRO = Blank(Form.SMALL, ("balance", "income")), Blank(Form.MICRO, ("balance", "income"))
_BALANCE, _INCOME = Blank(Form.FULL, ("balance",)), Blank(Form.FULL, ("income",))
_DIRECT, _INDIRECT = Blank(Form.FULL, ("cash",)), Blank(Form.FULL, ("cash",), indirect=True)
# By C_DOC and C_DOC_SUB; the version changes over the years and the tags do not.
BLANKS = {
    "S01100": _SMALL, "J09011": _SMALL,
    "S01110": _MICRO, "J09012": _MICRO,
    "S01001": _BALANCE, "J09001": _BALANCE,
    "S01002": _INCOME, "J09002": _INCOME,
    "S01003": _DIRECT, "J09009": _DIRECT,
    "S01033": _INDIRECT, "J09016": _INDIRECT,
}  # fmt: skip


def parts_of(code: str, heading: Heading, cells: Cells, *, published: bool = False) -> list[Part]:
    blank, parts = BLANKS[code], []
    columns: dict[tuple[Kind, str], Figures] = {}
    for cell, amount in cells.items():
        line = int(cell[:4])
        columns.setdefault((kind_of(line), cell[4]), {})[line] = Decimal(amount)
    # Lines of a form that this file is not.
    strays = {
        line
        for (kind, _), figures in columns.items()
        for line, amount in figures.items()
        if amount and kind not in blank.kinds
    }
    for kind in blank.kinds:
        third, fourth, fifth, sixth = (columns.get((kind, number), {}) for number in "3456")
        if blank.indirect:
            current, previous = net_flow(third, fourth), net_flow(fifth, sixth)
        else:
            current, previous = (fourth, third) if kind == "balance" else (third, fourth)
        parts.append(
            Part(
                kind=kind,
                source="filed",
                heading=heading,
                forms=(blank.form,),
                current=current,
                previous=previous,
                published=published,
                strays=tuple(sorted(strays)),
            )
        )
    return parts
