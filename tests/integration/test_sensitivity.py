"""Sobol indices and Shapley effects, against closed forms and SciPy."""

import math
import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import ntm_lit as nt

DAMPING = np.array([0, 1, 4.5, 9, 99, 99])
FACTOR_VARIANCES = 1 / (3 * (1 + DAMPING) ** 2)


def sobol_g(x):
    return np.prod((abs(4 * x - 2) + DAMPING) / (1 + DAMPING), axis=1)


def product_indices(variances):
    """For independent factors with the mean 1."""
    product = np.prod(1 + variances)
    return np.array([variances, variances * product / (1 + variances)]) / (product - 1)


def both(result):
    return np.array([result.first_order.value, result.total_order.value])


def shapley_of(explained, d):
    """From the variance that each subset explains, by the definition."""
    effects = np.zeros(d)
    for j in range(d):
        for size in range(d):
            for u in combinations(np.delete(range(d), j).tolist(), size):
                gain = explained([*u, j]) - (explained(list(u)) if u else 0)
                effects[j] += gain / math.comb(d - 1, size)
    return effects / effects.sum()


def test_errors_and_intervals_beside_scipys():
    truth = product_indices(FACTOR_VARIANCES)
    ours = [
        nt.sobol_indices(sobol_g, nt.Box(0, [1] * 6), n=256 * 8, rng=k) for k in range(12)
    ]
    theirs = [
        stats.sobol_indices(
            func=lambda x: sobol_g(x.T), n=256, dists=[stats.uniform()] * 6, rng=k
        )
        for k in range(12)
    ]
    their_errors = [[each.first_order, each.total_order] - truth for each in theirs]
    assert np.std([both(each) - truth for each in ours]) < np.std(their_errors) / 2
    low, high = np.moveaxis(
        [[e.first_order.interval, e.total_order.interval] for e in ours], 2, 0
    )
    assert np.mean((low <= truth) & (truth <= high)) >= 0.93
    their_interval = theirs[0].bootstrap(n_resamples=199).total_order.confidence_interval
    assert np.mean(high[:, 1] - low[:, 1]) < np.mean(np.ptp(their_interval, axis=0)) / 3
    assert ours[0].mean_dimension.value == pytest.approx(truth[1].sum(), abs=0.01)


MARGINALS = [
    stats.gamma(9),
    stats.lognorm(0.3),
    stats.poisson(12),
    stats.uniform(1, 2),
    stats.bernoulli(0.9),
]


@settings(max_examples=6)
@given(
    st.lists(st.sampled_from(MARGINALS), min_size=2, max_size=5),
    st.sampled_from([1e-200, 1e200]),
)
def test_products_of_any_marginals_in_any_units(inputs, unit):
    result = nt.sobol_indices(
        lambda x: unit * (x.prod(axis=1) + 1e6), inputs, n=4000, rng=0
    )
    truth = product_indices(np.array([law.var() / law.mean() ** 2 for law in inputs]))
    errors = np.array([result.first_order.stderr, result.total_order.stderr])
    assert np.all(abs(both(result) - truth) < 6 * errors + 1e-4) and errors.max() < 0.02


def test_names_outputs_and_the_count():
    calls = []

    def g(x):
        calls.append(len(x))
        return {"sum": x[:, 0] + 2 * x[:, 1], "$product$": x[:, 0] * x[:, 1]}

    inputs = {"a": stats.norm(), "b": stats.norm(), "idle": stats.expon()}
    result = nt.sobol_indices(g, inputs, n=1000, rng=0)
    assert sum(calls) == result.n_evals <= 1000 and result.names == ("a", "b", "idle")
    np.testing.assert_allclose(
        result.first_order.value, [[0.2, 0.8, 0], [0, 0, 0]], atol=1e-8
    )
    np.testing.assert_allclose(result.mean_dimension.value, [1, 2], atol=1e-8)
    assert not result.total_order.value[:, 2].any()
    assert result.to_frame().loc[[("sum", "b")], "total order"].item() == pytest.approx(0.8)
    ax = nt.plot.sensitivity(result, output="sum")
    assert [label.get_text() for label in ax.get_yticklabels()] == ["b", "a", "idle"]
    np.testing.assert_allclose(
        [bar.get_width() for bar in ax.patches[:3]], [0.8, 0.2, 0], atol=1e-8
    )
    with pytest.raises(ValueError, match="choose output"):
        nt.plot.sensitivity(result)


@pytest.mark.parametrize("function", [nt.sobol_indices, nt.shapley_effects])
def test_every_way_to_call_gives_one_result(function):
    def g(x, power):
        return abs(x[..., 0]) ** power * x[..., 1]

    options = {"n": 256, "args": (1.5,), "rng": 0}
    law = nt.Normal([0, 1], [1, 4])
    first = function(g, law, **options).to_frame()
    np.testing.assert_allclose(
        function(g, law, vectorized=False, workers=2, **options).to_frame(), first
    )


