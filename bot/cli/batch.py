"""`kredytomir batch`."""

import datetime as dt
import json
from collections.abc import Collection, Iterator
from pathlib import Path

from bot.cli.editions import check_sole_edition
from bot.cli.output import report_json, sole_json
from bot.cli.progress import progress_bar
from bot.cli.rows import Row, read_rows
from bot.i18n import translator
from bot.settings import SetupError
from scoring.loan import loan_json
from scoring.reg351 import Editions, NoModel
from scoring.report import AnyReport, Report, build_report, build_sole_report


def rows_with_progress(path: Path, *, with_terms: bool = False) -> Iterator[Row]:
    """The file's rows, with a progress bar if standard error is a terminal."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise SetupError(f"{path}: {error.strerror}") from None
    with file, progress_bar(path.stat().st_size, shown=(seekable := file.seekable())) as show:
        for row in read_rows(file, with_terms=with_terms):
            if seekable and not file.closed:
                show(file.tell())
            yield row


def run_batch(
    path: Path, editions: Editions, edition: str | None, on: dt.date, extras: Collection[str]
) -> None:
    t = translator("en")
    for row in rows_with_progress(path, with_terms="loan" in extras):
        fields: dict[str, object] = {"error": row.error}
        try:
            if report := _report(row, editions, edition, on, extras):
                fields = report_json(report, t) if isinstance(report, Report) else sole_json(report, t)
                if "loan" in extras:
                    fields["loan_check"] = report.loan_check and loan_json(report.loan_check)
        except NoModel as error:
            fields = {"error": str(error)}
        print(json.dumps({"id": row.id} | fields, ensure_ascii=False))


def _report(
    row: Row, editions: Editions, edition: str | None, on: dt.date, extras: Collection[str]
) -> AnyReport | None:
    if row.company:
        return build_report(
            *row.company,
            editions,
            edition=edition,
            loan=row.loan,
            terms=row.terms,
            with_loan_check=row.checks_loan,
            on=on,
            with_earlier=False,
            with_advice="plans" in extras,
            with_opinions="opinions" in extras,
        )
    if not row.person:
        return None
    check_sole_edition(edition)
    return build_sole_report(row.person, editions, loan=row.loan, terms=row.terms, on=on)
