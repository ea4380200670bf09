from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import ntm_lit as nt


@settings(max_examples=20)
@given(st.integers(0, 999), st.integers(7, 11))
def test_lts_matches_all_subsets(seed, h):
    x, y = np.split(np.random.default_rng(seed).standard_t(2, (11, 3)), [2], axis=1)
    design = np.column_stack([np.ones(11), x])
    least = min(
        np.linalg.lstsq(design[list(rows)], y[list(rows)])[1][0]
        for rows in combinations(range(11), h)
    )
    assert nt.lts(x, y, h=h, rng=0).objective == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize("n", [200, 601, 5000])
def test_lts_withstands_bad_leverage_points_in_wild_units(n):
    rng, units = np.random.default_rng(n), np.array([1e-9, 1, 1e9, 1])
    x = rng.normal(size=(n, 4))
    y, bad = 1 + x.sum(axis=1) + rng.normal(0, 0.1, n), np.arange(n) < 0.35 * n
    x[bad, 0] += 30
    x[0] = 1e13
    one, two = (nt.lts(x * units + [0, 1e8, 0, 0], y, rng=0, workers=w) for w in (1, 2))
    np.testing.assert_allclose(one.reweighted_coef[1:] * units, 1, atol=0.04)
    assert (
        one.outliers[bad].all()
        and one.outliers[~bad].mean() < 0.06
        and one.objective == two.objective
    )


@pytest.mark.parametrize("n", [60, 3000])
def test_lts_with_an_exact_fit_and_rare_dummies(n):
    rng = np.random.default_rng(0)
    x = np.column_stack([rng.normal(size=n), np.arange(n) % 2, np.arange(n) >= n - 5])
    y = 0.1 + x @ [0.3, 2, -1]
    y[:9] += 5 + rng.random(9)
    fit = nt.lts(x, y, rng=0)
    np.testing.assert_allclose(fit.coef[:3], [0.1, 0.3, 2], atol=1e-9)
    assert fit.objective < 1e-20 and np.flatnonzero(fit.outliers).tolist() == list(range(9))
    assert not nt.lts(x, np.full(n, 7), rng=0).outliers.any()


def test_cbpp():
    herds = nt.datasets.cbpp()
    fit = nt.fit_glmm(
        herds["period"][:, None] == [2, 3, 4],
        herds["incidence"],
        herds["herd"],
        trials=herds["size"],
        rng=0,
    )
    found = [*fit.coef, *fit.random_sd, fit.loglik]
    np.testing.assert_allclose(
        found,
        [-1.39923, -0.99140, -1.12782, -1.57947, 0.64752, -91.98337],
        rtol=0,
        atol=3e-5,
    )


@pytest.mark.parametrize("family", ["logistic", "poisson"])
def test_random_slopes_maximize_a_brute_force_likelihood(family):
    rng, groups = np.random.default_rng(3), np.tile(np.arange(40), 6)
    t, effects = rng.uniform(0, 2, 240), rng.normal(0, 0.6, (40, 2))[groups]
    eta = effects[:, 0] + (0.3 + effects[:, 1]) * (t - 1)
    y = (
        rng.poisson(np.exp(eta))
        if family == "poisson"
        else rng.binomial(4, special.expit(eta))
    )
    trials = 4 if family == "logistic" else None
    fit = nt.fit_glmm(
        t, y, groups.astype(str), family=family, trials=trials, slopes=t, rng=0
    )
    nodes, weights = special.roots_hermitenorm(70)
    v, w = (
        np.stack(np.meshgrid(nodes, nodes)).reshape(2, -1),
        np.outer(weights, weights).ravel() / (2 * np.pi),
    )
    design = np.column_stack([np.ones(240), t])

    def loglik(theta):
        eta = (design @ theta[:2])[:, None] + design @ np.array(
            [[theta[2], 0], theta[3:]]
        ) @ v
        logs = (
            stats.poisson.logpmf(y[:, None], np.exp(eta))
            if trials is None
            else stats.binom.logpmf(y[:, None], 4, special.expit(eta))
        )
        return special.logsumexp(logs.reshape(6, 40, -1).sum(axis=0), b=w, axis=1).sum()

    theta = np.append(fit.coef, np.linalg.cholesky(fit.random_cov)[np.tril_indices(2)])
    assert fit.converged and fit.loglik == pytest.approx(peak := loglik(theta), abs=2e-3)
    assert all(
        loglik(theta + step) < peak for step in 0.01 * np.vstack([np.eye(5), -np.eye(5)])
    )


