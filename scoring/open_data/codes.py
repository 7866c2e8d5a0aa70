"""Codes of the register of legal entities (ЄДРПОУ)."""

import re
from typing import NamedTuple

CODE_DIGITS = 8
PERSONAL_DIGITS = 10
_REGISTER = "[єеe]дрпоу|едрпо|егрпоу|окпо|y?edrpou|іпн|инн|рнокпп"
_LABEL = rf"(?:(?:мій|наш|my|our)\s+)?(?:(?:код|code)\s+(?:за\s+)?)?(?:{_REGISTER}|код|code)(?:\s+code)?"
_TYPED = re.compile(rf"(?:(?P<label>{_LABEL})[\s:№#—–-]*)?(?P<digits>[0-9][0-9\s]*?)\.?", re.IGNORECASE)
# Copying from a web page brings these along.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_LONGEST_TEXT = 60
# Spreadsheets drop a code's leading zeros, and the oldest codes have three.
_FEWEST_DIGITS = 5


class TypedCode(NamedTuple):
    digits: str
    # Called a code, and so no amount.
    labelled: bool


def read_code(text: str, *, labelled: bool = False) -> TypedCode | None:
    """Digits alone, or after a word such as «ЄДРПОУ». They may be too few or too many for a code."""
    if len(text) > _LONGEST_TEXT or not (typed := _TYPED.fullmatch(text.translate(_INVISIBLE).strip())):
        return None
    digits = typed["digits"]
    if not (labelled or typed["label"]):
        return TypedCode(digits, labelled=False) if digits.isdigit() else None
    digits = "".join(digits.split())
    # «код 47.11» and «код 2000» name an activity and a line.
    if len(digits) < _FEWEST_DIGITS:
        return None
    padded = digits.zfill(CODE_DIGITS)
    return TypedCode(padded if len(digits) < CODE_DIGITS and has_right_check_digit(padded) else digits, True)


def has_right_check_digit(code: str) -> bool:
    *digits, check = map(int, code)
    weights = (7, 1, 2, 3, 4, 5, 6) if code[0] in "345" else (1, 2, 3, 4, 5, 6, 7)
    first, second = (
        sum(digit * (weight + extra) for digit, weight in zip(digits, weights, strict=True)) % 11
        for extra in (0, 2)
    )
    return check == (first if first < 10 else second % 10)
