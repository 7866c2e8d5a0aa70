"""Amounts as people type them, in thousand UAH."""

import re
from decimal import Decimal

MAX_AMOUNT = Decimal(10**13)
MAX_LENGTH = 120
_TIDY = str.maketrans(
    dict.fromkeys("−–—‒‑", "-") | dict.fromkeys("’ʼ`´‘", "'") | dict.fromkeys("\u200b\u200e\u200f\ufeff")
)
_NOTHING = re.compile(r"-+|\(-\)|нема[єе]?|нуль|ні|нет|none|no|zero")
_ROUGHLY = re.compile(r"^(близько|приблизно|десь|около|about|roughly|~|≈) ?")
_TERM = re.compile(
    r"\s*(?P<sign>[+-]?)\s*₴?\s*(?P<number>[0-9](?:[0-9 '.,]*[0-9])?|[.,][0-9]+)[.,]?\s*"
    r"(?:(?P<billion>млрд|мільярд\w*|bn|billions?)|(?P<million>млн|мільйон\w*|миллион\w*|mln|millions?|m)"
    r"|(?P<thousand>тис\w*|тыс\w*|thousands?|ths|k|к))?\.?\s*"
    r"(?P<hryvnias>грн|грив\w+|uah|₴|hryvnias?)?\.?\s*"
)
_UNITS = {
    "billion": Decimal(10**6),
    "million": Decimal(1000),
    "thousand": Decimal(1),
    "hryvnias": Decimal("0.001"),
}
_NUMBER = re.compile(
    r"(?P<whole>\d*|[1-9]\d{0,2}(?P<group>[ '.,])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?P<point>[.,])(?P<fraction>\d+))?"
)
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class AmountError(ValueError):
    """`code` is one of unreadable, too_long, too_large and ambiguous."""

    def __init__(self, code: str) -> None:
        super().__init__(f"amount: {code}")
        self.code = code


class AmbiguousAmount(AmountError):
    """In `1,250` the comma may group thousands or begin a fraction."""

    def __init__(self, as_grouped: Decimal, as_fraction: Decimal) -> None:
        super().__init__("ambiguous")
        self.readings = (as_grouped, as_fraction)


def is_nothing(text: str) -> bool:
    """Whether it is a word or a dash that stands for zero."""
    return bool(_NOTHING.fullmatch(text.strip().lower()))


def parse_amount(text: str) -> Decimal:
    """Read a number, or a sum of numbers, with optional units. A bare number is thousands."""
    if len(text) > MAX_LENGTH:
        raise AmountError("too_long")
    if re.search(r"\d\s*[\n\t]\s*\d", text):
        raise AmountError("unreadable")  # two amounts, one under the other or in two cells
    text = _ROUGHLY.sub("", " ".join(text.translate(_TIDY).lower().split()))
    text = re.sub(r"^(-?) ?₴([^₴a-zа-я]+)$", r"\1\2 ₴", text)
    if is_nothing(text):
        return Decimal(0)
    bracketed = re.fullmatch(r"\(\s*-?([^()]+)\)([^()0-9]*)", text)
    terms = _split_terms(bracketed[1] + bracketed[2] if bracketed else text)
    as_grouped, as_fraction = (_total(terms, grouped=grouped) for grouped in (True, False))
    minuses = sum(term["sign"] == "-" for term in terms[1:])
    if minuses > 1 or (minuses and as_grouped < 0 and not terms[0]["sign"] and " -" not in text):
        raise AmountError("unreadable")  # a date, or a range such as 100-200
    if abs(as_grouped) >= MAX_AMOUNT:
        raise AmountError("too_large")
    if bracketed:
        as_grouped, as_fraction = -as_grouped, -as_fraction
    if as_grouped != as_fraction:
        raise AmbiguousAmount(as_grouped, as_fraction)
    return as_grouped


def _split_terms(text: str) -> list[re.Match[str]]:
    terms: list[re.Match[str]] = []
    position = 0
    while position < len(text) or not terms:
        term = _TERM.match(text, position)
        if not term:
            raise AmountError("unreadable")
        if terms and not term["sign"]:
            # Only "1 млн 200 тис" may go without an operator.
            before = _unit(terms[-1])
            if before is None or (_unit(term) or 1) >= before:
                raise AmountError("unreadable")
        terms.append(term)
        position = term.end()
    return terms


def _unit(term: re.Match[str]) -> Decimal | None:
    return next((size for name, size in _UNITS.items() if term[name]), None)


def _total(terms: list[re.Match[str]], *, grouped: bool) -> Decimal:
    units = [_unit(term) for term in terms]
    # A unit written once, at the end, covers the whole sum.
    usual = units[-1] if not any(units[:-1]) else None
    total, sign = Decimal(0), "+"
    for term, unit in zip(terms, units, strict=True):
        sign = term["sign"] or sign
        total += Decimal(sign + _digits(term["number"], grouped=grouped)) * (unit or usual or 1)
    return total


def _digits(number: str, *, grouped: bool) -> str:
    if _TWO_READINGS.fullmatch(number):
        return re.sub("[.,]", "" if grouped else ".", number)
    match = _NUMBER.fullmatch(number)
    if not match or (match["group"] and match["group"] == match["point"]):
        raise AmountError("unreadable")
    whole = re.sub(r"\D", "", match["whole"]) or "0"
    return f"{whole}.{match['fraction']}" if match["fraction"] else whole
