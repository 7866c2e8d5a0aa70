"""Dates and reporting periods, as titles and headings word them. The text is in lower case."""

import datetime as dt
import re

# Ukrainian, Russian and English.
_MONTHS = (
    "січ|янв|jan", "лют|фев|feb", "бер|мар|mar", "кві|апр|apr", "тра|мая|may", "чер|июн|jun",
    "лип|июл|jul", "сер|авг|aug", "вер|сен|sep", "жов|окт|oct", "лис|ноя|nov", "гру|дек|dec",
)  # fmt: skip
_MONTH = rf"((?:{'|'.join(_MONTHS)})[^\W\d_]*)"
# The blank prints the century or has a box for each digit, and the year may touch the «р.» after it.
_YEAR = r"(20[ _]{0,3}\d\d|2 ?0 \d \d|2 0\d\d)(?!\d)"
_DATE = re.compile(rf"(?<![\d.])(\d\d?)[\s.\"»”/_]*?(?:[\s./_](\d\d)|{_MONTH})[\s.,/_]*{_YEAR}")
_SHORT_DATE = re.compile(r"(?<![\d.])(\d\d)\.(\d\d)\.(\d\d)(?![\d.]?\d)")
_ISO_DATE = re.compile(r"\b(20\d\d)-(\d\d)-(\d\d)")
_MONTH_RANGE = re.compile(rf"\bза {_MONTH}(?: 20\d\d)?(?: ?р\S*)? ?[-–—] ?{_MONTH} {_YEAR}")
_DAY_RANGE = re.compile(rf"\bі?з 0?1 {_MONTH} (?:по|до) 3[01] {_MONTH} {_YEAR}")
_ORDINAL = r"(?:-?(?:й|ий|ій|е|ше|ть))? ?"
_SPANS = {
    rf"(?:1|[іi]|перший){_ORDINAL}кв\w*\.?|(?:3|три) ?м[іе]с\w*\.?|(?:3|three) months": 3,
    rf"(?:(?:1|[іi]|перше){_ORDINAL})?(?:півріччя|полугодие)|(?:2|[іi]{{2}}|другий){_ORDINAL}кв\w*\.?"
    rf"|(?:6|шість){_ORDINAL}м[іе]с\w*\.?|(?:6|six) months": 6,
    rf"(?:9|дев.?ять){_ORDINAL}м[іе]с\w*\.?|(?:3|[іi]{{3}}|третій|три){_ORDINAL}кв\w*\.?"
    r"|(?:9|nine) months": 9,
    rf"рік|pik|год|(?:12|дванадцять) ?м[іе]с\w*\.?|(?:4|[іi]v|четвертий){_ORDINAL}кв\w*\.?"
    r"|year|12 months": 12,
}
_FOR = r"\b(?:за|for(?: the)?|період:?|period:?) "
_ENDED = r",? (?:(?:що|який|які) (?:закінч|скінч|заверш)\w+|ended) (?:на )?(.{8,30})"

_REWORDED = {
    # What is filled in may stand a little above or below the blank's own «на ... р.», or touch it.
    r"\b(на|за) [рp]\. (?=\d|рік|[іi]+ |півр|дев)": r"\1 ",
    r"\b(на|за)(?=\d|рік\b)": r"\1 ",
    r"(стан\)|дохід\)|баланс|результати) (?=\d\d[. ]|20\d\d р|рік |[1-9іi]+ (?:кв|півр|міс))": r"\1 за ",
    r"\bза [1іi] ?[-–] ?(?=[2-4іiv]+ кв)": "за ",
    r"\bза (?:звітний )?(20\d\d) (?:звітний |фінансовий )?рік": r"за \1 рік",
    r"\bна кінець (?:дня )?(?=\d\d[. ])": "на ",
}


def read_period(text: str) -> tuple[int | None, int | None]:
    """Months and year."""
    text = " ".join(text.replace("_", " ").split())
    for wording, plain in _REWORDED.items():
        text = re.sub(wording, plain, text)
    for span, months in _SPANS.items():
        if found := re.search(rf"{_FOR}(?:{span}),? ?{_YEAR}", text):
            return months, _year(found[1])
        if (found := re.search(rf"{_FOR}(?:{span}){_ENDED}", text)) and (end := closing_date(found[1])):
            return months, end.year
    if found := _MONTH_RANGE.search(text) or _DAY_RANGE.search(text):
        return (_month(found[2]) - _month(found[1])) % 12 + 1, _year(found[3])
    for found in re.finditer(
        r"\b(?:з|із|за|период|період) (\d.{7,22}?) ?(?:по|до| -|–|—|-(?=\d\d\.)) ?(\d.{7,22})", text
    ):
        if (start := closing_date(found[1])) and (end := closing_date(found[2])):
            return (end.month - start.month - 1) % 12 + 1, end.year
    if found := re.search(
        rf"\bза {_YEAR}(?: ?(?:р|p\b|г\b|год)|$| форма)|\b(?:звітний рік|reporting year):? {_YEAR}", text
    ):
        months_given = re.search(r"(?:місяців у періоді|months in the period):? (1[0-2]|[1-9])\b", text)
        return (int(months_given[1]) if months_given else 12 if found[1] else None), _year(
            found[1] or found[2]
        )
    for found in re.finditer(r"\b(?:на|за|as at|as of|закінч\w+) (?=([\"«“]? ?\d.{7,30}))", text):
        if day := closing_date(found[1], at_start=True):
            return day.month, day.year
    # The year alone still keeps another year's balance away.
    if found := re.search(rf"результати[^\d]{{0,60}}\bза\b(?!.*квед).{{0,40}}\b{_YEAR}", text):
        return None, _year(found[1])
    return None, None


def closing_date(text: str, *, at_start: bool = False) -> dt.date | None:
    """The month's end that a date stands for: a balance on 1 January closes December."""
    if found := _ISO_DATE.search(text):
        year, month, day = map(int, found.groups())
    elif found := _DATE.search(text):
        day, month, year = int(found[1]), int(found[2] or _month(found[3])), _year(found[4])
    elif found := _SHORT_DATE.search(text):
        day, month, year = int(found[1]), int(found[2]), 2000 + int(found[3])
    else:
        return None
    if not 1 <= month <= 12 or 1 < day < 28 or (at_start and found.start() > 2):
        return None
    first = dt.date(year, month, 1) if day == 1 else dt.date(year + month // 12, month % 12 + 1, 1)
    return first - dt.timedelta(days=1)


def _month(name: str) -> int:
    return next(number for number, starts in enumerate(_MONTHS, start=1) if re.match(starts, name))


def _year(text: str) -> int:
    return int(re.sub(r"\D", "", text))
