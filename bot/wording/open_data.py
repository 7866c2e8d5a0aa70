"""Figures from the state's open data: their source, their age, and a code that is not there."""

import calendar
import datetime as dt

from bot.i18n import Translator
from scoring.open_data.codes import CODE_DIGITS, has_right_check_digit
from scoring.statement import Statement

# Our assumption: by then the next annual statement has been filed, and a bank will ask for that one.
_OUTDATED_MONTHS = 15


def _last_day(year: int, months: int) -> dt.date:
    return dt.date(year, months, calendar.monthrange(year, months)[1])


def source_note(statement: Statement, t: Translator) -> str | None:
    """The licence, CC BY 4.0, asks to name the source and to say if anything was changed."""
    if not statement.open_data:
        return None
    if statement.open_data == "part" or statement.scenario or not statement.year:
        return t("lookup.source.part", source=t("lookup.source"))
    day = _last_day(statement.year, statement.months)
    return t("lookup.source.whole", day=f"{day:%d.%m.%Y}", source=t("lookup.source"))


def age_note(year: int, months: int, today: dt.date, t: Translator, *, offer: bool = True) -> str:
    age = (today.year - year) * 12 + today.month - months - 1
    day = t.date(_last_day(year, months))
    span = t.plural("lookup.months", age) if age < 24 else t.plural("lookup.years", age // 12)
    said = t("lookup.age", day=day, span=span) if age > 0 else t("lookup.age.fresh", day=day)
    if age >= _OUTDATED_MONTHS:
        said = t("lookup.age.outdated", said=said)
    return f"{said} {t('lookup.send_newer')}" if offer else said


def why_not_found(digits: str, t: Translator) -> str:
    if len(digits) != CODE_DIGITS:
        return t("lookup.wrong_length", count=len(digits))
    return t("lookup.not_found" if has_right_check_digit(digits) else "lookup.mistyped", code=digits)
