"""Do the intervals of the quantiles, the noncentral t and the truncated normal cover?"""

from functools import partial

import numpy as np
from scipy import stats

import ntm_lit as nt
from benchmarks.calibration.trials import Family, Verdict, judge_interval
from benchmarks.one_factor import correlations, outside, quantile, truncated_mean

Generator = np.random.Generator


def verdict(found: nt.Estimate, truth: float, entry: int = 0) -> Verdict:
    low, high = (float(np.ravel(end)[entry]) for end in found.interval)
    rounding = 1e-8 * abs(truth)  # of the quadrature
    return judge_interval(low - rounding, high + rounding, truth, found.converged)


def factor_quantile(rng: Generator, far: bool) -> Verdict:
    loadings = rng.uniform(rng.uniform(-0.95, 0.9), 0.95, rng.integers(3, 21))
    df = rng.choice([np.inf, float(rng.integers(20 if far else 5, 100))])
    p = 1 - 10 ** rng.uniform(-8, -3) if far else rng.uniform(0.3, 0.999)
    two_sided = bool(rng.integers(2))
    found = nt.mvt_quantile(
        p,
        shape=correlations(loadings),
        df=df,
        tail="both" if two_sided else "lower",
        rng=rng,
        workers=1,
    )
    return verdict(found, quantile(p, loadings, df, two_sided))


def range_quantile(rng: Generator) -> Verdict:
    k = int(rng.integers(3, 8))
    df = int(rng.integers(10, 100))
    p = 1 - 10 ** rng.uniform(-4, -0.7)
    first, second = np.triu_indices(k, 1)
    contrasts = (np.eye(k)[first] - np.eye(k)[second]) / np.sqrt(2)
    found = nt.mvt_quantile(
        p, shape=contrasts @ contrasts.T, df=df, tail="both", rng=rng, workers=1
    )
    return verdict(found, stats.studentized_range.ppf(p, k, df) / np.sqrt(2))


def power(rng: Generator) -> Verdict:
    d = int(rng.integers(2, 13))
    loadings = rng.uniform(-0.5, 0.9, d)
    shifts = rng.normal(0, 10 ** rng.uniform(-1, 0.5), d)
    df = int(rng.integers(4, 100))
    high = rng.uniform(2, 6)
    low = rng.choice([-high, -np.inf])
    found = nt.mvt_probability(
        low,
        high,
        shape=correlations(loadings),
        df=df,
        noncentrality=shifts,
        complement=True,
        rtol=1e-3,
        rng=rng,
        workers=1,
    )
    return verdict(found, outside(low, high, loadings, df, shifts))


def truncated(rng: Generator) -> Verdict:
    d = round(2 * 25 ** rng.random())
    loadings = rng.uniform(-0.5, 0.9, d)
    lower = rng.uniform(-3, 4) + rng.normal(size=d)
    law = nt.TruncatedNormal(0, correlations(loadings), lower, np.inf)
    j = int(rng.integers(d))
    return verdict(
        nt.expect(lambda x: x, law, atol=5e-3, rng=rng),
        truncated_mean(loadings, lower)[j],
        j,
    )


FACTOR = "quadrature over a common factor"
FAMILIES = [
    Family(
        "mvt_quantile",
        "3 to 20 variables, with p from 0.3 to 0.999",
        FACTOR,
        partial(factor_quantile, far=False),
    ),
    Family(
        "mvt_quantile",
        "the same with 1 - p from 1e-8 to 1e-3",
        FACTOR,
        partial(factor_quantile, far=True),
    ),
    Family(
        "mvt_quantile",
        "all pairs of 3 to 7 means",
        "SciPy's studentized range",
        range_quantile,
        trials=200,
    ),
    Family(
        "mvt_probability", "the power of 2 to 12 tests, under a noncentral t", FACTOR, power
    ),
    Family(
        "expect", "a mean of a truncated normal, in 2 to 50 dimensions", FACTOR, truncated
    ),
]
