"""A paste that arrives as several messages."""

import re
from itertools import takewhile

from scoring.readers.pasting.headings import CODE_TITLE
from scoring.readers.pasting.lines import pasted_lines
from scoring.readers.pasting.rows import LETTER, LONGEST_LINE, SEAM, read_row

# An app cuts a text at 4,096 characters, or at the last line's end before that.
_LONGEST_MESSAGE, _CUT_ANYWHERE, _CUT_BETWEEN_LINES = 4096, 4090, 3500
# The last lines of a balance sheet and of each kind of income statement.
_CLOSING = (1900, 2350, 2355, 2650)
_OF_THE_STATEMENT = re.compile(
    r"підприємств|[єе][дг]рпоу|квед|nace|форма|баланс|звіт|період|року|рік|місяц|квартал|півріч|початок|кінець"
    r"|код|ряд|грн|грив|тис\b|млн|20[1-4]\d|year|period|code",
    re.IGNORECASE,
)
_OF_A_PERSON = re.compile(r"керівник|бухгалтер|директор|підпис|адреса|телефон", re.IGNORECASE)
_CODE_FIRST = re.compile(r"\d{4} ++[^\W\d]")
_NEW_LINE = f"{SEAM}\n"
_MOST_TITLE_LINES = 20


def is_cut_off(message: str) -> bool:
    """Whether the table is likely to go on in the next message."""
    if not _CUT_BETWEEN_LINES <= len(message) <= _LONGEST_MESSAGE:
        return False
    lines = message.split("\n")[::-1]
    below = list(takewhile(lambda line: not read_row(line), lines))
    last = read_row(lines[len(below)]) if len(below) < len(lines) else None
    has_ended = last and last.line in _CLOSING and not any(map(_tells_of_statement, below))
    return len(message) >= _CUT_ANYWHERE or not has_ended


def joined(start: str, message: str, *, last_length: int) -> str:
    """`last_length` is that of the message which `start` ends with."""
    (above, _, last), (first, _, below) = start.rpartition("\n"), message.partition("\n")
    between = _lost_between(last, first) if last_length >= _CUT_ANYWHERE else _NEW_LINE
    return "\n".join(filter(None, (above, f"{last}{between}{first}", below)))


def _lost_between(last: str, first: str) -> str:
    """What stood between the two lines, which may be halves of one."""
    row, has_words = read_row(last), re.search(LETTER, first)
    if last[-1:].isalpha() and first.startswith((")", ",", ":")):
        return ""
    if row and not has_words and (row.has_caption or not read_row(first)):
        return SEAM
    if row:
        is_in_caption = _CODE_FIRST.match(last) and last[-1] != "-" and not re.search(r"\d", row.rest)
        return " " if is_in_caption and not _CODE_FIRST.match(first) else _NEW_LINE
    digits = re.search(r"\d{0,4}\n\d{0,4}", f"{last[-4:]}\n{first[:4]}")
    is_in_code_or_year = digits and len(digits[0]) == len("12\n34") and digits[0].strip() == digits[0]
    if is_in_code_or_year or (last[-1:].isalpha() and first[:1].islower() and not _begins_a_word(first)):
        return ""
    return " " if not read_row(first) or read_row(f"{last} {first}") else _NEW_LINE


def _begins_a_word(text: str) -> bool:
    return bool(re.match(r"(?:рядка|початок|кінець|звітн|період|аналогічн|попередн|року)", text))


def without_people(text: str) -> str:
    """What is held while the owner is asked: the rows and titles, and no address or signature."""
    *lines, last = (line[:LONGEST_LINE] for line in pasted_lines(text))
    kept = [line for line in lines if read_row(line) or _tells_of_statement(line) or _has_a_figure(line)]
    return "\n".join([*kept, "" if _OF_A_PERSON.search(last) else last])


def title_lines(text: str) -> list[str]:
    """Those above the first row. They give the company, the period and the unit of later messages too."""
    above = takewhile(lambda line: not read_row(line), text.split("\n"))
    titles = (line[:LONGEST_LINE] for line in above if _tells_of_statement(line))
    return list(takewhile(lambda line: not CODE_TITLE.search(line.lower()), titles))[:_MOST_TITLE_LINES]


def under_title(title: list[str], text: str) -> str:
    """Lines that were typed, or that name a company, are no part of the table that had this title."""
    rows = list(filter(None, map(read_row, text.split("\n"))))
    is_own = re.search(r"(?i)підприємство|[єе][дг]рпоу", "\n".join(title_lines(text)))
    return text if is_own or any(row.is_typed for row in rows) else "\n".join([*title, text])


def remarks(text: str) -> list[str]:
    """The lines that are no rows."""
    return [line[:LONGEST_LINE] for line in pasted_lines(text) if not read_row(line)]


def codes_in(text: str) -> set[int]:
    return {row.line for row in map(read_row, pasted_lines(text)) if row}


def _tells_of_statement(line: str) -> bool:
    return bool(_OF_THE_STATEMENT.search(line)) and not _OF_A_PERSON.search(line)


def _has_a_figure(line: str) -> bool:
    return bool(re.search(r"\d", line)) and not _OF_A_PERSON.search(line)
