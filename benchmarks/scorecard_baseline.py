"""What the benchmarks of scoring share: real firms, and an OptBinning scorecard of an NBU model's size."""

import argparse
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
from optbinning import BinningProcess, Scorecard
from sklearn.linear_model import LogisticRegression

from bot.cli.batch import rows_with_progress
from scoring.reg351 import Model, load_editions
from scoring.statement import Statement


def firms_from_arguments(description: str | None) -> list[tuple[Statement, Model]]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("file", type=Path, help="statements in the format of `kredytomir batch`")
    parser.add_argument("--firms", type=int, default=2000)
    arguments, editions = parser.parse_args(), load_editions()
    rows = islice(rows_with_progress(arguments.file), arguments.firms)
    statements = [row.company.statement for row in rows if row.company]
    return [(each, editions.model_for(each.form, each.section)) for each in statements]


def fit_scorecard() -> tuple[Scorecard, pd.DataFrame]:
    """The ratios and bands of the model for small traders, fitted to seeded synthetic outcomes."""
    terms = load_editions().by_id["2016"].models["small/G"].terms
    random = np.random.default_rng(0)
    rows = pd.DataFrame({term.ratio: random.uniform(0, len(term.x), 5000) for term in terms})
    risk = (rows - rows.mean()).sum(axis=1) / 2
    defaulted = (random.logistic(size=len(rows)) < risk).astype(int)
    bands = {
        term.ratio: {
            "user_splits": list(range(1, len(term.x))),
            "user_splits_fixed": [True] * len(term.edges),
        }
        for term in terms
    }
    binning = BinningProcess(list(rows.columns), binning_fit_params=bands)
    return Scorecard(binning_process=binning, estimator=LogisticRegression()).fit(rows, defaulted), rows


def cpu_ms(action: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.process_time()
    action(*arguments, **options)
    return 1000 * (time.process_time() - start)
