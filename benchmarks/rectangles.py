"""Normal and t probabilities of rectangles."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import ntm_lit as nt
from benchmarks.measure import THREADS, Row, race

PROBLEMS, SEEDS = 4, 10


def problem(d: int, index: int) -> tuple[np.ndarray, np.ndarray]:
    """Upper limits, and the correlations of 2 d random vectors: no special structure."""
    rng = np.random.default_rng([d, index])
    factor = rng.normal(size=(d, 2 * d)) + index * rng.normal(size=2 * d) / 3
    return rng.uniform(0.5, 3, d), np.atleast_2d(np.corrcoef(factor))


def trial(method: Callable[..., Any], d: int, truths: list[float]) -> tuple[float, float]:
    """The mean time and the root-mean-square error, over every problem and seed."""
    for i in range(PROBLEMS):  # compile whichever kernels these problems need
        method(*problem(d, i), SEEDS)
    start = time.perf_counter()
    errors = [
        float(method(*problem(d, i), seed)) - truth
        for i, truth in enumerate(truths)
        for seed in range(SEEDS)
    ]
    return (time.perf_counter() - start) / len(errors), float(
        np.sqrt(np.mean(np.square(errors)))
    )


def compare(
    job: str,
    ours: Callable[..., Any],
    theirs: Callable[..., Any],
    peer: str,
    d: int,
    target: float,
    atol: float,
) -> Iterator[Row]:
    """Tighten our tolerance until our true error is no larger than the peer's."""
    truths = [ours(*problem(d, i), 99, n=2**24).value for i in range(PROBLEMS)]
    their_time, their_error = trial(theirs, d, truths)
    while (result := trial(partial(ours, atol=atol, workers=THREADS), d, truths))[
        1
    ] > their_error:
        atol *= 0.9
    single = trial(partial(ours, atol=atol, workers=1), d, truths)[0]
    yield Row(job, peer, "s", result[0], their_time, single, target)
    yield Row(job, peer, "error", result[1], their_error)


def our_normal(upper: np.ndarray, corr: np.ndarray, seed: int, **options: Any) -> Any:
    return nt.mvn_probability(-np.inf, upper, cov=corr, rng=seed, **options)


def their_normal(upper: np.ndarray, corr: np.ndarray, seed: int) -> Any:
    return stats.multivariate_normal.cdf(
        upper, cov=corr, abseps=1e-5, rng=np.random.default_rng(seed)
    )


def our_t(upper: np.ndarray, corr: np.ndarray, seed: int, **options: Any) -> Any:
    return nt.mvt_probability(-np.inf, upper, shape=corr, df=5, rng=seed, **options)


def their_t(upper: np.ndarray, corr: np.ndarray, seed: int) -> Any:
    return stats.multivariate_t.cdf(
        upper, shape=corr, df=5, maxpts=100_000, random_state=seed
    )


def rows() -> Iterator[Row]:
    for d in (20, 50):
        yield from compare(
            f"normal to 1e-5, d = {d}",
            our_normal,
            their_normal,
            "SciPy multivariate_normal.cdf",
            d,
            8,
            1e-5,
        )
    for d in (20, 50):
        yield from compare(
            f"t, d = {d}", our_t, their_t, "SciPy multivariate_t.cdf", d, 5, 1e-4
        )
    for limit, truth in ((4, 6.307458e-11), (6, 8.449466e-20)):
        tail = partial(nt.mvn_probability, limit, np.inf, cov=(np.eye(10) + 1) / 2, rng=0)
        job = f"ten normals above {limit}"
        yield replace(race(job, tail, "", None, 1), peer="one second", theirs=1.0)
        yield Row(
            f"{job}, relative",
            "0.1%",
            "error",
            abs(tail().value / truth - 1),
            1e-3,
            target=1,
        )
    for d, count in ((2, 10_000), (3, 300)):
        upper, corr = np.random.default_rng(0).normal(1, 1, (count, d)), problem(d, 1)[1]
        ours = partial(our_normal, upper, corr, 0, atol=1e-5)
        job = f"{count:,} rectangles, d = {d}"
        yield race(
            job,
            ours,
            "SciPy multivariate_normal.cdf",
            partial(their_normal, upper, corr, 0),
            rounds=3,
        )
