"""The official forms by their e-filing codes."""

from typing import NamedTuple

from scoring.readers.part import Kind
from scoring.statement import Form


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
