"""A sole proprietor's result from a tax declaration on disk, and the costs that it does not show."""

import datetime as dt
import sys
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from bot.cli.score_files import given_activity, read_path
from bot.i18n import Translator
from bot.settings import SetupError
from bot.wording.declaration import cautions, tax_names
from bot.wording.files import refusal_text
from scoring.readers import Unreadable
from scoring.readers.declaration.receipt import RECEIPTS
from scoring.readers.declaration.rows import best_of
from scoring.reg351.sole import MOST_A_MONTH, Earnings, Proprietor
from scoring.statement import AmountError, parse_amount
from scoring.statement.declaration import Declaration

_BESIDE_A_DECLARATION = ("declaration_annex", "declaration_receipt", *RECEIPTS)


def read_proprietor(
    paths: Sequence[Path],
    costs: str,
    t: Translator,
    *,
    kved: str | None,
    months: int | None,
    payments: Decimal | None,
    today: dt.date,
) -> Proprietor:
    """`months` gives an unknown period, or the part of a known one that was spent in business."""
    others = _costs(costs, t)
    declaration = _with_months(_read_declaration(paths, t), months, t)
    activity = given_activity(kved, declaration.kved, t)
    earnings = Earnings(
        takings=declaration.monthly_takings, costs=others + declaration.monthly_taxes, other_income=Decimal(0)
    )
    notes = cautions(declaration, today, t)
    if declaration.is_rough:
        notes.append(t("declaration.rough"))
    if declaration.lacking:
        notes.append(t("declaration.shell.lacking", taxes=tax_names(declaration.lacking, t)))
    if others > earnings.takings:
        notes.append(t("declaration.shell.loss"))
    for note in notes:
        print(note, file=sys.stderr)
    return Proprietor(
        kved=activity,
        income=earnings.net,
        payments=payments or Decimal(0),
        earnings=earnings,
        declaration=declaration,
    )


def _costs(text: str, t: Translator) -> Decimal:
    with suppress(AmountError):
        if 0 <= (amount := parse_amount(text)) <= MOST_A_MONTH:
            return amount
    raise SetupError(t("declaration.shell.bad_costs"))


def _read_declaration(paths: Sequence[Path], t: Translator) -> Declaration:
    found, passed_over = [], None
    for path in paths:
        try:
            reading = read_path(path)
        except Unreadable as refusal:
            error = SetupError(f"{path}: {refusal_text(refusal, t)}")
            if refusal.code not in _BESIDE_A_DECLARATION:
                raise error from None
            passed_over = error
            continue
        if not isinstance(reading, Declaration):
            raise SetupError(f"{path}: {t('declaration.shell.not_one')}")
        found.append(reading)
    if not found:
        raise passed_over or SetupError(t("declaration.shell.no_file"))
    try:
        return best_of(found)
    except Unreadable as refusal:
        raise SetupError(refusal_text(refusal, t)) from None


def _with_months(declaration: Declaration, months: int | None, t: Translator) -> Declaration:
    if not (months := months or declaration.months):
        raise SetupError(t("declaration.shell.no_period"))
    try:
        return declaration.earned_in(months)
    except ValueError:
        span = t.plural("result.period.months", declaration.span)
        raise SetupError(t("declaration.shell.wrong_months", months=months, span=span)) from None
