"""One pasted line: its code, and what follows it."""

import re
from dataclasses import dataclass
from typing import Literal

from scoring.readers.layout.sheet import line_code, tidy

# Where one message ended and the next began. Any spaces that stood there are lost.
SEAM = "\x1f"
LONGEST_LINE = 500

# Codes inside a caption, as in "Разом доходи (2000 + 2160)", are not the row's own.
_FORMULA = re.compile(r" ?\((?:сума рядків )?\d{4} *+[-+–,](?:[^()]|\(\+\))*+(?<=\d{4})\)")
_CODE = r"(?P<code>[123]\d{3})(?![.,]?\d)"
_FIRST_NUMBER = re.compile(rf"(?:\d\d?[.)]\s)?\D*+{_CODE}")
# A row's or a note's number may stand before the code.
_AFTER_SMALL_NUMBERS = re.compile(rf"(?:\D++|\d\d?(?!\d))*+{_CODE}")
_MARK = re.compile(r"\s*+[:=]|\)")
# A lone x stands for a cell that cannot be filled.
LETTER = r"(?:[^\W\dxXхХ]|(?<=[^\W\d])[xXхХ])"
_CAPTION = re.compile(
    rf" ++(?:[-–—] ++)?(?=[^\W\d][^\d\t:=]{{4}})(?:[^\d\t=]*{LETTER})[)\".,»]*+(?: *+[:=])?"
)
_FIGURES = re.compile(rf"[-−–—\d.,()%xXхХ' \xa0\u202f{SEAM}]*+")
_SEPARATOR = re.compile(r"[\t;|]")
# A blank's title gives a head count and an address, whose numbers may look like a code.
_TITLE_FACT = re.compile(
    r"кількість працівник|адреса|телефон|[єе][дг]рпоу|дкуд|копфг|код рядка", re.IGNORECASE
)
_YEARS = range(2015, 2050)


@dataclass(frozen=True, eq=False)
class PastedRow:
    text: str
    line: int
    # All that follows the code and any caption, with its spaces.
    rest: str
    # Where it stands, against the code.
    caption: Literal["before", "after"] | None
    # Its amount follows a colon, as in a text that was typed.
    is_typed: bool

    @property
    def has_caption(self) -> bool:
        return self.caption is not None

    @property
    def is_known(self) -> bool:
        return line_code(str(self.line)) is not None

    @property
    def is_spaced(self) -> bool:
        """Whether it has only figures, and nothing but spaces to part them."""
        return bool(_FIGURES.fullmatch(self.figures))

    @property
    def figures(self) -> str:
        """Words alone after the code are its caption, where other rows have theirs there."""
        is_words = re.search(LETTER, self.rest) and not re.search(r"[\d\t;|]", self.rest)
        return SEAM * self.rest.endswith(SEAM) if is_words else self.rest

    @property
    def is_separated(self) -> bool:
        return bool(_SEPARATOR.search(self.rest.rstrip(f" ;|{SEAM}")) or "\t" in self.rest)

    @property
    def after_dash(self) -> str | None:
        """For «2000 - 500», where the dash may be punctuation, a minus or an empty cell."""
        dash = None if self.is_typed else re.match(r" ++[-–—] ++(?=\S)", self.rest)
        return self.rest[dash.end() :] if dash else None

    @property
    def separated_cells(self) -> list[str]:
        return [
            tidy(cell)
            for cell in _SEPARATOR.split(re.sub(r"^ *+[\t;|]", "", self.rest.rstrip(f" ,;|{SEAM}")))
        ]


def read_row(text: str) -> PastedRow | None:
    """A code that no form has makes a row only where figures follow it."""
    text = text[:LONGEST_LINE]
    plain = _FORMULA.sub("", text)
    first = _FIRST_NUMBER.match(plain)
    if not (head := first or _AFTER_SMALL_NUMBERS.match(plain)) or _TITLE_FACT.search(head[0]):
        return None
    line, rest = int(head["code"]), plain[head.end() :]
    is_named = re.search(r"[^\W\d]{3}", re.sub(r"(?i)ряд\w*|line", "", head[0]))
    mark = _MARK.match(rest) or (None if is_named else _CAPTION.match(rest))
    if mark and mark.re is _CAPTION and not rest[mark.end() :].strip() and not rest.endswith((" ", ":")):
        mark = None  # the words are the amount, as in «2000 немає»
    if not (mark or re.match(rf"[\s;|{SEAM}]|$", rest)):
        return None
    row = PastedRow(
        text,
        line,
        rest[mark.end() :] if mark else rest,
        caption="before" if is_named else "after" if mark and mark.re is _CAPTION else None,
        is_typed=bool(mark and mark[0].endswith((":", "="))),
    )
    if first and row.is_known:
        return row
    is_plain = (row.is_spaced or row.is_separated) and re.search(r"\d", row.rest)
    return row if is_plain and line not in _YEARS and (row.is_known or line < 3000) else None
