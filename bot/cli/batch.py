"""`kredytomir batch`."""

import datetime as dt
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from bot.cli.output import report_json
from bot.cli.rows import Row, read_rows
from bot.i18n import translator
from bot.settings import SetupError
from scoring.reg351 import Editions, NoModel
from scoring.report import build_report


def rows_with_progress(path: Path) -> Iterator[Row]:
    """The file's rows, with a progress bar if standard error is a terminal."""
    # The bot shares this command line, and should not carry rich in its memory.
    from rich.console import Console
    from rich.progress import Progress

    try:
        file = path.open("rb")
    except OSError as error:
        raise SetupError(f"{path}: {error.strerror}") from None
    shown = sys.stderr.isatty() and file.seekable()
    bar = Progress(console=Console(stderr=True), disable=not shown, redirect_stdout=sys.stdout.isatty())
    with file, bar:
        task = bar.add_task("", total=path.stat().st_size)
        for row in read_rows(file):
            if shown and not file.closed:
                bar.update(task, completed=file.tell())
            yield row


def run_batch(
    path: Path,
    editions: Editions,
    edition: str | None,
    on: dt.date,
    *,
    with_advice: bool,
    with_opinions: bool,
) -> None:
    t = translator("en")
    for row in rows_with_progress(path):
        fields: dict[str, object] = {"error": row.error}
        if company := row.company:
            try:
                report = build_report(
                    company.statement,
                    company.standing,
                    editions,
                    edition=edition,
                    loan=company.loan,
                    on=on,
                    with_earlier=False,
                    with_advice=with_advice,
                    with_opinions=with_opinions,
                )
                fields = report_json(report, t)
            except NoModel as error:
                fields = {"error": str(error)}
        print(json.dumps({"id": row.id} | fields, ensure_ascii=False))