@pytest.mark.parametrize("d", [2, 5, 9])
def test_shapley_effects_of_a_linear_function(d):
    rng = np.random.default_rng(d)
    cov = np.cov(rng.normal(size=(d, d + 3)) * rng.uniform(0.1, 9, (d, 1)))
    b = rng.normal(size=d)
    m = cov @ b
    truth = shapley_of(lambda u: m[u] @ np.linalg.solve(cov[np.ix_(u, u)], m[u]), d)
    found = nt.shapley_effects(lambda x: x @ b, nt.Normal(np.arange(d), cov), rng=0)
    assert found.value.sum() == pytest.approx(1)
    assert (
        np.all(abs(found.value - truth) < 5 * found.stderr + 1e-8)
        and found.stderr.max() < 1e-3
    )


def test_shapley_effects_of_correlated_lognormals():
    sigmas = np.array([0.3, 0.2, 0.1, 0.25])
    law = nt.Norta(
        [stats.lognorm(s) for s in sigmas],
        0.6 ** abs(np.subtract.outer(range(4), range(4))),
    )
    corr = law.normal_corr
    m = corr @ sigmas
    truth = shapley_of(
        lambda u: np.expm1(m[u] @ np.linalg.solve(corr[np.ix_(u, u)], m[u])), 4
    )
    found = nt.shapley_effects(lambda x: x.prod(axis=1), law, n=40_000, rng=0)
    assert np.all(abs(found.value - truth) < 5 * found.stderr) and found.stderr.max() < 0.01


def test_shapley_effects_of_independent_and_of_identical_inputs():
    truth = shapley_of(lambda u: np.prod(1 + FACTOR_VARIANCES[u]) - 1, 6)
    found = nt.shapley_effects(sobol_g, nt.Box(0, [1] * 6), n=4000, rng=0)
    np.testing.assert_allclose(found.value, truth, atol=0.005)
    twins = nt.Normal(0, [[1, 1, 0], [1, 1, 0], [0, 0, 1]])
    found = nt.shapley_effects(lambda x: x[:, 0] + x[:, 2], twins, rng=0)
    np.testing.assert_allclose(found.value, [0.25, 0.25, 0.5], atol=1e-4)


@pytest.mark.parametrize("function", [nt.sobol_indices, nt.shapley_effects])
def test_what_is_refused_or_doubted(function):
    square = nt.Box(0, [1, 1])
    with pytest.raises(ValueError, match="constant"):
        function(lambda x: np.sin(x[:, 0]) ** 2 + np.cos(x[:, 0]) ** 2, square)
    with pytest.raises(ValueError, match="for 2 inputs it must be at least"):
        function(np.square, square, n=100)
    with pytest.raises(ValueError, match="must be finite"):
        function(lambda x: np.where(x > 0.9, np.nan, x), square)
    with pytest.raises(ValueError, match="independent inputs"):
        function(np.square, nt.StudentT([0, 0], 1, df=5))
    with pytest.warns(RuntimeWarning, match="cannot be trusted"):
        assert not function(lambda x: x.sum(axis=1), [stats.cauchy()] * 2, rng=0).converged
    with pytest.warns(RuntimeWarning, match="output 1 of g is constant"):
        table = function(lambda x: x * [1, 0], square, n=256, rng=0).to_frame()
    assert table.iloc[2:].isna().all().all() and table.iloc[0, 0] == pytest.approx(1)


def test_correlated_inputs_are_pointed_onward():
    with pytest.raises(ValueError, match="shapley_effects"):
        nt.sobol_indices(np.square, nt.Norta([stats.expon()] * 2, 0.3))
    with pytest.warns(UserWarning, match="few values"):
        nt.shapley_effects(
            np.square, nt.Norta([stats.bernoulli(0.5), stats.norm()], 0.3), rng=0
        )


@pytest.mark.parametrize(
    "law", [stats.expon(), stats.t(5), stats.lognorm(1), stats.pareto(3)]
)
def test_an_unseen_tail_lengthens_the_interval(law):
    inputs = [law, stats.norm(0, law.std())]
    for seed in range(5):
        with warnings.catch_warnings(action="ignore"):
            first = nt.sobol_indices(
                lambda x: x.sum(axis=1), inputs, n=2048, rng=seed
            ).first_order
        assert not first.converged or first.interval.low[0] < 0.5 < first.interval.high[0]


@pytest.mark.parametrize("law", [stats.t(2), stats.bernoulli(1e-6)])
def test_a_variance_out_of_reach_is_not_success(law):
    with pytest.warns(RuntimeWarning, match="cannot be trusted"):
        result = nt.sobol_indices(
            lambda x: x.sum(axis=1), [law, stats.norm(0, 5)], n=2048, rng=0
        )
    assert not result.converged


def test_a_function_that_levels_off_may_have_any_tail():
    inputs = [stats.cauchy(), stats.uniform(0, np.pi)]
    result = nt.sobol_indices(lambda x: np.arctan(x[:, 0]) + x[:, 1], inputs, rng=0)
    assert result.converged and result.first_order.value == pytest.approx(0.5, abs=1e-3)
