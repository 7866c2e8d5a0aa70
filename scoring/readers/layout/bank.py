"""Telling a bank statement by its headings: a date, an amount, and a purpose or a counterparty."""

import re
from collections.abc import Iterable
from itertools import groupby, islice

from scoring.readers.layout.sheet import tidy, words

_HEADINGS = (
    re.compile(r"дата|date|data"),
    re.compile(
        r"сумм?а|sum|amount|дебет|кредит|debit|credit|дт|кт|надходження|зарахування|списання|витрати|видаток"
        r"|прихід|приход|расход|поступление|списание"
    ),
    re.compile(
        r"призначення|назначение|контрагент\w*|корр?еспондент\w*|платник\w*|плательщик\w*|(?:отриму|одержу)вач\w*"
        r"|получател\w+|деталі|детали|опис|описание|зміст|mcc|purpose|description|details|counterparty"
        r"|correspondent|beneficiary|payee"
    ),
)
_FIGURE = re.compile(r"\d[.,/-]\d\d")
_DAY = re.compile(r"(?<!\d)(?:\d\d?[./-]\d\d?[./-](?:20)?\d\d|20\d\d[./-]\d\d[./-]\d\d)(?!\d)")
_TITLE = re.compile(r"випис[кц]|выписк|(?:account|bank) statement|залишок|остаток")
_FORM = re.compile(r"код\s+(?:ряд|строки|на |за звітн)")
# In a PDF's text each wrapped word of a heading may be a line, and the account's particulars come first.
_TOP_LINES = 150
_LONGEST_LINE = 1000
_MOST_WORDS = 60
_FEWEST_DAYS = 2


def is_bank_statement(lines: Iterable[str]) -> bool:
    """Of a file's lines of text, or its rows with their cells joined."""
    rest = (words(tidy(line[:_LONGEST_LINE])) for line in lines if re.search(r"\w", line))
    top = list(islice(rest, _TOP_LINES))
    # A payment order or a contract has those words too, but lists no payments under them.
    lists_payments = sum(bool(_DAY.search(line)) for line in top) >= _FEWEST_DAYS
    if not (lists_payments or any(map(_TITLE.search, top))):
        return False
    wordy = (" ".join(run) for figured, run in groupby(top, _has_figure) if not figured)
    return any(map(_has_headings, wordy)) and not any(
        _FORM.search(line) for own in (top, rest) for line in own
    )


def _has_figure(line: str) -> bool:
    return bool(_FIGURE.search(line))


def _has_headings(text: str) -> bool:
    """Headings stand right above the figures, and each begins with its word."""
    last = re.findall(r"[^\W\d_]+", text)[-_MOST_WORDS:]
    return all(any(map(heading.fullmatch, last)) for heading in _HEADINGS)
