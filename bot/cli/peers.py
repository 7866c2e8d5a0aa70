"""`kredytomir peers`."""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryFile
from typing import Annotated

import typer

from bot.cli.batch import rows_with_progress
from bot.cli.progress import progress_bar
from bot.settings import SetupError, load_settings
from scoring.advice import build_peer_tables
from scoring.advice.peers import MIN_PEERS, PEERS_FOLDER, PeerTable
from scoring.open_data import Record
from scoring.reg351 import Editions, load_editions
from scoring.statement import Statement

_COMPANIES_AT_ONCE = 1000


def peers(
    file: Annotated[
        Path | None,
        typer.Argument(help="Many companies in the format of `batch`; by default the imported open data."),
    ] = None,
    year: Annotated[
        int | None,
        typer.Option(
            min=2000,
            max=2100,
            help="The statements' year; by default the latest imported whole.",
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option(help="The folder to write to; by default EDITIONS_DIR/peers.")
    ] = None,
) -> None:
    """Build the tables that rank a firm among its peers, one for each edition."""
    # Not checked_editions: a damaged table must not stop the command that replaces it.
    editions = load_editions(load_settings().editions_dir)
    folder = output or (editions.extra_dir and editions.extra_dir / PEERS_FOLDER)
    if not folder:
        raise SetupError("set EDITIONS_DIR, or name a folder with --output")
    _require_writable(folder)
    faults: Counter[str] = Counter()
    if not file:
        tables = _of_open_data(editions, year, faults)
    elif year:
        tables = build_peer_tables(_rows(file, faults), editions, year)
    else:
        raise SetupError("--year must say which year the file covers")
    if faults:
        print(f"rows skipped: {faults.total()}, such as: {faults.most_common(1)[0][0]}", file=sys.stderr)
    if not tables:
        raise SetupError(f"{file or 'the imported data'}: no model has {MIN_PEERS} companies with revenue")
    for table in tables:
        path = folder / f"{table.edition}.json"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.write_text(table.model_dump_json() + "\n", encoding="utf-8")
        except OSError as error:
            raise SetupError(f"{path}: {error.strerror}") from None
        print(f"{path}: {len(table.groups)} groups, for {table.year}")


def _require_writable(folder: Path) -> None:
    """Asked first, since building the tables takes minutes."""
    try:
        TemporaryFile(dir=next(each for each in (folder, *folder.parents) if each.exists())).close()
    except OSError as error:
        raise SetupError(f"{folder}: {error.strerror}; name a writable folder with --output") from None


def _rows(file: Path, faults: Counter[str]) -> Iterator[Statement]:
    for row in rows_with_progress(file):
        if row.company:
            yield row.company.statement
        else:
            faults[row.error or "a sole proprietor has no Z"] += 1


def _of_open_data(editions: Editions, asked: int | None, faults: Counter[str]) -> list[PeerTable]:
    # Imported here so that the other commands start without SQLAlchemy.
    from bot.cli.imported import entered, imported

    with entered(imported()) as (runner, filings):
        counts = runner.run(filings.companies_by_year())
        # A year of only its first or its late filers would be no fair sample.
        whole = (year for year, count in counts.items() if 2 * count >= max(counts.values()))
        if (year := asked or max(whole, default=0)) not in counts:
            years = ", ".join(map(str, sorted(counts))) or "none"
            raise SetupError(f"nothing annual is imported for {asked or 'any year'}; there is: {years}")

        def statements() -> Iterator[Statement]:
            after = done = 0
            with progress_bar(counts[year]) as show:
                while page := runner.run(filings.of_year(year, after, _COMPANIES_AT_ONCE)):
                    for _, own in groupby(page, key=lambda each: each.code):
                        dossier = Record(own).latest()
                        if dossier.lacking or not (kved := dossier.heading.kved):
                            faults["only one form was filed" if dossier.lacking else "no KVED code"] += 1
                        else:
                            yield dossier.statement(dossier.forms[0], kved)
                    after, done = page[-1].code, done + _COMPANIES_AT_ONCE
                    show(done)

        return build_peer_tables(statements(), editions, year)
