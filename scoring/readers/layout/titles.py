"""What the text above a printed table says of it: company, period, form and unit."""

import re
from dataclasses import dataclass
from decimal import Decimal

from scoring.readers.blanks import BLANKS
from scoring.readers.layout.names import caption_line, captioned_name, uncaptioned_name
from scoring.readers.layout.periods import read_period
from scoring.readers.layout.sheet import PAGE_BREAK, words
from scoring.readers.layout.units import declared_unit
from scoring.readers.part import Heading, tidy_code
from scoring.statement import Form
from scoring.statement.kved import activity_from_boxes

_FORM_TITLE = re.compile(
    r"(?:[\dіi]\. ?)?\(?(?:(?:консолідований|окремий|проміжний|скорочений|бухгалтерський) )*"
    r"(?:б ?а ?л ?а ?н ?с\b|звіт про (?:фінансов(?:ий стан|і результати)|сукупний дохід|прибут|рух грошових)"
    r"|отч[её]т о финансовых|balance sheet|income statement|statement of (?:financial position|profit|cash))"
)
_FORM_MARKS = {
    Form.MICRO: r"\b[12] ?[-–] ?[мm][сc]\b|мікропідприємств",
    Form.SMALL: r"\b[12] ?[-–] ?[мm]\b",
    Form.FULL: r"\bform [123]\b(?! ?[-–])|форма (?:№|n|no\.?)? ?[123]\b(?! ?[-–])|\b180100[134]\b",
}
_CODE = re.compile(r"(?:[єе][дг]рпоу|edrpou)[ :]*((?:\d ){7}\d|\d+)")
_BOXES = [
    re.compile(rf"{caption}[ :\n]*+(\d\d?[.,]\d\d?(?:\.\d+)?|\d\d(?:\d\d)?$)", re.MULTILINE)
    for caption in (
        r"(?:квед|kved)(?:[-–]2010)?+",
        r"n[aа][cс][eе](?:\s?(?:rev\. ?)?2[.,]1(?!\d))?+(?:\s?[-–‑]?\s?ua)?+(?: code)?+",
    )
]
_OTHER_PARTY = re.compile(r"аудит|\b(?:ецп|кеп|ацск|кнедп)\b|сертифікат")
_BARE_CODE = re.compile(r"(?<![\d.] )(?<!\S)(\d{8})$", re.MULTILINE)
# In lines of text: the whole block above a form, what may precede its name or title, and the title itself.
_LONGEST_BLOCK = 50
_LEAD = 8
_LONGEST_TITLE = 4


@dataclass(frozen=True)
class Title:
    heading: Heading
    # Less sure than a name beside its caption, so used only where the file has none.
    uncaptioned_name: str | None
    form: Form | None
    unit: Decimal | None
    # The text calls the table a balance sheet, an income statement or a cash flow statement.
    names_a_form: bool
    consolidated: bool


def is_form_title(line: str) -> bool:
    return bool(_FORM_TITLE.match(words(line)))


def read_title(above: list[str]) -> Title:
    """Of all the text since the last table, only the block that leads up to this one counts."""
    lines = _own_block(above)
    start = _title_start(lines)
    block, title = "\n".join(lines), "\n".join(lines[start:])
    months, year = read_period(words(title))
    if not year:
        months, year = read_period(words(block))
    lowered, named_at = words(block), caption_line(lines)
    activity = activity_from_boxes(*(found and found[1] for found in (box.search(lowered) for box in _BOXES)))
    heading = Heading(
        company_name=None if named_at is None else captioned_name(lines, named_at),
        company_code=_company_code(lines, named_at),
        kved=activity.kved,
        nace=activity.nace,
        months=months,
        year=year,
    )
    return Title(
        heading,
        uncaptioned_name(lines),
        _named_form(words(title)) or _named_form(lowered),
        declared_unit(block, title),
        names_a_form=any(map(is_form_title, lines[start:])),
        consolidated=bool(re.search(r"^\W*консолідован|\b[123] ?- ?к\b", words(title), re.MULTILINE)),
    )


def _own_block(above: list[str]) -> list[str]:
    lines = above[-_LONGEST_BLOCK:]
    named_at, title = caption_line(lines), _title_start(lines)
    start = min(title, len(lines) if named_at is None else named_at)
    if named_at is None and not any(map(is_form_title, lines[title:])):
        start = 0 if PAGE_BREAK not in lines[:title] else title
    # Before its name or title, a block has only a few lines, and those on the same page.
    lead = lines[max(start - _LEAD, 0) : start]
    return lead[_page_top(lead) :] + lines[start:]


def _title_start(lines: list[str]) -> int:
    """Where the form's title begins; if it has none, the last few lines on the page stand for it."""
    titles = [index for index, line in enumerate(lines) if is_form_title(line)]
    if titles:
        return min(index for index in titles if titles[-1] - index < _LONGEST_TITLE)
    return max(len(lines) - _LEAD, _page_top(lines))


def _page_top(lines: list[str]) -> int:
    return max((index + 1 for index, line in enumerate(lines) if line == PAGE_BREAK), default=0)


def _company_code(lines: list[str], named_at: int | None) -> str | None:
    # An auditor's own code may head or close each page of the report, and a signature has its issuer's.
    text = "\n".join(line for line in lines if not _OTHER_PARTY.search(words(line)))
    onward = ""
    if named_at is not None:
        later = (line for line in lines[named_at + 1 :] if not _OTHER_PARTY.search(words(line)))
        onward = "\n".join([lines[named_at], *later])
    beside = "" if named_at is None else "\n".join(lines[max(named_at - 1, 0) : named_at + 3])
    # Beside the name, its cell may stand a little above or below its caption, or have none.
    captioned = (_CODE.search(words(own)) for own in (onward, text))
    found = next(filter(None, captioned), None) or _BARE_CODE.search(beside)
    return tidy_code(found[1].replace(" ", "")) if found else None


def _named_form(lowered: str) -> Form | None:
    if (code := re.search(r"\b([sj]0\d{4})\d\d\b", lowered)) and code[1].upper() in BLANKS:
        return BLANKS[code[1].upper()].form
    named = [form for form, mark in _FORM_MARKS.items() if re.search(mark, lowered)]
    return named[0] if len(named) == 1 else None
