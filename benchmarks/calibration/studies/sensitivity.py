"""Do the intervals of `sobol_indices` and `shapley_effects` cover?"""

import math
from collections.abc import Callable
from functools import partial
from itertools import combinations

import numpy as np
from scipy import stats

import ntm_lit as nt
from benchmarks import sensitive_models
from benchmarks.calibration.trials import Family, Verdict, judge_interval

Generator = np.random.Generator


def sets(rng: Generator) -> int:
    return 2 ** int(rng.integers(6, 10))


def one_index(
    draw: Callable[[Generator], sensitive_models.Model], rng: Generator
) -> Verdict:
    model = draw(rng)
    d = len(model.inputs)
    result = nt.sobol_indices(model.g, model.inputs, n=sets(rng) * (d + 2), rng=rng)
    low, high = np.append(
        np.array(result.first_order.interval), np.array(result.total_order.interval), axis=1
    )
    j = rng.integers(2 * d)
    truth = np.append(model.first, model.total)[j]
    return judge_interval(low[j] - 1e-9, high[j] + 1e-9, truth, result.converged)


def long_tail(rng: Generator) -> sensitive_models.Model:
    makers = [
        lambda: stats.lognorm(rng.uniform(0.3, 1.5)),
        lambda: stats.t(rng.uniform(3, 12)),
        lambda: stats.gamma(rng.uniform(0.5, 3)),
    ]
    inputs = [makers[k]() for k in rng.integers(len(makers), size=rng.integers(2, 5))]
    variances = np.array([law.var() for law in inputs])
    shares = variances / variances.sum()
    return sensitive_models.Model(lambda x: x.sum(axis=1), inputs, shares, shares)


def one_effect(rng: Generator, correlated: bool) -> Verdict:
    """For the exponential of a linear function of normal inputs."""
    d = int(rng.integers(2, 9))
    corr = np.asarray(np.corrcoef(rng.normal(size=(d, d + 4)))) if correlated else np.eye(d)
    b = rng.normal(size=d)
    b *= rng.uniform(0.05, 0.6) / np.sqrt(b @ corr @ b)
    m = corr @ b

    def explained(u: list[int]) -> float:
        return math.expm1(m[u] @ np.linalg.solve(corr[np.ix_(u, u)], m[u])) if u else 0.0

    gains = [
        (explained([0, *u]) - explained(list(u))) / (d * math.comb(d - 1, size))
        for size in range(d)
        for u in combinations(range(1, d), size)
    ]
    found = nt.shapley_effects(
        lambda x: np.exp(x @ b), nt.Normal(0, corr), n=sets(rng) * (d + 1), rng=rng
    )
    low, high = np.array(found.interval)[:, 0]
    return judge_interval(
        low, high, sum(gains) / explained(list(range(d))), found.converged
    )


CLOSED = "a closed form"
FAMILIES = [
    *(
        Family(
            "sobol_indices",
            f"{name}, from 64 to 512 sets of points",
            CLOSED,
            partial(one_index, draw),
            trials=200,
        )
        for name, draw in sensitive_models.FAMILIES.items()
    ),
    Family(
        "sobol_indices",
        "sums of inputs with long tails",
        CLOSED,
        partial(one_index, long_tail),
    ),
    Family(
        "shapley_effects",
        "a lognormal function of 2 to 8 correlated normal inputs",
        CLOSED,
        partial(one_effect, correlated=True),
    ),
    Family(
        "shapley_effects",
        "the same with independent inputs",
        CLOSED,
        partial(one_effect, correlated=False),
    ),
]
