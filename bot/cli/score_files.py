"""One company's statement from files on disk. The shell cannot ask, so it stops, or says what it assumed."""

import asyncio
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bot.i18n import Translator
from bot.settings import SetupError
from bot.wording.assessment import letter_note
from bot.wording.files import column_labels, gap_text, page_lacking, refusal_text
from bot.wording.open_data import age_note
from scoring.open_data import Record
from scoring.readers import Dossier, Part, Reading, Sandbox, Unreadable
from scoring.readers.dossier import other_company
from scoring.readers.limits import MAX_FILE_BYTES
from scoring.reg351 import Model, clock
from scoring.statement import LINES, Form, KvedError, Statement, parse_kved
from scoring.statement.declaration import Declaration
from scoring.statement.forms import INCOME_LINES
from scoring.statement.kved import SHIFTED_LETTERS


def read_statement(
    paths: Sequence[Path],
    kved: str | None,
    form: Form | None,
    t: Translator,
    *,
    months: int | None = None,
    model_for: Callable[[Form, str], Model] | None = None,
    record: Record | None = None,
) -> Statement:
    """`model_for` a form and a section tells which doubtful figures matter; without it, all do."""
    try:
        dossier = Dossier.of(part for path in paths for part in _read(path, t))
    except Unreadable as refusal:
        raise SetupError(refusal_text(refusal, t)) from None
    if record:
        dossier = _with_record(dossier, record, t)
    if part := dossier.undecided:
        raise SetupError(t("files.shell.which_column", columns="; ".join(column_labels(part, t))))
    if dossier.lacking:
        raise SetupError(" ".join(t(f"files.lacking.{kind}") for kind in dossier.lacking))
    if form and form not in dossier.forms:
        raise SetupError(t("files.shell.wrong_form", form=form, forms=", ".join(dossier.forms)))
    if not form and len(dossier.forms) > 1:
        raise SetupError(t("files.shell.which_form", forms=", ".join(dossier.forms)))
    activity = given_activity(kved, dossier.heading.kved, t)
    dossier.chosen_months = months
    if months and months != dossier.heading.months:
        raise SetupError(t("pictures.shell.wrong_months", months=months, stated=dossier.heading.months))
    statement = dossier.statement(form or dossier.forms[0], activity)
    if dossier.is_pictured:
        _check_pictures(dossier, statement, model_for and model_for(statement.form, statement.section), t)
    if dossier.heading.months is None:
        print(
            t("pictures.shell.no_period" if dossier.is_pictured else "files.shell.no_period"), file=sys.stderr
        )
    for assumption in _assumptions(dossier, t):
        print(assumption, file=sys.stderr)
    return statement


def given_activity(kved: str | None, stated: str | None, t: Translator) -> str:
    """By --kved, or else as the file states it."""
    try:
        activity = parse_kved(kved) if kved else stated
    except KvedError:
        raise SetupError(t("files.shell.bad_kved")) from None
    if not activity:
        raise SetupError(t("files.shell.no_kved"))
    if kved and activity in SHIFTED_LETTERS:
        print(letter_note(activity, t), file=sys.stderr)
    return activity


def _assumptions(dossier: Dossier, t: Translator) -> Iterator[str]:
    """What the chat would ask."""
    for place, gap in dossier.unmatched.items():
        yield f"{gap_text(place, gap, t)} {t(f'files.shell.assumed.{gap}')}"
    for part in dossier.unordered:
        yield t(f"pictures.shell.order.{part.kind}")
    if guess := dossier.unit_in_doubt:
        yield t(f"pictures.shell.unit.{guess.likelier}")
    elif dossier.converted:
        yield t("files.converted")


def _with_record(dossier: Dossier, record: Record, t: Translator) -> Dossier:
    """With no files, the latest period. Files get what they lack: their other form, and last year."""
    latest, heading = record.latest(), dossier.heading
    if not dossier.parts:
        print(age_note(*record.periods[-1], clock.today(), t, offer=False), file=sys.stderr)
        return latest
    if other_company(heading, latest.heading):
        raise SetupError(t("lookup.shell.other_company"))
    if dossier.lacking and (when := (heading.year or 0, heading.months or 0)) in record.periods:
        filed = record.filed(when)
        dossier.parts = dossier.parts if dossier.conflict_with(filed) else filed.parts | dossier.parts
    return record.with_last_year(dossier)


def _check_pictures(dossier: Dossier, statement: Statement, model: Model | None, t: Translator) -> None:
    needed = set(statement.askable(model.deciding_lines(statement) if model else LINES[statement.form]))
    if dossier.cut_short and statement.missing(needed):
        raise SetupError(" ".join(page_lacking(part, t) for part in dossier.cut_short))
    # Earlier figures count only towards a rolling year.
    flows = needed.intersection(INCOME_LINES) if dossier.last_year else set()
    doubts = [
        t(f"pictures.shell.doubt.{column}", line=line, amount=t.amount(seen.lines[line]))
        for column, seen in dossier.sightings(statement.form).items()
        for line in sorted(seen.doubts() & (needed if column == "lines" else flows))
    ]
    if doubts:
        raise SetupError(t("pictures.shell.doubts", doubts="; ".join(doubts)))
    print(t("pictures.shell.read"), file=sys.stderr)


def read_path(path: Path) -> Reading:
    """Raises Unreadable."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise SetupError(f"{path}: {error.strerror}") from None
    return asyncio.run(Sandbox().read(content))


def _read(path: Path, t: Translator) -> list[Part]:
    try:
        reading = read_path(path)
    except Unreadable as refusal:
        raise SetupError(f"{path}: {refusal_text(refusal, t)}") from None
    if isinstance(reading, Declaration):
        raise SetupError(f"{path}: {t('declaration.shell.no_costs')}")
    return reading
