"""Codes of the register of legal entities (ЄДРПОУ)."""

import re
from typing import NamedTuple

CODE_DIGITS = 8
PERSONAL_DIGITS = 10
_REGISTER = re.compile(r"\b(?:[єеe]дрпоу?|егрпоу|окпо|y?edrpou|іпн|инн|рнокпп)(?![^\W\d])", re.IGNORECASE)
_CODE = re.compile(r"\b(?:код|code)\b", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+(?:[ \xa0][0-9]+)*")
# Copying from a web page brings these along.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_LONGEST_TEXT = 150
# Spreadsheets drop a code's leading zeros, and the oldest codes have three.
_FEWEST_DIGITS = 5


class TypedCode(NamedTuple):
    digits: str
    # Called a code, and so no amount.
    labelled: bool


def read_code(text: str, *, labelled: bool = False) -> TypedCode | None:
    """Digits alone, or the one number in a line that calls it a code. They may be too few or too many."""
    text = text.translate(_INVISIBLE).strip() if len(text) <= _LONGEST_TEXT else ""
    if "\n" in text or text.startswith("/") or len(numbers := _NUMBER.findall(text)) != 1:
        return None
    digits = "".join(numbers[0].split())
    # «код 1300 5678» may be a line and its amount.
    if not (labelled or _REGISTER.search(text) or (_CODE.search(text) and digits == numbers[0])):
        return TypedCode(digits, labelled=False) if text.removesuffix(".") == digits else None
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
