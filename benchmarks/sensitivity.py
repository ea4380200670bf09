"""Sobol indices against SciPy's and SALib's, at equal numbers of evaluations."""

import time
import warnings
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
from scipy import stats

import ntm_lit as nt
from benchmarks.measure import Row
from benchmarks.sensitive_models import CLASSICS, FAMILIES, Model
from ntm_lit._core.checks import Floats

SETS = 1024  # of d + 2 evaluations each
RUNS = 16


class Found(NamedTuple):
    """The first-order indices and then the total ones, with their 95% intervals."""

    value: Floats
    low: Floats
    high: Floats


def ours(model: Model, seed: int) -> Found:
    result = nt.sobol_indices(
        model.g, model.inputs, n=SETS * (len(model.inputs) + 2), rng=seed
    )
    both = (result.first_order, result.total_order)
    return Found(*np.hstack([np.array([each.value, *each.interval]) for each in both]))


def in_scipy(model: Model, seed: int) -> Found:
    result = stats.sobol_indices(
        func=lambda x: model.g(x.T), n=SETS, dists=model.inputs, rng=seed
    )
    intervals = result.bootstrap(n_resamples=199)
    ends = [
        intervals.first_order.confidence_interval,
        intervals.total_order.confidence_interval,
    ]
    return Found(np.append(result.first_order, result.total_order), *np.hstack(ends))


def in_salib(model: Model, seed: int) -> Found:
    from SALib.analyze.sobol import analyze
    from SALib.sample.sobol import sample

    d = len(model.inputs)
    problem = {"num_vars": d, "names": list(map(str, range(d))), "bounds": [[0, 1]] * d}
    c = sample(problem, SETS, calc_second_order=False, seed=seed)
    x = np.column_stack(
        [law.ppf(column) for law, column in zip(model.inputs, c.T, strict=True)]
    )
    result = analyze(problem, model.g(x), calc_second_order=False, seed=seed + 1)
    value = np.append(result["S1"], result["ST"])
    reach = np.append(result["S1_conf"], result["ST_conf"])
    return Found(value, value - reach, value + reach)


def measured(
    method: Callable[[Model, int], Found], models: list[Model]
) -> dict[str, float]:
    """The error and the width are geometric means over the runs."""
    errors = []
    widths = []
    covered = []
    start = time.perf_counter()
    for seed, model in enumerate(models):
        with warnings.catch_warnings(action="ignore"):  # a run counts, warned of or not
            value, low, high = method(model, seed)
        truth = np.append(model.first, model.total)
        errors.append(np.sqrt(np.mean((value - truth) ** 2)))
        widths.append(np.nanmean(high - low))
        covered += ((low <= truth + 1e-9) & (truth - 1e-9 <= high)).tolist()
    return {
        "error": float(stats.gmean(errors)),
        "width": float(stats.gmean(widths)),
        "miss": 1 - float(np.mean(covered)),
        "s": (time.perf_counter() - start) / len(models),
    }


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    problems = {name: [make()] * RUNS for name, make in CLASSICS.items()}
    problems |= {name: [draw(rng) for _ in range(RUNS)] for name, draw in FAMILIES.items()}
    for job, models in problems.items():
        own = measured(ours, models)
        peers = {"SciPy": measured(in_scipy, models)}
        peers["SALib"] = measured(in_salib, models) if find_spec("SALib") else {}
        for peer, figures in peers.items():
            for unit, figure in own.items():
                yield Row(job, peer, unit, figure, figures.get(unit))
