"""What a reader returns, or raises."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from scoring.statement import Form, Frozen, KvedError, parse_kved
from scoring.statement.declaration import Declaration

Kind = Literal["balance", "income", "cash"]
# None is a cell left blank: zero, unless the totals show that it was simply not filled in.
Figures = dict[int, Decimal | None]
# Of a picture's two columns, against the blank's.
Order = Literal["usual", "reversed", "unread"]
Unit = Literal["thousands", "hryvnias"]
_KINDS: dict[int, Kind] = {1: "balance", 2: "income", 3: "cash"}
_MAX_NAME = 200


class Unreadable(Exception):
    """The details may quote the user's figures, so they stay out of the exception's text."""

    def __init__(self, code: str, **details: object) -> None:
        super().__init__(code)
        self.code = code
        self.details = {name: str(value)[:60] for name, value in details.items()}

    @property
    def is_of_declaration(self) -> bool:
        """Whether the file is a sole proprietor's tax paper."""
        return self.code.startswith("declaration_")


class Heading(Frozen):
    """Whose statement it is and for when, as far as the file says."""

    company_name: str | None = None
    company_code: str | None = None
    kved: str | None = None
    months: int | None = None
    year: int | None = None

    def over(self, other: "Heading") -> "Heading":
        """These facts, with the gaps filled from the other's."""
        return other.model_copy(update=self.model_dump(exclude_none=True))

    def precedes(self, interim: "Heading") -> bool:
        """Whether this is the last full year before that part of a year."""
        return self.months == 12 > (interim.months or 12) and (self.year or 0) + 1 == interim.year


class Column(Frozen):
    title: str
    figures: Figures


class Doubts(Frozen):
    """The lines that were hard to read in a picture: in each column, and by their place."""

    current: frozenset[int] = frozenset()
    previous: frozenset[int] = frozenset()
    astray: frozenset[int] = frozenset()
    # On a further page, which names no company or period.
    overleaf: frozenset[int] = frozenset()


class Part(Frozen):
    """A balance sheet, an income statement or a cash flow statement, in thousand UAH."""

    kind: Kind
    source: Literal["filed", "printed", "pasted", "picture"]
    heading: Heading = Heading()
    # Every form that it may belong to.
    forms: tuple[Form, ...]
    current: Figures = Field(default_factory=dict)
    previous: Figures = Field(default_factory=dict)
    # In place of `current`, where the headings do not say which column is the reporting period.
    undecided: tuple[Column, ...] = ()
    # The file gave hryvnias or millions.
    converted: bool = False
    doubts: Doubts = Doubts()
    # What a picture's words told. Its figures are as printed, and `Dossier` converts those in hryvnias.
    order: Order = "usual"
    unit: Unit | None = None
    # It came from the state's open data.
    published: bool = False


Reading = list[Part] | Declaration


def kind_of(line: int) -> Kind:
    return _KINDS[line // 1000]


def tidy_name(text: str) -> str | None:
    text = " ".join(text.split())
    printable = text if text.isprintable() else "".join(filter(str.isprintable, text))
    return printable.strip(" _:")[:_MAX_NAME] or None


def tidy_code(text: str) -> str | None:
    """A spreadsheet drops the leading zeros of the register's eight digits."""
    return text.zfill(8) if text.isascii() and text.isdigit() and len(text) <= 10 and int(text) else None


def tidy_kved(text: str) -> str | None:
    try:
        return parse_kved(text)
    except KvedError:
        return None


def net_flow(inflow: Figures, outflow: Figures) -> Figures:
    return {
        line: (inflow.get(line) or Decimal(0)) - abs(outflow.get(line) or Decimal(0))
        for line in inflow | outflow
    }
