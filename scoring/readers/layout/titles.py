"""What the text above a printed table says: company, period and form."""

import datetime as dt
import re

from scoring.readers.blanks import BLANKS
from scoring.readers.layout.sheet import words
from scoring.readers.part import Heading, tidy_code, tidy_kved, tidy_name
from scoring.statement import Form

_MONTHS = ("січ", "лют", "бер", "кві", "тра", "чер", "лип", "сер", "вер", "жов", "лис", "гру")
_DATE = re.compile(
    rf"(?<![\d.])(?P<day>\d\d?)[\s.\"»”/_]+(?:(?P<month>\d\d)|(?P<name>{'|'.join(_MONTHS)})[а-яі]*)"
    r"[\s./_]+(?P<year>20 ?\d\d)\b"
)
_ISO_DATE = re.compile(r"\b(20\d\d)-(\d\d)-(\d\d)")
_MONTH = rf"({'|'.join(_MONTHS)})[а-яі]*"
_MONTH_RANGE = re.compile(rf"\bза {_MONTH}(?: 20\d\d)?(?: ?р\S*)? ?[-–—] ?{_MONTH} (20\d\d)\b")
_SPANS = {
    r"(?:1|і|i|перший)(?:-й)? квартал|3 міс\w*\.?|3 months": 3,
    r"(?:(?:1|і|i|перше)(?:-е)? )?півріччя|(?:2|іі|ii) квартал|6 міс\w*\.?|6 months": 6,
    r"(?:9(?:-?ть)?|дев.ять) міс\w*\.?|(?:3|ііі|iii) квартал\w*|9 months": 9,
    r"рік|12 міс\w*\.?|(?:4|іv|iv) квартал|year|12 months": 12,
}
_NAME = re.compile(
    r"^(?:підпри[єе]мство|назва підприємства|предприятие|company)\b[: ]*(.*?)"
    r" *(?:(?:код )?(?:за|код|по)? *[єе]дрпоу.*)?$",
    re.IGNORECASE | re.MULTILINE,
)
_FORM_MARKS = {
    Form.MICRO: r"\b[12] ?[-–] ?[мm][сc]\b|мікропідприємств",
    Form.SMALL: r"\b[12] ?[-–] ?[мm]\b",
    Form.FULL: r"\bform [123]\b(?! ?[-–])|форма (?:№|n|no\.?)? ?[123]\b(?! ?[-–])|\b180100[134]\b",
}


def read_heading(text: str) -> Heading:
    lowered = words(text)
    name = _NAME.search(text)
    code = re.search(r"(?:[єе]дрпоу|edrpou)[ :]*((?:\d ){7}\d|\d+)", lowered)
    kved = re.search(r"(?:квед|kved)[ :]*(\d\d?[.,]\d\d?(?:\.\d+)?|\d\d(?:\d\d)?$)", lowered, re.MULTILINE)
    months, year = _period(lowered)
    return Heading(
        company_name=tidy_name(name[1]) if name else None,
        company_code=tidy_code(code[1].replace(" ", "")) if code else None,
        kved=tidy_kved(kved[1]) if kved else None,
        months=months,
        year=year,
    )


def _period(text: str) -> tuple[int | None, int | None]:
    for span, months in _SPANS.items():
        if found := re.search(rf"\b(?:за|for|період:?|period:?) (?:{span}),? (20 ?\d\d)\b", text):
            return months, int(found[1].replace(" ", ""))
    if found := _MONTH_RANGE.search(text):
        return (_MONTHS.index(found[2]) - _MONTHS.index(found[1])) % 12 + 1, int(found[3])
    for found in re.finditer(
        r"\b(?:з|із|за|период|період) (\d.{7,22}?) ?(?:по|до| -|–|—|-(?=\d\d\.)) ?(\d.{7,22})", text
    ):
        if (start := closing_date(found[1])) and (end := closing_date(found[2])):
            return (end.month - start.month - 1) % 12 + 1, end.year
    if found := re.search(r"\bза (20\d\d) р|\b(?:звітний рік|reporting year):? (20\d\d)\b", text):
        months_given = re.search(r"(?:місяців у періоді|months in the period):? (1[0-2]|[1-9])\b", text)
        return (int(months_given[1]) if months_given else 12 if found[1] else None), int(found[1] or found[2])
    for found in re.finditer(r"\b(?:на|as at) (.{8,30})", text):
        if day := closing_date(found[1]):
            return day.month, day.year
    # The year alone still keeps another year's balance away.
    if found := re.search(r"результати[^\d]{0,60}\bза\b(?!.*квед).{0,40}\b(20\d\d)\b", text):
        return None, int(found[1])
    return None, None


def closing_date(text: str) -> dt.date | None:
    """The month's end that a date stands for: a balance on 1 January closes December."""
    if iso := _ISO_DATE.search(text):
        year, month, day = map(int, iso.groups())
    elif found := _DATE.search(text):
        year, day = int(found["year"].replace(" ", "")), int(found["day"])
        month = int(found["month"] or _MONTHS.index(found["name"]) + 1)
    else:
        return None
    if not 1 <= month <= 12 or 1 < day < 28:
        return None
    first = dt.date(year, month, 1) if day == 1 else dt.date(year + month // 12, month % 12 + 1, 1)
    return first - dt.timedelta(days=1)


def named_form(text: str) -> Form | None:
    lowered = words(text)
    if (code := re.search(r"\b([sj]0\d{4})\d\d\b", lowered)) and code[1].upper() in BLANKS:
        return BLANKS[code[1].upper()].form
    named = [form for form, mark in _FORM_MARKS.items() if re.search(mark, lowered)]
    return named[0] if len(named) == 1 else None
