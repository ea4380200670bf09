"""Does `lts` find its optimum and flag the right rows, and does `fit_glmm` find its own?"""

from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

import ntm_lit as nt
from benchmarks.calibration.trials import Family, Verdict, judge_interval
from ntm_lit._core.checks import Floats

Generator = np.random.Generator


def in_wild_units(x: Floats, rng: Generator) -> Floats:
    """The columns mixed until they are nearly collinear, then shifted and scaled."""
    p = x.shape[1]
    mixed = x[:, :1] + x * 10 ** rng.uniform(-3, 0, p)
    return (mixed + 10 ** rng.uniform(-1, 4, p)) * 10 ** rng.uniform(-100, 100, p)


def trimmed_optimum(rng: Generator) -> Verdict:
    n = int(rng.integers(8, 14))
    x = rng.standard_t(2, (n, rng.integers(1, 4)))
    y = rng.standard_t(2, n)
    scale = 10 ** rng.uniform(-100, 100)
    fit = nt.lts(in_wild_units(x, rng), scale * y, rng=rng, workers=1)
    subsets = np.array(list(combinations(range(n), fit.h)))
    triangles = np.linalg.qr(np.column_stack([np.ones(n), x, y])[subsets]).R
    least = np.min(triangles[:, -1, -1] ** 2)
    return Verdict(True, wrong=not np.isclose(fit.objective / scale**2, least, rtol=1e-4))


def flags(rng: Generator, contaminated: bool) -> Verdict:
    """One good row, chosen at random, is covered if it is not flagged."""
    p = int(rng.integers(1, 9))
    n = round((p + 1) * rng.uniform(8 if contaminated else 3, 15)) + 8
    x = rng.normal(size=(n, p))
    y = x.sum(axis=1) + rng.normal(size=n)
    bad = int(rng.uniform(0.05, 0.25) * n) if contaminated else 0
    y[:bad] += rng.choice([-1, 1], bad) * 10 ** rng.uniform(1.2, 6)
    scale = 10 ** rng.uniform(-200, 200)
    fit = nt.lts(in_wild_units(x, rng), scale * y, rng=rng, workers=1)
    error = 1 / np.sqrt(
        2 * (n - bad - p - 1)
    )  # of the logarithm of a normal sample's scale
    scale_is_off = judge_interval(
        -1.96 * error, 1.96 * error, np.log(fit.scale / scale)
    ).wrong
    wrong = scale_is_off or not fit.outliers[:bad].all()
    return Verdict(True, wrong, covered=not fit.outliers[rng.integers(bad, n)])


def trimmed_interval(rng: Generator, with_categories: bool) -> Verdict:
    n = round(25 * 12 ** rng.random())
    table: dict[str, np.ndarray] = {
        f"x{j}": rng.normal(size=n) for j in range(rng.integers(1, 4))
    }
    y = np.sum(list(table.values()), axis=0) + rng.normal(size=n)
    if with_categories:
        codes = np.arange(n) % 3
        table["kind"] = np.array(["a", "b", "c"])[codes]
        y += codes > 0
    bad = int(rng.uniform(0, 0.15) * n)
    y[:bad] += rng.choice([-1, 1], bad) * 10 ** rng.uniform(1.2, 3)
    fit = nt.lts(table, y, n_starts=512, rng=rng, workers=1)
    assert fit.confidence_interval is not None
    low, high = np.array(fit.confidence_interval)[:, -1]
    return judge_interval(low, high, 1.0)


class Panel(NamedTuple):
    """Simulated counts, with a row for each group and a column for each visit."""

    x: Floats
    y: Floats
    trials: int | None
    beta: Floats
    root: Floats


def panel(rng: Generator, groups: int, q: int, largest_sd: float) -> Panel:
    x = rng.normal(size=(groups, rng.integers(3, 9)))
    beta = rng.uniform(-1, 1, 2)
    root = np.tril(rng.normal(0, 0.2, (q, q)))
    root[0, 0] = largest_sd * rng.random() ** 2
    effects = rng.normal(size=(groups, q)) @ root.T
    eta = beta[0] + beta[1] * x + effects[:, :1] + (effects[:, 1:] * x if q > 1 else 0)
    trials = [None, 1, 10][rng.integers(3)]
    y = (
        rng.poisson(np.exp(eta))
        if trials is None
        else rng.binomial(trials, special.expit(eta))
    )
    if not np.ptp(y):  # such data are refused
        return panel(rng, groups, q, largest_sd)
    return Panel(x, 1.0 * y, trials, beta, root)


