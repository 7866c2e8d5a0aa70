"""The share of firms with revenue and below class 1 that get a plan."""

import argparse
from collections import Counter
from itertools import islice
from pathlib import Path

from bot.cli.batch import rows_with_progress
from scoring.advice import advise
from scoring.reg351 import assess, load_editions


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="statements in the format of `kredytomir batch`")
    parser.add_argument("--firms", type=int, help="read only this many rows")
    arguments, editions = parser.parse_args(), load_editions()
    moves_needed: Counter[int] = Counter()
    for row in islice(rows_with_progress(arguments.file), arguments.firms):
        if row.company and (statement := row.company.statement).amount(2000) + statement.amount(2010) > 0:
            model = editions.model_for(statement.form, statement.section)
            if assess(statement, model).model_class > 1:
                plans = advise(statement, model).plans
                moves_needed[len(plans[0].actions) if plans else 0] += 1
    firms = moves_needed.total()
    print(f"firms with revenue and below class 1: {firms}")
    if firms:
        one, two = moves_needed[1] / firms, moves_needed[2] / firms
        print(f"with a plan: {one + two:.1%} (one move {one:.1%}, two moves {two:.1%})")


if __name__ == "__main__":
    main()
