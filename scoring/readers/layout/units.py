"""A printed table's unit, in thousand UAH. The blanks are in thousands, so any other must be declared."""

import re
from decimal import Decimal

from scoring.readers.layout.sheet import words

_THOUSANDS = re.compile(
    r"\b(?:ти[сc]|тыс)(?:\b|яч|грн)|thousand|\bths\b|\bт\. ?грн|\bkuah|(?<![\d.,] )(?<!\d)000\b"
)
_OTHERS = {
    r"\bмлн\b|мільйон|million": Decimal(1000),
    r"\bгрн\b|\bгривн(?:[яіаеиы]|[яа]х)\b|\bгривень\b|\buah\b|hryvnia|₴": Decimal("0.001"),
}
_DECLARATION = re.compile(
    r"(?:одиниц\w+ вим\w+|единиц\w+ измерени\w+|\bunits?\b|\bсуми\b|\bamounts\b)([^(\n]{0,30})"
)
# A unit alone on its line, in brackets, or ending the statement's title.
_BARE = re.compile(
    r"(?:^|\(|^.*(?:баланс|фінансові результати).*,) ?"
    r"((?:[ув] |in )?[^\d\s(),]+\.?(?: грн\.?| гривень)?)(?:\)|$)",
    re.MULTILINE,
)
# An amount quoted in passing has a unit of its own.
_QUOTED = re.compile(r"(?<!20\d\d)(?<!: 000)(?<=\d) ?(?:тис\.? ?|млн\.? ?)?(?:грн|млн|тис)")


def column_unit(title: str) -> Decimal | None:
    """Any mention counts in a column's heading."""
    lowered = words(title)
    if _THOUSANDS.search(lowered):
        return Decimal(1)
    return next((size for mark, size in _OTHERS.items() if re.search(mark, lowered)), None)


def declared_unit(block: str, title: str) -> Decimal | None:
    """Text around a table mentions hryvnias for many reasons: the currency, a note, amounts per share.

    So a unit with no caption counts only in the `title` itself, and a caption in the `block` outranks it.
    """
    block, title = (_QUOTED.sub("", words(text)) for text in (block, title))
    said = map(column_unit, [*reversed(_DECLARATION.findall(block)), *_BARE.findall(title)])
    return next(filter(None, said), Decimal(1) if _THOUSANDS.search(block) else None)
