"""Print the cases that the statistics are tested against.

Needs SciPy 1.12 or later and statsmodels (SciPy has no Holm correction):

    python3 scripts/scipy_cases.py > crates/runner/src/report/statistics/scipy_cases.json
"""

import itertools
import json
import math
import random

from scipy import stats
from statsmodels.stats.multitest import multipletests

Pair = tuple[list[float], list[float]]
Case = dict[str, object]

EXACT_UP_TO = 40
RANDOM = random.Random(1)


def sample(count: int, centre: float, *, tied: bool) -> list[float]:
    """Draw figures that repeat often if `tied`."""
    return [round(RANDOM.gauss(centre, 1.5), 0 if tied else 5) for _ in range(count)]


def pair(sizes: tuple[int, int], shift: float, *, tied: bool) -> Pair:
    """Draw two samples whose centres are `shift` apart."""
    return sample(sizes[0], 20, tied=tied), sample(sizes[1], 20 + shift, tied=tied)


def summary(values: list[float]) -> Case:
    """Describe one sample."""
    interval = stats.ttest_1samp(values, 0).confidence_interval(0.95)
    return {
        "values": values,
        "quartiles": list(stats.scoreatpercentile(values, [25, 50, 75])),
        "mean": stats.tmean(values),
        "deviation": stats.tstd(values),
        "margin": (interval.high - interval.low) / 2,
        "geometric_mean": stats.gmean(values),
    }


def mann_whitney(first: list[float], second: list[float]) -> Case:
    """Test one pair, exactly if it is small."""
    count = len(first) + len(second)
    if count > EXACT_UP_TO:
        method = "asymptotic"
    elif len(set(first + second)) < count:
        method = stats.PermutationMethod(n_resamples=math.inf, batch=10_000)
    else:
        method = "exact"
    result = stats.mannwhitneyu(first, second, method=method)
    return {
        "pairs": [(first, second)],
        "p_value": result.pvalue,
        "first_is_less": bool(result.statistic < len(first) * len(second) / 2),
    }


def van_elteren(pairs: list[Pair]) -> Case:
    """Combine SciPy's statistic and tie correction of each pair; it has no such test itself."""
    excess = variance = 0.0
    for first, second in pairs:
        product, weight = len(first) * len(second), 1 / (len(first) + len(second) + 1)
        excess += weight * (stats.mannwhitneyu(first, second).statistic - product / 2)
        variance += weight * product / 12 * stats.tiecorrect(stats.rankdata(first + second))
    return {
        "pairs": pairs,
        "p_value": 2 * stats.norm.sf(abs(excess) / math.sqrt(variance)),
        "first_is_less": bool(excess < 0),
    }


def enumerated(pairs: list[Pair]) -> Case:
    """Test small pairs of one size by dealing their ranks in every way."""
    ranked = [(list(stats.rankdata(first + second)), len(first)) for first, second in pairs]
    seen = sum(sum(ranks[:count]) for ranks, count in ranked)
    deals = ([sum(deal) for deal in itertools.combinations(*stratum)] for stratum in ranked)
    sums = [sum(deal) for deal in itertools.product(*deals)]
    tail = min(sum(other <= seen for other in sums), sum(other >= seen for other in sums))
    return {**van_elteren(pairs), "p_value": min(1, 2 * tail / len(sums))}


def family(count: int) -> Pair:
    """Draw p-values, some of them equal, and correct them."""
    raw = [round(RANDOM.random() ** 3, 2) + 0.001 for _ in range(count)]
    return raw, list(multipletests(raw, method="holm")[1])


def main() -> None:
    """Print one case a line."""
    kinds = [(shift, tied) for shift in (-0.5, 2.5) for tied in (False, True)]
    sizes = [(2, 2), (3, 3), (5, 5), (3, 9), (9, 4), (8, 8), (21, 20), (12, 45)]
    pairs = [pair(size, shift, tied=tied) for size in sizes for shift, tied in kinds]
    pairs.append(pair((20, 20), 1, tied=False))
    strata = [[pair(size, shift, tied=tied) for size in sizes[1:5]] for shift, tied in kinds]
    small = [
        [pair((runs, runs), shift, tied=tied) for _ in range(circuits)]
        for runs, circuits in [(1, 9), (3, 3)]
        for shift, tied in kinds
    ]
    tests = [mann_whitney(*both) for both in pairs]
    counts = (2, 3, 4, 5, 10, 31)
    sections: dict[str, list[Case] | list[Pair]] = {
        "summaries": [summary(sample(n, 20, tied=tied)) for n in counts for tied in (False, True)],
        "rank_tests": [*tests, *map(van_elteren, strata), *map(enumerated, small)],
        "families": [family(count) for count in (1, 2, 6, 15)],
    }
    parts = (
        f'"{name}": [\n' + ",\n".join(map(json.dumps, cases)) + "\n]"
        for name, cases in sections.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")


if __name__ == "__main__":
    main()
