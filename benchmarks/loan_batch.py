"""`batch --with loan` against plain `batch`, with a loan in every row, and whether its memory is flat."""

import argparse
import gzip
import os
import random
import subprocess
import sys
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from scoring.loan import Purpose

MOST_TIMES = 3
MOST_GROWTH = 1.1


def write_table(source: Path, target: Path, rows: int) -> None:
    dice = random.Random(1)
    with gzip.open(source, "rt") as table, target.open("w") as out:
        out.write(f"{next(table).strip()},loan,loan_months,loan_rate,loan_purpose\n")
        for row in islice(table, rows):
            amount, months = round(10 ** dice.uniform(1, 4.5), 1), dice.choice([6, 12, 24, 36, 60, 120, 360])
            terms = (amount, months, dice.randrange(50, 400) / 10, dice.choice(list(Purpose)))
            out.write(f"{row.strip()},{','.join(map(str, terms))}\n")


def cost(table: Path, *options: str) -> tuple[float, float]:
    """Seconds of CPU, and peak megabytes."""
    command = [sys.executable, "-m", "bot", "batch", str(table), *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("batch failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="gzipped statements in the format of `kredytomir batch`")
    parser.add_argument("--firms", type=int, default=60_000)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        whole, tenth = Path(folder, "whole.csv"), Path(folder, "tenth.csv")
        write_table(arguments.file, whole, arguments.firms)
        write_table(arguments.file, tenth, arguments.firms // 10)
        plain, _ = cost(whole)
        checked, memory = cost(whole, "--with", "loan")
        _, memory_of_tenth = cost(tenth, "--with", "loan")
    print(
        f"plain {plain:.1f} s, with loan {checked:.1f} s: {checked / plain:.2f} times; at most {MOST_TIMES}"
    )
    print(f"peak memory {memory:.1f} MB, and {memory_of_tenth:.1f} MB on a tenth of the rows")
    sys.exit(checked > MOST_TIMES * plain or memory > MOST_GROWTH * memory_of_tenth)


if __name__ == "__main__":
    main()