def fit_panel(data: Panel, x: Floats, rng: Generator) -> nt.MixedFit:
    groups, visits = x.shape
    return nt.fit_glmm(
        x.ravel(),
        data.y.ravel(),
        np.repeat(np.arange(groups), visits),
        family="poisson" if data.trials is None else "logistic",
        trials=data.trials,
        slopes=x.ravel() if len(data.root) > 1 else None,
        rng=rng,
    )


def coefficients(rng: Generator, groups: tuple[int, int], q: int) -> Verdict:
    data = panel(rng, int(rng.integers(*groups, endpoint=True)), q, 2.5)
    scale = 10 ** rng.uniform(-200, 200)
    fit = fit_panel(data, scale * data.x, rng)
    j = rng.integers(2)
    assert fit.confidence_interval is not None
    low, high = np.array(fit.confidence_interval)[:, j]
    return judge_interval(low, high, data.beta[j] / scale**j, fit.converged)


def grid_loglik(data: Panel, theta: Floats) -> float:
    """By the trapezoidal rule, with steps shorter than the narrowest spike."""
    sharpest = (
        data.y.sum(axis=1).max() if data.trials is None else data.trials * data.y.shape[1]
    )
    step = 0.6 / np.sqrt(1 + sharpest * theta[2] ** 2)
    v = np.arange(-8, 8, step)
    eta = (theta[0] + theta[1] * data.x)[..., None] + theta[2] * v
    y = data.y[..., None]
    if data.trials is None:
        logs = y * eta - np.exp(eta) - special.gammaln(y + 1)
    else:
        logs = (
            y * eta
            - data.trials * np.logaddexp(0, eta)
            + np.log(special.binom(data.trials, y))
        )
    weights = step * stats.norm.pdf(v)
    return float(special.logsumexp(logs.sum(axis=1), b=weights, axis=1).sum())


def mixed_maximum(rng: Generator) -> Verdict:
    data = panel(rng, int(rng.integers(4, 25)), 1, 3)
    scale = 10 ** rng.uniform(-8, 8)
    offset = 10 ** rng.uniform(-1, 5)
    fit = fit_panel(data, scale * (data.x + offset), rng)
    if not fit.converged:
        return Verdict(False, wrong=False)
    slope = fit.coef[1] * scale
    ours = grid_loglik(
        data, np.array([fit.coef[0] + slope * offset, slope, fit.random_sd[0]])
    )
    start = np.append(data.beta, data.root[0, 0] + 0.2)
    with np.errstate(over="ignore"):
        best = optimize.minimize(
            lambda theta: -grid_loglik(data, theta), start, bounds=[(-20, 20)] * 3
        )
    return Verdict(True, wrong=max(-best.fun - ours, abs(fit.loglik - ours)) > 0.01)


SIMULATED = "the coefficients that made the data"
FAMILIES = [
    Family(
        "lts",
        "8 to 13 heavy-tailed rows, with nearly collinear predictors in extreme units",
        "least squares on every subset",
        trimmed_optimum,
    ),
    Family(
        "lts",
        "clean samples of 14 to 140 rows and 1 to 8 predictors, of sizes from 1e-200 to 1e200",
        "the true scale, and a good row, which should not be flagged",
        partial(flags, contaminated=False),
    ),
    Family(
        "lts",
        "the same with up to a quarter of the rows wrong",
        "the true scale, and which rows are good",
        partial(flags, contaminated=True),
    ),
    Family(
        "lts",
        "a slope, from 25 to 300 rows of which up to 15% are wrong",
        SIMULATED,
        partial(trimmed_interval, with_categories=False),
        trials=1000,
    ),
    Family(
        "lts",
        "the same for the contrast of a category",
        SIMULATED,
        partial(trimmed_interval, with_categories=True),
        trials=1000,
    ),
    Family(
        "fit_glmm",
        "the maximum for 4 to 24 groups, whose effects have deviations from 0 to 3",
        "a separate search, with each integral on a fine grid",
        mixed_maximum,
        trials=200,
    ),
    Family(
        "fit_glmm",
        "the coefficients, for 30 to 100 groups, in extreme units",
        SIMULATED,
        partial(coefficients, groups=(30, 100), q=1),
        trials=1000,
    ),
    Family(
        "fit_glmm",
        "the same with random slopes",
        SIMULATED,
        partial(coefficients, groups=(30, 100), q=2),
    ),
    Family(
        "fit_glmm",
        "the same with random intercepts and only 5 to 29 groups",
        SIMULATED,
        partial(coefficients, groups=(5, 29), q=1),
        trials=1000,
    ),
]
