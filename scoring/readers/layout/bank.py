"""Telling a bank statement by its headings: a date, an amount, and a purpose or a counterparty."""

import re
from collections.abc import Iterable
from itertools import chain, groupby, islice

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
_MOST_WORDS = 80
_LINES_TO_A_DAY = 4


def is_bank_statement(lines: Iterable[str]) -> bool:
    """Of a file's lines of text, or its rows with their cells joined."""
    rest = (words(tidy(line[:_LONGEST_LINE])) for line in lines if re.search(r"\w", line))
    top = list(islice(rest, _TOP_LINES))
    is_titled, end = any(map(_TITLE.search, top)), 0
    for is_figured, run in groupby(top, _has_figure):
        wordy = list(run)
        end += len(wordy)
        # A contract or an invoice has those words too, but lists no dated payments under them.
        is_listed = is_titled or any(map(_DAY.search, top[end : end + _LINES_TO_A_DAY]))
        if not is_figured and is_listed and _has_headings(" ".join(wordy)):
            return not any(map(_FORM.search, chain(top, rest)))
    return False


def _has_figure(line: str) -> bool:
    return bool(_FIGURE.search(line))


def _has_headings(text: str) -> bool:
    """Of the words right above the figures."""
    last = re.findall(r"[^\W\d_]+", text)[-_MOST_WORDS:]
    return all(any(map(heading.fullmatch, last)) for heading in _HEADINGS)
