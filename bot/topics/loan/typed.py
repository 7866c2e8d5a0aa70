"""A term and a rate as people type them."""

import re
from decimal import Decimal
from typing import NamedTuple

from scoring.loan import LoanError
from scoring.statement import AmountError
from scoring.statement.amounts import MAX_LENGTH
from scoring.statement.spoken import hear

_NUMBER = r"[-−–]? ?\d{1,9}(?:[.,]\d{1,6})?"
_YEARS, _MONTHS = r"р(?:ік|ок\w+|\b\.?)|год\w*|лет|y(?:ea)?rs?|y\b", r"міс\w*\.?|мес\w*\.?|mo\w*"
_TERM = re.compile(
    rf"(?:на|for)? ?(?:(?P<years>{_NUMBER})? ?(?P<a_year>{_YEARS}))? ?(?:і|та|и|and)? ?"
    rf"(?P<months>{_NUMBER})? ?(?P<a_month>{_MONTHS})?"
)
_RATE = re.compile(
    rf"(?:під|под|at)? ?({_NUMBER}) ?(?:%|відсот\w+|процент\w*|per ?cent)? ?(?:річн\w+|годов\w+)?"
)
_NAMES_A_TERM = re.compile(rf"(?<![^\W\d])(?:пів|пол)?(?:{_YEARS}|{_MONTHS})(?![^\W\d])", re.IGNORECASE)
_NAMES_A_RATE = re.compile(r"%|відсот|процент|річних|per ?cent", re.IGNORECASE)
_WITH_RATE = re.compile(r"(.*[^\s,]),?\s+((?:під|под|at)\s.+)", re.IGNORECASE)
_AMOUNT_AND_TERM = re.compile(r"(.*\S)\s+(?:на|for)\s+(.+)", re.IGNORECASE)


def _number(text: str) -> Decimal:
    return Decimal(re.sub("[−–]", "-", text.replace(",", ".").replace(" ", "")))


def read_months(text: str) -> Decimal:
    """A bare number is months. Raises LoanError."""
    try:
        said = hear(re.sub(r"\b(пів|пол)(?=рок|год)", r"\1 ", text.lower()))
    except AmountError:
        raise LoanError("months", "unreadable") from None
    if said.months and not said.text:
        return Decimal(said.months.numerator) / said.months.denominator
    match = _TERM.fullmatch(" ".join(said.text.split()))
    if not match or not any(match.groupdict().values()):
        raise LoanError("months", "unreadable")
    years = _number(match["years"] or "1") if match["a_year"] else 0
    return 12 * years + _number(match["months"] or ("1" if match["a_month"] else "0"))


def read_rate(text: str) -> Decimal:
    """Per cent a year, even where it is given by the month or the day. Raises LoanError."""
    try:
        said = hear(text)
    except AmountError:
        raise LoanError("rate", "unreadable") from None
    if not (match := _RATE.fullmatch(" ".join(said.text.split()))):
        raise LoanError("rate", "unreadable")
    rate = _number(match[1])
    if 0 < rate < 1 and not (said.months or _NAMES_A_RATE.search(text)):
        raise LoanError("rate", "fraction")
    return rate * 12 * said.months.denominator / said.months.numerator if said.months else rate


class Request(NamedTuple):
    amount: str | None
    term: str | None
    rate: str | None


def split_request(text: str) -> Request:
    """Parts "500 тис на 2 роки під 15%". A month's sum, "20 тис на місяць", is left whole."""
    text, rate = text.strip(), None
    if len(text) > MAX_LENGTH:
        return Request(text, None, None)
    if with_rate := _WITH_RATE.fullmatch(text):
        text, rate = with_rate.groups()
    elif _NAMES_A_RATE.search(text):
        return Request(None, None, text)
    both = _AMOUNT_AND_TERM.fullmatch(text)
    if both and _NAMES_A_TERM.search(both[2]) and not re.fullmatch(_MONTHS, both[2], re.IGNORECASE):
        return Request(both[1], both[2], rate)
    return Request(None, text, rate) if not both and _NAMES_A_TERM.search(text) else Request(text, None, rate)
