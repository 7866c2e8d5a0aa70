"""`kredytomir peers`."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.batch import rows_with_progress
from bot.settings import SetupError, load_settings
from scoring.advice import build_peer_tables
from scoring.advice.peers import MIN_PEERS, PEERS_FOLDER
from scoring.reg351 import load_editions
from scoring.statement import Statement


def peers(
    file: Annotated[Path, typer.Argument(help="Statements of many companies, in the format of `batch`.")],
    year: Annotated[int, typer.Option(min=2000, max=2100, help="The year that the statements cover.")],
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
    faults: Counter[str] = Counter()

    def statements() -> Iterator[Statement]:
        for row in rows_with_progress(file):
            if row.company:
                yield row.company.statement
            else:
                faults[row.error or "a sole proprietor has no Z"] += 1

    tables = build_peer_tables(statements(), editions, year)
    if faults:
        print(f"rows skipped: {faults.total()}, such as: {faults.most_common(1)[0][0]}", file=sys.stderr)
    if not tables:
        raise SetupError(f"{file}: no model has {MIN_PEERS} companies with revenue")
    for table in tables:
        path = folder / f"{table.edition}.json"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.write_text(table.model_dump_json() + "\n", encoding="utf-8")
        except OSError as error:
            raise SetupError(f"{path}: {error.strerror}") from None
        print(f"{path}: {len(table.groups)} groups")
