"""E-filing XML of the statistics service (S01…) and the tax service (J09…)."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from lxml import etree

from scoring.readers.blanks import BLANKS, Cells, parts_of
from scoring.readers.disputes import agreed, distinct
from scoring.readers.layout.periods import closing_date, read_period
from scoring.readers.layout.sheet import words
from scoring.readers.part import Heading, Part, Unreadable, tidy_code, tidy_kved, tidy_name
from scoring.statement import AmountError, parse_amount
from scoring.statement.amounts import MAX_AMOUNT
from scoring.statement.kved import activity_from_boxes

_FIGURE_TAG = re.compile(r"(?P<letter>[ABR])(?P<line>[123]\d{3})(?:[_G](?P<column>[3-6]))?", re.ASCII)
_PLAIN_NUMBER = re.compile(r"[+-]?\d{1,20}(?:[.,]\d{1,9})?", re.ASCII)
# A figure as programs write it.
_USUAL_FIGURE = re.compile(
    r"<([ABR][123][0-9]{3}(?:[_G][3-6])?)>(-?+[0-9]{1,12}+(?:\.[0-9]{1,9}+)?)</\1>[ \t\r\n]*+"
)
_KVED_FIELDS = ("FIRM_KVED", "HKVED", "KVED")
_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_LIFTED = "_lifted"
_MONTHS_OF_PERIOD_TYPE = {"3": 6, "4": 9, "5": 12}
_MONTHS = {f"{month:02}": month for month in range(1, 13)}
_YEARS = {str(year): year for year in range(2000, 2100)}
_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True, remove_blank_text=True
)
# More than all the blanks have.
_KNOWN_TAGS = 8192


class Filing(NamedTuple):
    # As in BLANKS.
    blank: str
    heading: Heading
    cells: Cells
    # The fields of DECLARHEAD.
    head: dict[str, str]
    # Those of DECLARBODY, but for the figures as programs write them.
    body: dict[str, str]


def read_filing(text: str) -> list[Part]:
    filing = open_filing(text)
    heading, disputes = agreed(filing.heading, *_restated(filing.head, filing.body))
    parts = parts_of(filing.blank, heading, filing.cells)
    return [part.model_copy(update={"disputes": disputes}) for part in parts]


def open_filing(text: str) -> Filing:
    text = _without_prologue(text)
    with suppress(Unreadable):
        return _open(*_lift_figures(text))
    return _open(text, {}, 0)


def open_sections(text: str) -> tuple[dict[str, str], etree._Element]:
    """The fields of DECLARHEAD, and DECLARBODY, of any form."""
    return _sections(_without_prologue(text))


def form_code(head: dict[str, str]) -> str:
    return head.get("C_DOC", "").upper() + head.get("C_DOC_SUB", "").zfill(3)


def _without_prologue(text: str) -> str:
    if "<!DOCTYPE" in text or "<!ENTITY" in text:
        raise Unreadable("entities")
    # The text is already decoded, and its declaration may be false.
    declaration = _DECLARATION.match(text)
    return text[declaration.end() :] if declaration else text


def _lift_figures(text: str) -> tuple[str, Cells, int]:
    """The text with a mark for each run of usual figures, those figures, and the number of marks.

    An element for each figure made an import twice as slow. The marks show whether lifting was safe.
    """
    pieces = _USUAL_FIGURE.split(text)
    tags, rest = pieces[1::3], list(filter(None, pieces[::3]))
    cells = dict(zip(map(_cell, tags), pieces[2::3], strict=True))
    if len(cells) < len(tags) or _LIFTED in text or not (pieces[0] and pieces[-1]):
        raise Unreadable("damaged")
    return f"<{_LIFTED}/>".join(rest), cells, len(rest) - 1


def _sections(text: str) -> tuple[dict[str, str], etree._Element]:
    root = _parse(text)
    if (name := tag_name(root.tag)) != "DECLAR":
        raise Unreadable("exchange_xml" if name == "ZVIT" else "other_xml")
    sections = {tag_name(child.tag): child for child in root}
    if not sections.keys() >= {"DECLARHEAD", "DECLARBODY"}:
        raise Unreadable("damaged")
    return _fields(sections["DECLARHEAD"]), sections["DECLARBODY"]


def _open(text: str, lifted: Cells, marks: int) -> Filing:
    head, section = _sections(text)
    if not (blank := BLANKS.get(code := form_code(head))):
        raise Unreadable("other_form", form=code)
    body = _fields(section)
    others = {cell: value for name, value in body.items() if (cell := _cell(name))}
    found = sum(1 for _ in section.iterchildren(_LIFTED)) if marks else 0
    if found != marks or not lifted.keys().isdisjoint(others):
        raise Unreadable("damaged")
    cells = lifted | {cell: f"{_amount(int(cell[:4]), value):f}" for cell, value in others.items() if value}
    # A dormant firm files an empty form 2.
    if not cells and "balance" in blank.kinds:
        raise Unreadable("empty_statement")
    return Filing(code, _heading(head, body), cells, head, body)


def _parse(text: str) -> etree._Element:
    try:
        return etree.fromstring(text.encode(), _PARSER)
    except etree.XMLSyntaxError:
        raise Unreadable("damaged") from None


@lru_cache(_KNOWN_TAGS)
def tag_name(tag: str) -> str:
    return tag.rpartition("}")[2].upper()


@lru_cache(_KNOWN_TAGS)
def _cell(name: str) -> str:
    """Empty for a tag that holds no figure."""
    tag = _FIGURE_TAG.fullmatch(name)
    # Forms 1 and 2 of the statistics service name columns 3 and 4 by a letter.
    return tag["line"] + (tag["column"] or ("3" if tag["letter"] == "A" else "4")) if tag else ""


def _fields(section: etree._Element) -> dict[str, str]:
    """Direct children only: LINKED_DOCS nests the codes of other documents."""
    fields: dict[str, str] = {}
    for child in section:
        name, value = tag_name(child.tag), (child.text or "").strip()
        if fields.setdefault(name, value) != value and (cell := _cell(name)):
            raise Unreadable("repeated_line", line=cell[:4])
    return fields


def _amount(line: int, value: str) -> Decimal:
    try:
        amount = Decimal(value.replace(",", ".")) if _PLAIN_NUMBER.fullmatch(value) else parse_amount(value)
    except AmountError:
        amount = MAX_AMOUNT
    if abs(amount) >= MAX_AMOUNT:
        raise Unreadable("bad_amount", line=line, value=value)
    return amount


def _heading(head: dict[str, str], body: dict[str, str]) -> Heading:
    def first(*names: str) -> str:
        return next(filter(None, map(body.get, names)), "")

    # No schema with the second box was seen, so any field named for it is taken that holds a code.
    boxes = (value for name, value in body.items() if "NACE" in name and tidy_kved(value))
    activity = activity_from_boxes(first(*_KVED_FIELDS), next(boxes, None))
    months = distinct(_months(head))
    return Heading(
        company_name=tidy_name(first("FIRM_NAME", "HNAME")),
        company_code=tidy_code(first("FIRM_EDRPOU", "HTIN")) or tidy_code(head.get("TIN", "")),
        kved=activity.kved,
        nace=activity.nace,
        months=months[0] if len(months) == 1 else None,
        year=_YEARS.get(head.get("PERIOD_YEAR", "")),
    )


def _months(head: dict[str, str]) -> list[int | None]:
    """Results are cumulative from January, so the closing month is the length of the period."""
    return [
        _MONTHS.get(head.get("PERIOD_MONTH", "").zfill(2)),
        _MONTHS_OF_PERIOD_TYPE.get(head.get("PERIOD_TYPE", "").lstrip("0")),
    ]


def _restated(head: dict[str, str], body: dict[str, str]) -> Iterator[Heading]:
    """Each field that gives the period, the company or the activity once more."""
    yield from (Heading(months=months) for months in _months(head))
    yield from (
        Heading(kved=code, nace=False) for name in _KVED_FIELDS if (code := tidy_kved(body.get(name, "")))
    )
    # Ten digits are the tax number of a person, who may file for the company.
    if (signer := tidy_code(head.get("TIN", ""))) and len(signer) < 10:
        yield Heading(company_code=signer)
    if day := closing_date(re.sub(r"^(\d\d)(\d\d)(?=\d{4}$)", r"\1.\2.", body.get("MY_DATE", "")[:10])):
        yield Heading(months=day.month, year=day.year)
    for span, year in (("REP_PERNM", ""), ("HPERIOD", "HZY"), ("HPERIOD1", "HZY1")):
        said = words(body.get(span, "")[:60]).removeprefix("за ").removeprefix("на ")
        months, named = read_period(f"за {said} {body.get(year, '')[:4]} р.")
        yield Heading(months=months if said else None, year=named)
