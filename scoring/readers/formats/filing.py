"""E-filing XML of the statistics service (S01…) and the tax service (J09…)."""

import re
from decimal import Decimal

from lxml import etree

from scoring.readers.blanks import BLANKS
from scoring.readers.part import (
    Figures,
    Heading,
    Kind,
    Part,
    Unreadable,
    kind_of,
    net_flow,
    tidy_code,
    tidy_kved,
    tidy_name,
)
from scoring.statement import AmountError, parse_amount
from scoring.statement.amounts import MAX_AMOUNT

_FIGURE_TAG = re.compile(r"(?P<letter>[ABR])(?P<line>[123]\d{3})(?:[_G](?P<column>[3-6]))?", re.ASCII)
_PLAIN_NUMBER = re.compile(r"[+-]?\d{1,20}(?:[.,]\d{1,9})?", re.ASCII)
_MONTHS_OF_PERIOD_TYPE = {"3": 6, "4": 9, "5": 12}


def read_filing(text: str) -> list[Part]:
    root = _parse(text)
    sections = {_name(child): _fields(child) for child in root}
    if _name(root) != "DECLAR":
        raise Unreadable("exchange_xml" if _name(root) == "ZVIT" else "other_xml")
    if not sections.keys() >= {"DECLARHEAD", "DECLARBODY"}:
        raise Unreadable("damaged")
    head, body = sections["DECLARHEAD"], sections["DECLARBODY"]
    code = head.get("C_DOC", "").upper() + head.get("C_DOC_SUB", "").zfill(3)
    if not (blank := BLANKS.get(code)):
        raise Unreadable("other_form", form=code)
    columns = _columns(body)
    # A dormant firm files an empty form 2.
    if not columns and "balance" in blank.kinds:
        raise Unreadable("empty_statement")
    heading, parts = _heading(head, body), []
    for kind in blank.kinds:
        third, fourth, fifth, sixth = (columns.get((kind, number), {}) for number in (3, 4, 5, 6))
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
            )
        )
    return parts


def _parse(text: str) -> etree._Element:
    if re.search(r"<!(?:DOCTYPE|ENTITY)", text):
        raise Unreadable("entities")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        # The text is already decoded, and its declaration may be false.
        return etree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text).encode(), parser)
    except etree.XMLSyntaxError:
        raise Unreadable("damaged") from None


def _name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2].upper()


def _fields(section: etree._Element) -> dict[str, str]:
    """Direct children only: LINKED_DOCS nests the codes of other documents."""
    fields: dict[str, str] = {}
    for child in section:
        name, value = _name(child), (child.text or "").strip()
        if fields.setdefault(name, value) != value and (tag := _FIGURE_TAG.fullmatch(name)):
            raise Unreadable("repeated_line", line=tag["line"])
    return fields


def _columns(body: dict[str, str]) -> dict[tuple[Kind, int], Figures]:
    columns: dict[tuple[Kind, int], Figures] = {}
    for name, value in body.items():
        if value and (tag := _FIGURE_TAG.fullmatch(name)):
            line = int(tag["line"])
            # Forms 1 and 2 of the statistics service name columns 3 and 4 by a letter.
            number = int(tag["column"] or (3 if tag["letter"] == "A" else 4))
            columns.setdefault((kind_of(line), number), {})[line] = _amount(line, value)
    return columns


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
        return next((body[name] for name in names if body.get(name)), "")

    month, year = head.get("PERIOD_MONTH", ""), head.get("PERIOD_YEAR", "")
    # Results are cumulative from January, so the closing month is the length of the period.
    months = int(month) if re.fullmatch("0?[1-9]|1[0-2]", month) else None
    return Heading(
        company_name=tidy_name(first("FIRM_NAME", "HNAME")),
        company_code=tidy_code(first("FIRM_EDRPOU", "HTIN")) or tidy_code(head.get("TIN", "")),
        kved=tidy_kved(first("FIRM_KVED", "HKVED", "KVED")),
        months=_MONTHS_OF_PERIOD_TYPE.get(head.get("PERIOD_TYPE", ""), months),
        year=int(year) if re.fullmatch("20[0-9]{2}", year) else None,
    )
