"""The grid that every kind of printout is turned into, and the words that head its columns."""

import re
from decimal import Decimal
from typing import NamedTuple

from scoring.statement.forms import LINE_SETS

# A Decimal is a cell that the spreadsheet itself holds as a number, so its separators are not in doubt.
Cell = str | Decimal
Row = list[Cell]
STATEMENT_LINES = frozenset().union(*LINE_SETS.values())

_CODE_TITLE = re.compile(
    r"код(?:[ _]?(?:ряд-? ?ка|строки|статті))?|ряд(?:ок|ка)|строка"
    r"|(?:№|номер) рядка|(?:line|row)(?:[ _]code)?|code"
)
_CODE = re.compile(r"([123])[ ,.\xa0\u202f]?(\d{3})(?:[.,]0+)?\*?", re.ASCII)
# Ukrainian text often carries a Latin i, and the DOS code page has none of its own.
_LOOKALIKES = str.maketrans("i?", "іі")


class Sheet(NamedTuple):
    name: str
    rows: list[Row]


def tidy(text: str) -> str:
    return " ".join(re.sub("[\u200b\ufeff\xad]", "", text).split())


def words(cell: Cell) -> str:
    """The cell in lower case, for matching."""
    return re.sub(r"\S*[а-яєїґ]\S*", lambda word: word[0].translate(_LOOKALIKES), str(cell).lower())


def is_code_title(cell: Cell) -> bool:
    return len(str(cell)) < 20 and bool(_CODE_TITLE.fullmatch(words(cell).strip(" .:")))


def line_code(cell: Cell) -> int | None:
    if not (match := _CODE.fullmatch(str(cell).lstrip("'"))):
        return None
    line = int(match[1] + match[2])
    return line if line in STATEMENT_LINES or (3000 <= line < 3600) else None
