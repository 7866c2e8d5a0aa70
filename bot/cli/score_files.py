"""One company's statement from files on disk. The shell cannot ask, so it stops, or says what it assumed."""

import asyncio
import datetime as dt
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bot.i18n import Translator
from bot.settings import SetupError
from bot.wording.assessment import letter_note, period
from bot.wording.files import column_labels, gap_text, page_lacking, papers_text, refusal_text, stray_text
from bot.wording.open_data import age_note
from scoring.open_data import Record
from scoring.readers import Dossier, Part, Reading, Sandbox, Unreadable
from scoring.readers.dossier import other_company
from scoring.readers.limits import MAX_FILE_BYTES
from scoring.readers.part import Paper
from scoring.reg351 import Model, clock
from scoring.statement import LINES, Form, KvedError, Statement, parse_kved
from scoring.statement.declaration import Declaration
from scoring.statement.forms import INCOME_LINES
from scoring.statement.kved import NACE_FROM, SHIFTED_LETTERS


def read_statement(
    paths: Sequence[Path],
    kved: str | None,
    form: Form | None,
    t: Translator,
    *,
    months: int | None = None,
    model_for: Callable[[Form, str], Model] | None = None,
    record: Record | None = None,
    on: dt.date | None = None,
) -> Statement:
    """`model_for` a form and a section tells which doubtful figures matter; without it, all do."""
    dossier = _read_all(paths, t)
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
    if not kved and (activities := dossier.activities_in_dispute):
        raise SetupError(t("files.shell.two_activities", codes=", ".join(activities)))
    activity = given_activity(kved, dossier.heading.kved, t)
    dossier.chosen_months = months
    if len({span for span, _ in dossier.periods_in_dispute}) > 1:
        raise SetupError(t("files.shell.two_periods", periods=_periods(dossier, t)))
    if months and months != dossier.heading.months:
        raise SetupError(t("pictures.shell.wrong_months", months=months, stated=dossier.heading.months))
    statement = dossier.statement(form or dossier.forms[0], activity)
    if kved and statement.kved != dossier.heading.kved and (on or clock.today()) >= NACE_FROM:
        statement = statement.changed(nace=True)
    if dossier.is_pictured:
        _check_pictures(dossier, statement, model_for and model_for(statement.form, statement.section), t)
    if dossier.heading.months is None:
        print(
            t("pictures.shell.no_period" if dossier.is_pictured else "files.shell.no_period"), file=sys.stderr
        )
    for remark in (*_assumptions(dossier, t), *_left_out(dossier, statement.form, t)):
        print(remark, file=sys.stderr)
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
        yield f"{gap_text(dossier, place, t)} {t(f'files.shell.assumed.{gap}')}"
    if dossier.periods_in_dispute:
        yield t("files.shell.two_years", periods=_periods(dossier, t))
    if codes := dossier.codes_in_dispute:
        yield t("files.disputed.company", codes=", ".join(codes), taken=dossier.heading.company_code)
    for part in dossier.unordered:
        yield t(f"pictures.shell.order.{part.kind}")
    if guess := dossier.unit_in_doubt:
        yield t(f"pictures.shell.unit.{guess.likelier}")
    elif dossier.converted:
        yield t("files.converted")


def _periods(dossier: Dossier, t: Translator) -> str:
    return "; ".join(period(*each, t) for each in dossier.periods_in_dispute)


def _left_out(dossier: Dossier, form: Form, t: Translator) -> Iterator[str]:
    if dossier.beside:
        yield papers_text(dossier.beside, t)
    if strays := stray_text(dossier, form, t):
        yield strays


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


def _read_all(paths: Sequence[Path], t: Translator) -> Dossier:
    """Files with no statement in them are passed over, unless one may be the form that is lacking."""
    parts: list[Part] = []
    passed_over: list[tuple[Paper, str]] = []
    for path in paths:
        try:
            reading = read_path(path)
        except Unreadable as refusal:
            reason = f"{path}: {refusal_text(refusal, t)}"
            if not refusal.found_nothing:
                raise SetupError(reason) from None
            passed_over.append((refusal.paper or "other", reason))
            continue
        if isinstance(reading, Declaration):
            passed_over.append(("tax_return", f"{path}: {t('declaration.shell.no_costs')}"))
        else:
            parts += reading
    try:
        dossier = Dossier.of(parts)
    except Unreadable as refusal:
        raise SetupError(refusal_text(refusal, t)) from None
    for paper, reason in sorted(passed_over, key=lambda each: each[0] != "tax_return"):
        if not parts or (paper == "other" and dossier.lacking):
            raise SetupError(reason)
    dossier.note_papers(paper for paper, _ in passed_over)
    return dossier
