"""Activity codes of the KVED-2010 classifier, and those of NACE 2.1-UA in KVED-2010's sections."""

import datetime as dt
import re
import tomllib
from pathlib import Path
from typing import NamedTuple

_NACE = tomllib.loads(Path(__file__).with_name("kved.toml").read_text("utf-8"))
NACE_FROM: dt.date = _NACE["first_day"]
CHANGED_CODES = frozenset(_NACE["changed"].split())
_MOVED: dict[str, str] = _NACE["sections"]

_DIVISIONS = {
    "A": (1, 3), "B": (5, 9), "C": (10, 33), "D": (35, 35), "E": (36, 39), "F": (41, 43), "G": (45, 47),
    "H": (49, 53), "I": (55, 56), "J": (58, 63), "K": (64, 66), "L": (68, 68), "M": (69, 75), "N": (77, 82),
    "O": (84, 84), "P": (85, 85), "Q": (86, 88), "R": (90, 93), "S": (94, 96), "T": (97, 98), "U": (99, 99),
}  # fmt: skip
SECTIONS = tuple(_DIVISIONS)
_SECTION_OF = {
    f"{division:02}": section
    for section, (first, last) in _DIVISIONS.items()
    for division in range(first, last + 1)
}
# From K on, a letter of NACE 2.1 names the section before it in KVED-2010, which has no V.
SHIFTED_LETTERS = frozenset("KLMNOPQRSTU")
_CODE = re.compile(
    r"(?:квед|kved|nace(?: ?2\.1-ua)?)?[\s:]*(?:[a-v]\s*)?"
    # A spreadsheet turns 01.11 into 1.11, and people leave the point out.
    r"(?:(\d{1,2})(?:\s*[.,]\s*(\d{1,2}))?|(\d\d)\s?(\d\d))(\.\d)?[.,]?",
    re.IGNORECASE,
)


class KvedError(ValueError):
    """`code` is one of unreadable, unknown_division and old_classifier."""

    def __init__(self, code: str) -> None:
        super().__init__(f"KVED code: {code}")
        self.code = code


def parse_kved(text: str) -> str:
    """Return the code as NN, NN.N or NN.NN; a lone section letter stands for its whole section."""
    text = text.strip()
    if text.upper() in _DIVISIONS:
        return text.upper()
    if text.upper() == "V":
        return "U"
    match = _CODE.fullmatch(text) if len(text) < 30 and not re.search(r"[^\D0-9]", text) else None
    if not match:
        raise KvedError("unreadable")
    if match[5]:
        # KVED-2005 numbered its divisions differently, so its codes would pick a wrong model.
        raise KvedError("old_classifier")
    division, group = (match[1] or match[3]).zfill(2), match[2] or match[4]
    if division not in _SECTION_OF:
        raise KvedError("unknown_division")
    return f"{division}.{group}" if group else division


class Activity(NamedTuple):
    """A statement's fields of these names. Both are None where no box holds a code."""

    kved: str | None
    nace: bool | None


def activity_from_boxes(kved: str | None, nace: str | None) -> Activity:
    """From the boxes «за КВЕД» and «за NACE 2.1-UA», as written. §56 names KVED-2010, so its box decides."""
    for text, is_nace in ((kved, False), (nace, True)):
        try:
            code = parse_kved(text or "")
        except KvedError:
            continue
        if is_nace and code in SHIFTED_LETTERS and (text or "").strip().upper() == code:
            # A lone letter is kept as KVED-2010's. NACE 2.1 cut J in two, so its K is the old J.
            code = SECTIONS[SECTIONS.index(code) - 1]
        return Activity(code, is_nace)
    return Activity(None, None)


def section_of(kved: str) -> str:
    """The section of a code that `parse_kved` returned."""
    if kved in _DIVISIONS:
        return kved
    return _MOVED.get(kved[:4]) or _MOVED.get(kved) or _SECTION_OF[kved[:2]]
