"""Telling a bank statement: by its headings, by its dated payments, or by its exchange format."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, groupby, islice, pairwise

from scoring.readers.layout.sheet import line_code, tidy, words

# A date, an amount, and a purpose or a counterparty: in words, then as programs code them.
_HEADINGS = (
    re.compile(r"дата|date|data|dat|(?:doc|op|oper|arc|tran|booking|value)dat[ae]|dat[ae](?:doc|op|oper)"),
    re.compile(
        r"сумм?а|sum|amount|дебет|кредит|debit|credit|дт|кт|надходження|зарахування|списання|витрати|видаток"
        r"|прихід|приход|расход|поступление|списание|summ?a(?:eq)?|amt|debet|kredit|u?db|u?cr|dk"
    ),
    re.compile(
        r"призначення|назначение|контрагент\w*|корр?еспондент\w*|платник\w*|плательщик\w*|(?:отриму|одержу)вач\w*"
        r"|получател\w+|деталі|детали|опис|описание|зміст|mcc|purpose|descr(?:ipt(?:ion)?)?|details|counterparty"
        r"|correspondent|beneficiary|payee|nazn\w*|pr[iy]zn\w*|osnd|platpurpose|[ck]orr?(?:iban|acc\w*|bankid)?|mfo"
    ),
)
_FIGURE = re.compile(r"\d[.,/-]\d\d")
_DAY = re.compile(r"(?<!\d)(?:\d\d?[./-]\d\d?[./-](?:20)?\d\d|20\d\d[./-]\d\d[./-]\d\d)(?!\d)")
_DAY_IN_PROSE = re.compile(r"\b(?:від|на|до|із?|з|по|от|с) \d[\d./-]*")
_PACKED_DAY = re.compile(r"(?<![\w.,])20[1-9]\d(?:0[1-9]|1[0-2])[0-3]\d(?!\w)")
_QUARTERS_EDGE = re.compile(
    r"(?:3[01]\D0?[369]|31\D12|0?1\D(?:0?[147]|10))\D\d+|20\d\d\D?(?:(?:0[369]|12)\D?3[01]|(?:0[147]|10)\D?01)"
)
_TITLE = re.compile(r"випис[кц]|выписк|(?:account|bank) statement|залишок|остаток")
_FORM = re.compile(r"код\s+(?:ряд|строки|на |за звітн)")
_IBAN = re.compile(r"\bua\d\d(?: ?\d){25}")
# What a payment has and a list of sales has not: an account, a card, or a word of banking.
_OF_A_PAYMENT = re.compile(
    _IBAN.pattern + r"|(?<!\d)2(?:600|620|650|924)\d{6,10}(?!\d)|\d{4} ?[*x]{2}[*x ]{0,10}\d{4}|\buah\b"
    r"|\b(?:[ос]плата|переказ|перерахув|перечисл|зарахув|зачисл|списан|поповнен|пополнен|комісія|комиссия|еквайр"
    r"|повернення кошт|зняття гот|без пдв|payment|transfer)"
)
# 1C, SWIFT's MT940 and OFX.
_EXCHANGE = re.compile(r"1[cс]clientbankexchange|:6[01]f?:[cd]?\d{6}|ofxheader")
_BANK_ELEMENT = re.compile(r"<(?:\w{1,20}:)?(?:BkToCstmr(?:Stmt|AcctRpt)|STMTTRN)\b")
_MARKUP_NAME = re.compile(r"<(\w{1,40})|\s(\w{1,40})=")
_BANK_FIELD = re.compile(r"mfo|iban|\bkor\b|\bbank|\bbic\b")
_DBF = re.compile(rb"[\x03\x30\x83\xf5].[\x01-\x0c][\x01-\x1f]", re.S)
_DBF_FIELD = 32
# In a PDF's text each wrapped word of a heading may be a line, and the account's particulars come first.
_TOP_LINES = 150
_LONGEST_LINE = 1000
_MOST_WORDS = 80
_LINES_TO_A_DAY = 4
_FEWEST_PAYMENTS = 2
# Fewer lines of one day may well be payments in round sums.
_FEWEST_LINES = 8
# Characters.
_WRAPPED_ENTRY = 300
_MARKUP_SAMPLE = 8192


def is_bank_statement(lines: Iterable[str]) -> bool:
    """Of a file's lines of text, or its rows with their cells joined."""
    rest = (words(tidy(line[:_LONGEST_LINE])) for line in lines if re.search(r"\w", line))
    top = list(islice(rest, _TOP_LINES))
    if not (any(map(_EXCHANGE.match, top)) or _is_headed(top) or _lists_payments(top)):
        return False
    return not (_is_dated_form(top) or any(map(_FORM.search, chain(top, rest))))


