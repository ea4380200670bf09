"""Do the intervals of `bootstrap` cover, and are the p-values of `permutation_test` right?"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import combinations
from statistics import mean, median, pvariance
from typing import Any

import numpy as np
from scipy import stats

import ntm_lit as nt
from benchmarks.calibration.trials import Family, Verdict, judge_interval
from ntm_lit._core.checks import Floats

Generator = np.random.Generator
RESAMPLES = 1999


def size(rng: Generator, least: int, most: int) -> int:
    return round(least * (most / least) ** rng.random())


def interval(
    data: Any, statistic: Callable[..., Any], truth: float, rng: Generator, **options: Any
) -> Verdict:
    result = nt.bootstrap(
        data, statistic, n_resamples=RESAMPLES, vectorized=True, rng=rng, **options
    )
    low, high = map(float, result.confidence_interval)
    return judge_interval(low, high, truth)


def location(
    law: Any, statistic: Callable[..., Any], least: int, rng: Generator, **options: Any
) -> Verdict:
    scale = 10 ** rng.uniform(-200, 200)
    offset = 10 ** rng.uniform(-1, 8)
    data = scale * (offset + law.rvs(size(rng, least, 200), random_state=rng))
    centre = law.median() if statistic is np.median else law.mean()
    return interval(data, statistic, scale * (offset + centre), rng, **options)


def deviation(rng: Generator) -> Verdict:
    scale = 10 ** rng.uniform(-8, 8)
    data = rng.normal(10 ** rng.uniform(-1, 6), 1, size(rng, 20, 200))
    return interval(scale * data, np.std, scale, rng)


def correlation(rng: Generator) -> Verdict:
    rho = np.tanh(rng.uniform(-2.6, 2.6))
    x, noise = rng.normal(size=(2, size(rng, 15, 200)))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    return interval((x, y), lambda x, y: stats.pearsonr(x, y, axis=1).statistic, rho, rng)


def proportion(rng: Generator) -> Verdict:
    chance = 0.5 * 10 ** rng.uniform(-2, 0)
    return interval(rng.random(size(rng, 20, 200)) < chance, np.mean, chance, rng)


def maximum(rng: Generator) -> Verdict:
    return interval(rng.random(size(rng, 10, 200)), np.max, 1.0, rng)


def two_samples(rng: Generator) -> Verdict:
    first = rng.normal(0, 10 ** rng.uniform(-1, 1), size(rng, 5, 100))
    second = rng.normal(1, 1, size(rng, 5, 100))
    return interval(
        (first, second),
        lambda a, b: b.mean(axis=1) - a.mean(axis=1),
        1.0,
        rng,
        paired=False,
    )


def stratified(rng: Generator) -> Verdict:
    count = size(rng, 2, 30)
    strata = np.repeat(np.arange(count), rng.integers(3, 12, count))
    means = 5 * rng.normal(size=count)[strata]
    data = means + rng.lognormal(0, 0.5, count)[strata] * rng.normal(size=len(strata))
    return interval(data, np.mean, means.mean(), rng, strata=strata)


def clustered(rng: Generator) -> Verdict:
    count = size(rng, 8, 60)
    clusters = np.repeat(np.arange(count), rng.integers(1, 12, count))
    data = rng.uniform(0, 2) * rng.normal(size=count)[clusters] + rng.normal(
        size=len(clusters)
    )
    return interval(data, np.mean, 0.0, rng, clusters=clusters)


# Each statistic in floating point, and one that orders the relabellings alike in fractions.
STATISTICS: list[tuple[Callable[..., Any] | None, Callable[..., Any]]] = [
    (None, lambda a, b: sum(a)),
    (lambda a, b: a.mean() - b.mean(), lambda a, b: sum(a)),
    (lambda a, b: a.sum(), lambda a, b: sum(a)),
    (lambda a, b: abs(a.mean() - b.mean()), lambda a, b: abs(mean(a) - mean(b))),
    (lambda a, b: np.median(a) - np.median(b), lambda a, b: median(a) - median(b)),
    (lambda a, b: a.var() - b.var(), lambda a, b: pvariance(a) - pvariance(b)),
    (lambda a, b: np.ptp(a) - np.ptp(b), lambda a, b: max(a) - min(a) - max(b) + min(b)),
    (lambda a, b: (a[:, None] > b).sum(), lambda a, b: sum(i > j for i in a for j in b)),
]


def tied_pvalue(rng: Generator) -> Verdict:
    n, m = rng.integers(3, 6, 2)
    ticks = rng.integers(rng.integers(3, 12), size=n + m)
    offset = int(10 ** rng.uniform(0, 10))
    data = (ticks + offset) / 10.0 ** rng.integers(-3, 8)
    ours, exact = STATISTICS[rng.integers(len(STATISTICS))]
    pool = [Fraction(int(tick)) for tick in ticks]
    values = [
        exact([pool[i] for i in rows], [pool[i] for i in range(n + m) if i not in rows])
        for rows in combinations(range(n + m), n)
    ]
    truth = np.mean([value >= values[0] for value in values])
    test = nt.permutation_test(data[:n], data[n:], statistic=ours, alternative="greater")
    return Verdict(True, wrong=bool(abs(test.pvalue - truth) > 1e-12))


def level(rng: Generator) -> Verdict:
    """A test at 5% covers when it keeps a true hypothesis."""
    n = size(rng, 8, 100)
    data: Floats = 1000 + rng.exponential(size=n + size(rng, 8, 100)).round(rng.integers(3))
    data *= 10 ** rng.uniform(-200, 200)
    pvalue = nt.permutation_test(data[:n], data[n:], n_resamples=999, rng=rng).pvalue
    return Verdict(True, wrong=False, covered=pvalue > 0.05)


POPULATION = "the population's value"
INTERVALS: dict[str, Callable[[Generator], Verdict]] = {
    "the mean of 8 to 200 normal values, of sizes from 1e-200 to 1e200 and with offsets": (
        partial(location, stats.norm(), np.mean, 8)
    ),
    "the same with smooth weights": (
        partial(location, stats.norm(), np.average, 8, weighted=True)
    ),
    "the mean of 15 to 200 exponential values": (
        partial(location, stats.expon(), np.mean, 15)
    ),
    "the mean of 15 to 200 lognormal values, whose long tail a sample often misses": (
        partial(location, stats.lognorm(1), np.mean, 15)
    ),
    "the median of 10 to 200 Cauchy values": partial(
        location, stats.cauchy(), np.median, 10
    ),
    "the standard deviation of 20 to 200 normal values": deviation,
    "a correlation up to 0.99, from 15 to 200 pairs": correlation,
    "a proportion from 0.005 to 0.5, from 20 to 200 trials": proportion,
    "two independent means, of 5 to 100 values with unequal spreads": two_samples,
    "a mean over 2 to 30 strata of 3 to 11 rows": stratified,
    "a mean over 8 to 60 clusters of 1 to 11 rows": clustered,
}
FAMILIES = [
    *(
        Family("bootstrap", text, POPULATION, trial, 1000)
        for text, trial in INTERVALS.items()
    ),
    Family(
        "bootstrap", "the maximum, for which it fails and should warn", POPULATION, maximum
    ),
    Family(
        "permutation_test",
        "eight statistics of tied decimal data, with offsets up to 1e10 times the last digit",
        "every relabelling, in exact fractions",
        tied_pvalue,
        trials=600,
    ),
    Family(
        "permutation_test",
        "two rounded samples of one skewed law, of sizes from 1e-200 to 1e200",
        "a true hypothesis, which a test at 5% should keep",
        level,
        trials=1000,
    ),
]
