"""The titles of a pasted table's columns, which arrive run together, and perhaps over several lines."""

import re
from typing import NamedTuple

from scoring.readers.layout.sheet import words

CODE_TITLE = re.compile(
    r"\b(?:код(?! за (?:дкуд|[єе][дг]р|квед|коп|кат|коа))(?: ряд\w*)?"
    r"|рядок|строка|(?:line )?code)\b"
)
_PERIOD = (
    r"(?:на |at (?:the )?)?(?:початок|кінець|начало|конец|start|beginning|opening|end of|closing)"
    r"|за (?:звітний|аналогічний|попередній|поточний|минулий|отч[её]тный|аналогичный|предыдущий)"
    r"|(?:звітний|аналогічний|попередній|поточний|минулий) (?:рік|період)"
    r"|(?:reporting|previous|current|last|this|same) (?:year|period)"
)
_DAY = r"(?:\d\d\.\d\d\.|\d\d? [а-яі]{4,9} )?20[1-4]\d"
_OTHER = (
    r"сума|значення|план|факт|прогноз|amount|приміт\w+|notes?|відхилення|зміна|change|темп \w+"
    r"|надходження|видаток"
)
_TAIL = (
    r"(?:,? \(?(?:звітного|попереднього|минулого|отч[её]тного|предыдущего|року|рік|р\.|періоду?|года|периода?"
    r"|of|the|last year|year|period|тис\.?|грн\.?|млн|%|{day})(?!\w)\)?)*+"
)
_BY_WORDS = re.compile(rf"\b(?:(?P<period>{_PERIOD})|{_OTHER})\b{_TAIL.format(day=_DAY)}")
_BY_DATES = re.compile(rf"\b(?:(?P<period>(?:станом )?(?:на |за )?{_DAY})|{_OTHER})\b{_TAIL.format(day='р')}")
_FIRST_COLUMN = r"(?:стаття|актив|пасив|показник|item)? ?"
# Each title may have been wrapped over a few lines, and the columns' numbers and a section's name follow.
_MOST_LINES, _LONGEST = 14, 700


class ColumnTitles(NamedTuple):
    # Of the columns after the code. One that is not known is numbered, as «#2».
    titles: tuple[str, ...]
    # How many of the lines above the first row it takes.
    lines: int


def numbered(width: int) -> tuple[str, ...]:
    return tuple(f"#{place + 2}" for place in range(width))


def read_heading(above: list[str]) -> ColumnTitles | None:
    """`above` is the text since the last row of figures."""
    lines = [" ".join(words(each[:_LONGEST]).replace('"', " ").split()) for each in above[-_MOST_LINES:]]
    coded = [at for at, line in enumerate(lines) if CODE_TITLE.search(line)]
    if coded and (titles := _titles_after_code(lines, coded[-1])):
        return ColumnTitles(titles, len(lines) - coded[-1])
    for at in reversed(range(len(lines))):
        is_dates_alone = re.fullmatch(_FIRST_COLUMN, _BY_DATES.sub("", lines[at]).strip())
        found = [each for each in _matches(lines[at]) if each.re is _BY_WORDS or is_dates_alone]
        if sum(bool(each["period"]) for each in found) > 1:
            return ColumnTitles(tuple(_title(each) for each in found), len(lines) - at)
    return None


def _titles_after_code(lines: list[str], coded_at: int) -> tuple[str, ...]:
    before, after = CODE_TITLE.split(" ".join(lines[coded_at:])[:_LONGEST], maxsplit=1)
    titles = tuple(map(_title, _matches(after)))
    higher = _BY_WORDS.finditer(" ".join([*lines[max(coded_at - 2, 0) : coded_at], before]))
    # Copied from a PDF, a tall heading begins above the others, and then its place among them is unknown.
    displaced = sum(bool(each["period"]) for each in higher) if len(titles) < 2 else 0
    return numbered(len(titles) + displaced) if displaced else titles


def _matches(text: str) -> list[re.Match[str]]:
    by_words = list(_BY_WORDS.finditer(text))
    return by_words if any(each["period"] for each in by_words) else list(_BY_DATES.finditer(text))


def _title(found: re.Match[str]) -> str:
    return found[0].capitalize()
