"""A term and a rate as people type them."""

import re
from decimal import Decimal

from scoring.loan import LoanError
from scoring.statement import AmountError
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
    return rate * 12 * said.months.denominator / said.months.numerator if said.months else rate


def names_a_rate(text: str) -> bool:
    return bool(re.search(r"%|відсот|процент|річних|per ?cent", text, re.IGNORECASE))


def amount_and_term(text: str) -> tuple[str | None, str | None]:
    """Parts "500 тис на 2 роки". A month's sum, "20 тис на місяць", is left whole."""
    both = _AMOUNT_AND_TERM.fullmatch(text.strip()) if len(text) < 200 else None
    if both and _NAMES_A_TERM.search(both[2]) and not re.fullmatch(_MONTHS, both[2], re.IGNORECASE):
        return both[1], both[2]
    return (None, text) if not both and _NAMES_A_TERM.search(text) else (text, None)
