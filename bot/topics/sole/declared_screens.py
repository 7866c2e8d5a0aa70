"""Screens between a declaration's arrival and the sole proprietor's questions."""

import datetime as dt

from bot.dialogue.screen import Button, Screen, back, bold, in_rows, lines, paragraphs, reply, warning_lines
from bot.i18n import Translator
from bot.wording.assessment import activity, period
from bot.wording.declaration import cautions, declared_period, tax_names
from bot.wording.speech import in_hryvnias
from bot.wording.text import sentence
from scoring.statement import section_of
from scoring.statement.declaration import Declaration


def confirmation(declaration: Declaration, kved: str | None, today: dt.date, t: Translator) -> Screen:
    """`kved` is the activity that will count, which the owner may have named already."""
    declared, taxes = declaration.kved, in_hryvnias(declaration.monthly_taxes, t)
    takings = t("speech.money.one", amount=t.number(1000 * declaration.monthly_takings))
    summary = lines(
        t("declaration.read"),
        t("files.summary.period", period=declared_period(declaration, t)),
        declared and t("files.summary.activity", name=activity(declared, section_of(declared), t)),
        t("declaration.own_activity", name=activity(kved, section_of(kved), t))
        if kved and kved != declared
        else None,
        t("declaration.income", amount=in_hryvnias(declaration.income, t)),
        bold(t("sole.a_month", name=t("sole.name.takings"), amount=takings)),
        t("declaration.taxes", amount=taxes, taxes=tax_names(declaration.taxes, t))
        if declaration.taxes
        else t("declaration.no_taxes"),
    )
    warnings = cautions(declaration, today, t)
    if declaration.is_rough:
        offer = "" if declaration.months_worked else t("declaration.send_last_year")
        warnings.append(f"{t('declaration.rough')} {offer}".strip())
    buttons = [
        [reply(t("files.button.go"), "go")],
        [reply(t("declaration.button.months"), "months")] if declaration.months != 1 else [],
        [reply(t("files.button.activity"), "activity")] if kved else [],
        _drop(t),
    ]
    return Screen(paragraphs(summary, warning_lines(warnings), t("files.confirm")), buttons)


def period_screen(declaration: Declaration, t: Translator) -> Screen:
    periods = [reply(sentence(period(months, None, t)), str(months)) for months in (12, 9, 6, 3)]
    read = lines(t("declaration.read"), t("declaration.income", amount=in_hryvnias(declaration.income, t)))
    return Screen(paragraphs(read, t.html("declaration.ask.period")), [*in_rows(periods, 2), _drop(t)])


def months_screen(most: int, t: Translator) -> Screen:
    counts = [reply(str(months), str(months)) for months in range(most, 0, -1)]
    return Screen(t.html("declaration.ask.months"), [*in_rows(counts, 6), [back(t)]])


def _drop(t: Translator) -> list[Button]:
    return [reply(t("declaration.button.drop"), "drop")]
