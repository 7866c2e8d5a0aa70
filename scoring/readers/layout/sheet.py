"""The grid that every kind of printout is turned into, and the words that head its columns."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from scoring.statement.forms import LINE_SETS, LOSS_LINE_OF

# A Decimal is a cell that the spreadsheet itself holds as a number, so its separators are not in doubt.
Cell = str | Decimal
Row = list[Cell]
STATEMENT_LINES = frozenset().union(*LINE_SETS.values())
# A row of its own, where a page begins.
PAGE_BREAK = "\f"
# Between figures that fell into one cell, so that they are refused and not read as one.
APART = " ¦ "

_CODE_TITLE = re.compile(
    r"код(?:[ _]?(?:ряд(?:-? ?ка|-|ку|\b)|ря-? ?дка|стр(?:оки)?|статті)(?: звіту| балансу)?)?"
    r"|ряд(?:ок|ка)|строка|(?:№|номер) рядка|(?:line|row)(?:[ _]code)?|code"
)
_CODE = re.compile(r"([123])[ ,.\xa0\u202f]?(\d{3})(?:[.,]0+)?\*?", re.ASCII)
_RESULT_CODES = re.compile(r"(2\d\d0) ?[/,(] ?(2\d\d5)\)?")
# Ukrainian words often carry a Latin letter that looks the same, and the DOS code page has no і of its own.
_LOOKALIKES = str.maketrans("abcehikmoptxyï?", "авсенікмортхуїі")
_CYRILLIC_WORD = re.compile(r"(?<![a-zа-яіїєґ?ï])[a-z?ï]*+[а-яіїєґ][a-zа-яіїєґ?ï]*")


class Sheet(NamedTuple):
    name: str
    rows: list[Row]


def tidy(text: str) -> str:
    return " ".join(re.sub("[\u200b\ufeff\xad]", "", unicodedata.normalize("NFC", text)).split())


def words(cell: Cell) -> str:
    """The cell in lower case, for matching."""
    return _CYRILLIC_WORD.sub(lambda word: word[0].translate(_LOOKALIKES), str(cell).lower())


def is_code_title(cell: Cell) -> bool:
    return len(str(cell)) < 20 and bool(_CODE_TITLE.fullmatch(words(cell).strip(" .:")))


def is_figure(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[-−(\s]*\d[\d\s.,]+\)?", str(cell)))


def any_code(cell: Cell) -> int | None:
    """A line's code, or what would be one on a balance or an income statement that is not known yet."""
    unknown = re.fullmatch(r"([12]\d{3})(?:\.0+)?", str(cell), re.ASCII)
    return line_code(cell) or (int(unknown[1]) if unknown else None)


def line_code(cell: Cell) -> int | None:
    if not (match := _CODE.fullmatch(str(cell).lstrip("'"))):
        # One signed row may stand for a profit's line and a loss's.
        pair = _RESULT_CODES.fullmatch(str(cell))
        return int(pair[1]) if pair and LOSS_LINE_OF.get(int(pair[1])) == int(pair[2]) else None
    line = int(match[1] + match[2])
    return line if line in STATEMENT_LINES or (3000 <= line < 3600) else None
