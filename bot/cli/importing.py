"""`kredytomir import`."""

import errno
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import BadZipFile

from bot.cli.imported import entered
from bot.cli.progress import progress_bar
from bot.settings import SetupError, load_settings
from bot.storage import open_database
from bot.storage.filings import Merger, Outcome
from scoring.open_data.archive import find_directory, is_schemas
from scoring.open_data.reading import read_dump, workers
from scoring.reg351 import clock

_REASONS = {
    "other_form": "another form than 1, 2, 1-м or 1-мс",
    "person": "filed under a person's tax number",
    "empty": "no figures",
    "no_code": "no company code",
    "no_period": "no period, or a future one",
    "not_filing": "not a filing",
    "damaged": "damaged",
    "damaged_archive": "a damaged inner ZIP; download the file again",
    "encrypted": "encrypted",
    "compression": "packed by a method that Python cannot unpack",
    "too_big": "too big for a filing",
}
# A ZIP with none of these, and no statement, is no dump.
_FILINGS = {"other_form", "person", "empty", "no_code", "no_period"}


def run_import(paths: Sequence[Path]) -> None:
    # All are checked first, so that a mistyped name does not wait for the files before it.
    sizes = [_checked_size(path) for path in paths]
    outcomes: Counter[Outcome] = Counter()
    skipped: Counter[str] = Counter()
    barren: dict[Path, Counter[str]] = {}
    opening = open_database(load_settings().database_url)
    with workers() as pool, entered(opening) as (runner, database), progress_bar(sum(sizes)) as show:
        merger = Merger(database.engine)
        for place, path in enumerate(paths):
            found, reasons = False, Counter[str]()
            with _opened(path) as file:
                for batch in () if is_schemas(path.name) else read_dump(file, pool, clock.today()):
                    outcomes.update(runner.run(merger.merge(batch.filings)))
                    found |= bool(batch.filings)
                    reasons += batch.skipped
                    show(sum(sizes[:place]) + sizes[place] * batch.progress)
            skipped += reasons
            if not found:
                barren[path] = reasons
        show(sum(sizes))
    if outcomes.total():
        _report(outcomes, skipped)
    for path, reasons in barren.items():
        if not (outcomes.total() and (is_schemas(path.name) or _FILINGS & reasons.keys())):
            why = ", ".join(f"{count:,} {_REASONS[reason]}" for reason, count in reasons.most_common())
            why = "it holds the forms' schemas" if is_schemas(path.name) else why or "it is empty"
            raise SetupError(f"{path}: no company's financial statement is in this ZIP ({why})")


def _report(outcomes: Counter[Outcome], skipped: Counter[str]) -> None:
    print(f"Taken: {outcomes['taken']:,}")
    print(f"Already imported: {outcomes['unchanged']:,}")
    print(f"Superseded by a correction: {outcomes['superseded']:,}")
    print(f"Skipped: {skipped.total():,}")
    for reason, count in skipped.most_common():
        print(f"  {_REASONS[reason]}: {count:,}")


def _checked_size(path: Path) -> int:
    with _opened(path) as file:
        opening = file.read(1024)
        try:
            find_directory(file)
        except BadZipFile:
            raise SetupError(f"{path}: {_why_no_zip(opening)}") from None
        return file.seek(0, 2)


def _why_no_zip(opening: bytes) -> str:
    if opening.startswith(b"PK"):
        return "the ZIP is cut short or damaged; download it again"
    if re.search(rb"<!doctype html|<html", opening, re.IGNORECASE):
        return "this is a web page, not a ZIP; the portal may have refused a script, so use a browser"
    return "this is not a ZIP file" if opening else "the file is empty"


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            yield file
    except BadZipFile:
        raise SetupError(f"{path}: the ZIP's directory is damaged; download it again") from None
    except BrokenExecutor:
        raise SetupError(f"{path}: a reading process was killed; run the import again") from None
    except OSError as error:
        spooling = " (inner ZIPs need room in TMPDIR)" if error.errno == errno.ENOSPC else ""
        raise SetupError(f"{path}: {error.strerror or error}{spooling}") from None
