"""Reading a 45-page report with the forms in its middle, against pdfplumber extracting all its text."""

import io
import sys
import time
from collections.abc import Callable
from statistics import median

import pdfplumber

from scoring.readers import Dossier
from scoring.readers.formats.detect import read_file
from scoring.statement import Form
from tests.readers.documents import prose_pages, table, typeset
from tests.readers.samples import blank_rows, figures

TARGET = 4
PAGES = 45
ROUNDS = 5


def extract_all(report: bytes) -> list[str]:
    with pdfplumber.open(io.BytesIO(report)) as document:
        return [page.extract_text() for page in document.pages]


def cpu_seconds(read: Callable[[bytes], object], report: bytes) -> float:
    start = time.process_time()
    read(report)
    return time.process_time() - start


def main() -> None:
    forms = table(blank_rows(Form.FULL))
    prose = PAGES - len(extract_all(typeset(forms)))
    report = typeset(prose_pages(prose // 2), forms, prose_pages(prose - prose // 2))
    lines = Dossier.of(read_file(report)).lines(Form.FULL)
    if {line: amount for line, amount in lines.items() if amount} != figures(Form.FULL):
        sys.exit("the report was misread")
    # Turn about, so that both meet the same load.
    rounds = [(cpu_seconds(read_file, report), cpu_seconds(extract_all, report)) for _ in range(ROUNDS)]
    ours, theirs = map(median, zip(*rounds, strict=True))
    print(f"{len(extract_all(report))} pages: read_file {ours:.2f} s, pdfplumber {theirs:.2f} s of CPU")
    print(f"{theirs / ours:.1f} times quicker; the target is {TARGET}")
    sys.exit(theirs / ours < TARGET)


if __name__ == "__main__":
    main()
