"""`kredytomir import`."""

import errno
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from zipfile import BadZipFile

from bot.cli.imported import entered
from bot.cli.progress import progress_bar
from bot.settings import SetupError, load_settings
from bot.storage import open_database
from bot.storage.filings import Merger, Outcome
from scoring.open_data.archive import find_directory, is_schemas
from scoring.open_data.reading import UNWANTED, Batch, read_dump, workers
from scoring.reg351 import clock

# The archive's fault, not a firm's: filings are missing that a sound copy would give.
_LOSSES = {
    "damaged_archive": "a ZIP that is damaged or cut short",
    "damaged_member": "damaged inside its ZIP",
    "password": "locked with a password",
    "compression": "packed by a method that Python cannot unpack",
    "other_archive": "an inner archive that is not a ZIP, or lies too deep",
}
_REASONS = _LOSSES | {
    "other_form": "another form than 1, 2, 1-м or 1-мс",
    "person": "filed under a person's tax number",
    "empty": "no figures",
    "no_code": "no company code",
    "no_period": "no period, or a future one",
    "not_filing": "not a filing",
    "damaged": "damaged",
    "encrypted": "encrypted",
    "too_big": "too big for a filing",
}


@dataclass
class _Tally:
    """What one file turned out to hold."""

    path: Path
    filings: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    legible: set[int] = field(default_factory=set)
    illegible: set[int] = field(default_factory=set)

    def add(self, batch: Batch) -> None:
        self.filings += len(batch.filings)
        self.skipped += batch.skipped
        self.legible |= batch.legible
        self.illegible |= batch.illegible

    def fault(self, *, beside_a_dump: bool) -> str | None:
        lost = [f"{words}: {self.skipped[key]:,}" for key, words in _LOSSES.items() if self.skipped[key]]
        if hopeless := self.illegible - self.legible:
            lost.append(f"an inner ZIP in which no filing can be read: {len(hopeless):,}")
        if lost:
            return (
                f"{self.path}: filings are missing ({'; '.join(lost)}). What could be read is imported; "
                "download the file again, or repack it as a plain ZIP, and repeat the import"
            )
        if self.filings or (beside_a_dump and (is_schemas(self.path.name) or UNWANTED & self.skipped.keys())):
            return None
        why = ", ".join(f"{count:,} {_REASONS[reason]}" for reason, count in self.skipped.most_common())
        why = "it holds the forms' schemas" if is_schemas(self.path.name) else why or "it is empty"
        return f"{self.path}: no company's financial statement is in this ZIP ({why})"


def run_import(paths: Sequence[Path]) -> None:
    # All are checked first, so that a mistyped name does not wait for the files before it.
    sizes = [_checked_size(path) for path in paths]
    outcomes: Counter[Outcome] = Counter()
    tallies = [_Tally(path) for path in paths]
    opening = open_database(load_settings().database_url)
    with workers() as pool, entered(opening) as (runner, database), progress_bar(sum(sizes)) as show:
        merger = Merger(database.engine)
        for place, path in enumerate(paths):
            with _opened(path) as file:
                for batch in () if is_schemas(path.name) else read_dump(file, pool, clock.today()):
                    outcomes.update(runner.run(merger.merge(batch.filings)))
                    tallies[place].add(batch)
                    show(sum(sizes[:place]) + sizes[place] * batch.progress)
        show(sum(sizes))
    if outcomes.total():
        _report(outcomes, sum((tally.skipped for tally in tallies), Counter()))
    if faults := [fault for tally in tallies if (fault := tally.fault(beside_a_dump=outcomes.total() > 0))]:
        raise SetupError(". ".join(faults))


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
    except BrokenExecutor:
        raise SetupError(f"{path}: a reading process was killed; run the import again") from None
    except OSError as error:
        spooling = " (inner ZIPs need room in TMPDIR)" if error.errno == errno.ENOSPC else ""
        raise SetupError(f"{path}: {error.strerror or error}{spooling}") from None