def test_groups_that_do_not_differ_and_huge_counts():
    same = nt.fit_glmm(
        None, np.tile([2, 4], 10), np.repeat(np.arange(10), 2), family="poisson", rng=0
    )
    assert (
        same.converged
        and same.random_sd[0] < 1e-3
        and same.coef[0] == pytest.approx(np.log(3), abs=1e-4)
    )
    levels = np.linspace(11, 15, 12)
    huge = nt.fit_glmm(
        None, np.exp(levels).round(), np.arange(12), family="poisson", offset=5, rng=0
    )
    assert (huge.coef[0], huge.random_sd[0]) == pytest.approx((8, levels.std()), abs=1e-3)


def test_separation_is_reported():
    x = np.linspace(-1, 1, 40)
    with pytest.warns(RuntimeWarning, match="separate"):
        assert not nt.fit_glmm(x, x > 0, np.arange(40) % 5, rng=0).converged


@pytest.mark.parametrize(
    "options, message",
    [
        ({"y": [0, 1, 2, 0]}, r"y\[2\] = 2 is more than"),
        ({"y": [0, 0.5, 1, 0]}, "not a count"),
        ({"groups": [1, 2, 1]}, "4 labels"),
        ({"groups": [1, 2, np.nan, 1]}, "groups has a missing value .* at row 2"),
        ({"x": [1, 2, 3]}, "3 rows"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        nt.fit_glmm(**{"x": None, "y": [0, 1, 1, 0], "groups": [1, 1, 2, 2]} | options)


@pytest.mark.parametrize(
    "n, p, h", [(42, 6, None), (20, 3, None), (40, 12, None), (42, 6, 34)]
)
def test_lts_is_unbiased_in_small_clean_samples(n, p, h):
    rng = np.random.default_rng(1)
    fits = [
        nt.lts(rng.normal(size=(n, p)), rng.normal(size=n), h=h, n_starts=256, rng=rng)
        for _ in range(150)
    ]
    assert np.mean([fit.scale for fit in fits]) == pytest.approx(1, abs=0.05)
    assert np.mean([fit.outliers for fit in fits]) < 0.025


@pytest.mark.parametrize("size", [1e200, 1e-200])
def test_fits_in_extreme_units(size):
    x, y = nt.datasets.phones().array().T
    plain = nt.lts(x, y, rng=0)
    scaled = nt.lts(x * size, y * size, rng=0)
    assert scaled.scale / size == pytest.approx(plain.scale)
    np.testing.assert_allclose(scaled.coef / [size, 1], plain.coef)
    np.testing.assert_array_equal(scaled.outliers, plain.outliers)

    herds = nt.datasets.cbpp()
    data = {"y": herds["incidence"], "groups": herds["herd"], "trials": herds["size"]}
    plain = nt.fit_glmm(herds["period"], **data, rng=0)
    scaled = nt.fit_glmm(herds["period"] * size, **data, rng=0)
    np.testing.assert_allclose(scaled.stderr * [1, size], plain.stderr, rtol=1e-5)


def test_with_exact_levels_the_mixed_interval_is_the_regressions():
    x = np.arange(7.0)
    levels = 13 + 0.2 * x + np.sin(5 * x)
    fit = nt.fit_glmm(x, np.exp(levels).round(), np.arange(7), family="poisson", rng=0)
    line = stats.linregress(x, levels)
    ends = [end[1] for end in fit.confidence_interval]
    np.testing.assert_allclose(
        ends, stats.t.interval(0.95, 5, line.slope, line.stderr), atol=1e-3
    )


def test_a_lattice_too_small_for_the_effects_is_reported():
    rng = np.random.default_rng(0)
    groups = np.arange(1200) // 4
    t = rng.normal(size=1200)
    effects = rng.normal(0, 3, (300, 2))[groups]
    y = rng.random(1200) < special.expit(effects[:, 0] + effects[:, 1] * t)
    with pytest.warns(RuntimeWarning, match="n_points"):
        assert not nt.fit_glmm(t, y, groups, slopes=t, n_points=16, rng=0).converged
