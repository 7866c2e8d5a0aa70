"""One assessment against OptBinning's Scorecard.score on one row."""

import sys
from statistics import median

from benchmarks.scorecard_baseline import cpu_ms, firms_from_arguments, fit_scorecard
from scoring.reg351 import assess

TARGET = 25
BATCH = 50


def main() -> None:
    firms = firms_from_arguments(__doc__)
    scorecard, rows = fit_scorecard()
    ours, theirs = [], []
    # Turn about, so that both meet the same load; in batches, so that both run with warm caches.
    for start in range(0, len(firms), BATCH):
        ours += [cpu_ms(assess, *firm) for firm in firms[start : start + BATCH]]
        theirs += [cpu_ms(scorecard.score, rows.iloc[[n]]) for n in range(10)]
    ratio = median(theirs) / median(ours)
    print(f"assess, {len(ours)} firms: median {median(ours):.3f} ms")
    print(f"Scorecard.score, one row: median {median(theirs):.3f} ms")
    print(f"{ratio:.1f} times quicker; the target is {TARGET}")
    sys.exit(ratio < TARGET)


if __name__ == "__main__":
    main()
