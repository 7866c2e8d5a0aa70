"""All plans and the headroom of a firm against one OptBinning counterfactual."""

import sys
from statistics import median, quantiles

from optbinning.scorecard import Counterfactual

from benchmarks.scorecard_baseline import cpu_ms, firms_from_arguments, fit_scorecard
from scoring.advice import advise

MEDIAN_TIMES_QUICKER = 5
TAIL_TIMES_SLOWER = 2
BATCH = 50


def main() -> None:
    firms = firms_from_arguments(__doc__)
    scorecard, rows = fit_scorecard()
    counterfactual = Counterfactual(scorecard=scorecard).fit(rows)
    risk = scorecard.predict_proba(rows)[:, 1]
    refused = rows[(risk > 0.5) & (risk < 0.8)]
    ours, theirs = [], []
    for turn, start in enumerate(range(0, len(firms), BATCH)):
        ours += [cpu_ms(advise, *firm) for firm in firms[start : start + BATCH]]
        query = refused.iloc[[turn % len(refused)]]
        theirs.append(cpu_ms(counterfactual.generate, query, y=0, outcome_type="binary", n_cf=1))
        if counterfactual.status != "OPTIMAL":
            sys.exit(f"the baseline found no counterfactual: {counterfactual.status}")
    baseline, middle, tail = median(theirs), median(ours), quantiles(ours, n=100)[-1]
    print(f"one counterfactual, {len(theirs)} runs: median {baseline:.1f} ms")
    print(f"advice, {len(ours)} firms: median {middle:.2f} ms, 99th percentile {tail:.1f} ms")
    print(f"median: {baseline / middle:.1f} times quicker; the target is {MEDIAN_TIMES_QUICKER}")
    print(f"99th percentile: {tail / baseline:.2f} of the baseline; at most {TAIL_TIMES_SLOWER} is allowed")
    sys.exit(baseline / middle < MEDIAN_TIMES_QUICKER or tail / baseline > TAIL_TIMES_SLOWER)


if __name__ == "__main__":
    main()
