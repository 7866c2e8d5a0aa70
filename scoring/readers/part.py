"""What a reader returns, or raises."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, get_args

from pydantic import Field

from scoring.statement import Form, Frozen, KvedError, parse_kved
from scoring.statement.declaration import Declaration

Kind = Literal["balance", "income", "cash"]
# None is a cell left blank: zero, unless the totals show that it was simply not filled in.
Figures = dict[int, Decimal | None]
# Of a picture's two columns, against the blank's.
Order = Literal["usual", "reversed", "unread"]
Unit = Literal["thousands", "hryvnias", "millions"]
UNITS: tuple[Unit, ...] = get_args(Unit)
# What comes with a company's statements and adds nothing to them.
Paper = Literal[
    "cash", "equity", "notes", "segments", "audit", "management", "trial_balance", "earlier", "receipt",
    "tax_return", "bank_statement", "signature", "other_form", "picture", "other",
]  # fmt: skip
_KINDS: dict[int, Kind] = {1: "balance", 2: "income", 3: "cash"}
_MAX_NAME = 200
PAPERS: dict[str, Paper] = {paper: paper for paper in get_args(Paper)}
# By the beginning of a refusal's code, and of an e-filing code.
_PAPER_OF_REFUSAL: dict[str, Paper] = {
    "receipt": "receipt", "declaration_receipt": "receipt", "declaration_": "tax_return",
    "bank_statement": "bank_statement",
    "detached_signature": "signature", "other_form": "other_form",
}  # fmt: skip
_PAPER_OF_FORM: dict[str, Paper] = {
    "S0104": "equity", "J09010": "equity", "S0105": "notes", "S0106": "segments", "J09013": "segments",
    "J01": "tax_return", "J02": "tax_return", "J03": "tax_return", "J05": "tax_return",
}  # fmt: skip
# These files may be a statement that was saved or taken badly, or anything else.
_UNTOLD = (
    "no_lines", "other_xml", "exchange_xml", "word_document", "other_archive", "unknown_format", "empty_file",
    "empty_archive", "encrypted", "picture_no_statement",
)  # fmt: skip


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

    @property
    def paper(self) -> Paper | None:
        """What the file is, where it is known to be no statement."""
        if named := PAPERS.get(self.details.get("paper", "")):
            return named
        form = self.details.get("form", "") if self.code == "other_form" else ""
        by_form = (paper for start, paper in _PAPER_OF_FORM.items() if form.startswith(start))
        by_code = (paper for start, paper in _PAPER_OF_REFUSAL.items() if self.code.startswith(start))
        return next(by_form, None) or next(by_code, None)

    @property
    def found_nothing(self) -> bool:
        """Whether the file showed no statement, as opposed to one with a fault."""
        return bool(self.paper) or self.code in _UNTOLD


class Heading(Frozen):
    """Whose statement it is and for when, as far as the file says."""

    company_name: str | None = None
    company_code: str | None = None
    kved: str | None = None
    months: int | None = None
    year: int | None = None
    # The activity code is from the box for NACE 2.1-UA.
    nace: bool | None = None

    def over(self, other: "Heading") -> "Heading":
        """These facts, with the gaps filled from the other's."""
        facts = self.model_dump(exclude_none=True)
        if self.kved:
            # The regulation names KVED-2010, so a code of it outranks one of NACE.
            source = other if self.nace and other.kved and not other.nace else self
            facts |= {"kved": source.kved, "nace": source.nace}
        return other.model_copy(update=facts)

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


class Disputes(Frozen):
    """The values that a file gives for one fact, where they differ. The heading then has none of them."""

    months: tuple[int, ...] = ()
    year: tuple[int, ...] = ()
    kved: tuple[str, ...] = ()
    # The heading keeps the first, which is the one printed on the form.
    company_code: tuple[str, ...] = ()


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
    unit: Unit | Literal["unread"] | None = None
    # It came from the state's open data.
    published: bool = False
    # The other papers in its file.
    beside: tuple[Paper, ...] = ()
    # Filled lines that no form has.
    strays: tuple[int, ...] = ()
    disputes: Disputes = Disputes()
    # Pictured results with neither the company's particulars nor the top of its balance on their page.
    is_loose: bool = False
    # The last total of a balance on that page, which may tie it to the first.
    page_total: Decimal | None = None

    @property
    def filled(self) -> set[int]:
        """In either column."""
        return {line for own in (self.current, self.previous) for line in own if own[line]}


Reading = list[Part] | Declaration


def kind_of(line: int) -> Kind:
    return _KINDS[line // 1000]


def with_papers(parts: list[Part], papers: Iterable[Paper]) -> list[Part]:
    beside = tuple(papers)
    return [part.model_copy(update={"beside": tuple(dict.fromkeys(part.beside + beside))}) for part in parts]


def tidy_name(text: str) -> str | None:
    text = " ".join(text.split())
    printable = text if text.isprintable() else "".join(filter(str.isprintable, text))
    return printable.strip(" _:")[:_MAX_NAME] or None


def tidy_code(text: str) -> str | None:
    """A spreadsheet drops the leading zeros of the register's eight digits."""
    return (
        text.lstrip("0").zfill(8)
        if text.isascii() and text.isdigit() and len(text) <= 10 and int(text)
        else None
    )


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
