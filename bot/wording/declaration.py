"""What a tax declaration gave, and how far to trust it."""

import datetime as dt
from collections.abc import Iterable

from bot.i18n import Translator
from bot.wording.assessment import period
from bot.wording.speech import in_hryvnias
from scoring.statement.declaration import Declaration, Tax


def declared_period(declaration: Declaration, t: Translator) -> str:
    said = period(declaration.months or 12, declaration.year, t)
    if not declaration.months_worked:
        return said
    return t("declaration.worked", period=said, span=t.plural("result.period.months", declaration.span))


def tax_names(taxes: Iterable[Tax], t: Translator) -> str:
    *others, last = [t(f"declaration.tax.{tax}") for tax in taxes] or [""]
    return t("declaration.and", others=", ".join(others), last=last) if others else last


def origin(declaration: Declaration, t: Translator) -> str:
    """It names no amount, so it may go wherever the result does."""
    said = t("declaration.source", period=declared_period(declaration, t))
    return f"{said} {t('declaration.rough')}" if declaration.is_rough else said


def cautions(declaration: Declaration, today: dt.date, t: Translator) -> list[str]:
    found = []
    if declaration.income_by_rows:
        total, by_rows = (in_hryvnias(each, t) for each in (declaration.income, declaration.income_by_rows))
        found.append(t("declaration.mismatch", total=total, by_rows=by_rows))
    if declaration.year and declaration.year < today.year - 1:
        found.append(t("declaration.outdated"))
    return found