def is_bank_markup(text: str) -> bool:
    """Of XML that is no filing."""
    sample = text[:_MARKUP_SAMPLE]
    return bool(_BANK_ELEMENT.search(sample)) or _are_bank_fields(map("".join, _MARKUP_NAME.findall(sample)))


def is_bank_table(content: bytes) -> bool:
    """Of any file: client-bank programs still export dBASE tables."""
    if not _DBF.match(content):
        return False
    header = content[: int.from_bytes(content[8:10], "little")]
    names = (header[at : at + 11].partition(b"\0")[0] for at in range(_DBF_FIELD, len(header), _DBF_FIELD))
    return _are_bank_fields(name.decode("latin-1") for name in names)


def _are_bank_fields(names: Iterable[str]) -> bool:
    text = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", " ".join(dict.fromkeys(names))).lower()
    return bool(_BANK_FIELD.search(text)) and _has_headings(re.findall(r"[^\W\d]+", text))


def _is_headed(top: Sequence[str]) -> bool:
    is_titled, end = any(map(_TITLE.search, top)), 0
    for is_figured, run in groupby(top, _has_figure):
        wordy = list(run)
        end += len(wordy)
        # A contract or an invoice has those words too, but lists no dated payments under them.
        is_listed = is_titled or any(map(_days, top[end : end + _LINES_TO_A_DAY]))
        above = re.findall(r"[^\W\d_]+", " ".join(wordy))[-_MOST_WORDS:]
        if not is_figured and is_listed and _has_headings(above):
            return True
    return False


def _has_figure(line: str) -> bool:
    return bool(_FIGURE.search(line) or _PACKED_DAY.search(line))


def _has_headings(names: Sequence[str]) -> bool:
    return all(any(map(heading.fullmatch, names)) for heading in _HEADINGS)


def _days(line: str) -> list[str]:
    return _DAY.findall(line) or _PACKED_DAY.findall(line)


def _lists_payments(top: Sequence[str]) -> bool:
    """Whether most of the text is dated entries, and many of those are plainly payments."""
    starts = [place for place, line in enumerate(top) if _opens_an_entry(line)]
    spans = pairwise([*starts, len(top)])
    entries = [" ".join(top[start:end])[: max(len(top[start]), _WRAPPED_ENTRY)] for start, end in spans]
    texts = (_DAY.sub(" ", entry) for entry in entries)
    payments = sum(bool(re.search(r"\d", text) and _OF_A_PAYMENT.search(text)) for text in texts)
    is_most = 3 * sum(map(len, entries)) > 2 * sum(map(len, top))
    return is_most and payments >= max(_FEWEST_PAYMENTS, len(entries) / 3)


def _opens_an_entry(line: str) -> bool:
    """An account with an amount will do where the date is in words, or a spreadsheet's count of days."""
    return bool(_days(_DAY_IN_PROSE.sub("", line)) or (_IBAN.search(line) and _FIGURE.search(line)))


def _is_dated_form(top: Sequence[str]) -> bool:
    """A database exports a statement with a date beside every line's code: the period's, or its own."""
    dated = [line for line in top if _days(line)]
    cells = (cell for line in dated for cell in re.findall(r"\w+", _DAY.sub(" ", line)))
    if len(set(filter(None, map(line_code, cells)))) < max(_FEWEST_PAYMENTS, len(dated) / 4):
        return False
    # The first may be a title's.
    days = {day for line in dated[1:] for day in _days(line) if not _QUARTERS_EDGE.fullmatch(day)}
    return len(days) <= (1 if len(dated) >= _FEWEST_LINES else 0)
