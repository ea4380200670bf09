import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import ntm_lit as nt

X = np.random.default_rng(0).gamma(2, size=13)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "kind", [None, "plain", "balanced", "lhs", "oa", "oa-lhs", "faure", "sobol"]
)
def test_the_mean_has_its_exact_bootstrap_moments(kind, weighted):
    run = nt.bootstrap(X, np.average, kind=kind, weighted=weighted, vectorized=True, rng=0)
    exact = X.std() / np.sqrt(13 + weighted)
    assert (
        run.standard_error == pytest.approx(exact, rel=0.03)
        and abs(run.bias) < 0.04 * exact
    )


@settings(max_examples=25)
@given(st.sampled_from([2, 3, 40, 700, 2500]), st.integers(500, 3000))
def test_the_default_is_sound_at_any_size(n, count):
    x = np.random.default_rng(n).normal(size=n)
    run = nt.bootstrap(x, np.mean, n_resamples=count, vectorized=True, rng=0)
    assert len(run.distribution) == count
    assert run.standard_error == pytest.approx(x.std() / n**0.5, rel=0.12)
    assert abs(run.bias) < 0.5 * run.standard_error / count**0.5


@pytest.mark.parametrize("method", ["bca", "percentile"])
def test_intervals_agree_with_scipy(method):
    ours = nt.bootstrap(X, np.std, n_resamples=10**5, method=method, vectorized=True, rng=0)
    theirs = stats.bootstrap((X,), np.std, n_resamples=10**5, method=method, rng=0)
    np.testing.assert_allclose(
        ours.confidence_interval, theirs.confidence_interval, rtol=0.015
    )


def test_the_law_schools_gain_twentyfold():
    data = tuple(nt.datasets.law_schools().array().T)

    def r(x, y, axis):
        return stats.pearsonr(x, y, axis=axis).statistic

    runs = [
        nt.bootstrap(data, r, n_resamples=4999, vectorized=True, rng=i) for i in range(60)
    ]
    assert runs[0].standard_error ** 2 / 4999 > 20 * np.var([run.bias for run in runs])


def test_every_way_to_call_gives_the_same_resamples():
    rows, options = np.column_stack([X, X**2]), {"n_resamples": 499, "rng": 1}
    runs = [
        nt.bootstrap(rows, lambda r: r.mean(axis=0), **options),
        nt.bootstrap(rows, np.mean, vectorized=True, workers=2, **options),
        nt.bootstrap((X, X**2), lambda a, b: [a.mean(), b.mean()], **options),
    ]
    for run in runs:
        np.testing.assert_allclose(run.distribution, runs[0].distribution)
        assert run.confidence_interval.low.shape == (2,)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_constant_sample_has_an_interval_of_no_width(weighted):
    run = nt.bootstrap(
        np.full(9, 0.1), np.average, weighted=weighted, n_resamples=99, rng=0
    )
    assert (
        run.confidence_interval == pytest.approx((0.1, 0.1), rel=1e-14)
        and run.standard_error < 1e-16
    )


def test_undefined_resamples_are_left_out_with_a_warning():
    with pytest.warns(RuntimeWarning, match="not finite"):
        run = nt.bootstrap(
            [1, 2, 3],
            lambda x: 1 / np.ptp(x) if np.ptp(x) else np.nan,
            n_resamples=99,
            rng=0,
        )
    assert np.isfinite([run.bias, *run.confidence_interval]).all()


@pytest.mark.parametrize(
    "data, message",
    [
        ((X, X[1:]), r"lengths \[13, 12\]"),
        ([1], "at least 2"),
        ([1, np.nan], r"data\[1\] is NaN"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(ValueError, match=message):
        nt.bootstrap(data, np.mean)


SAMPLES = st.lists(st.integers(0, 8), min_size=2, max_size=6).map(np.array)


@given(SAMPLES, SAMPLES, st.sampled_from(["less", "greater", "two-sided"]))
def test_exact_tests_agree_with_scipy_in_any_units(x, y, alternative):
    theirs = stats.permutation_test(
        (x, y), lambda x, y, axis: x.sum(axis), alternative=alternative
    )
    assert nt.permutation_test(
        x / 10 + 1000, y / 10 + 1000, alternative=alternative
    ).pvalue == pytest.approx(theirs.pvalue)


def test_a_sampled_test_is_near_the_exact_one():
    x, y = X[:6] + 0.7, X[6:]
    exact, sampled = (
        nt.permutation_test(x, y),
        nt.permutation_test(x, y, n_resamples=1500, rng=0),
    )
    assert (
        exact.exact
        and not sampled.exact
        and sampled.pvalue == pytest.approx(exact.pvalue, abs=0.07)
    )
    assert (
        nt.permutation_test(np.arange(500), np.arange(500) + 999, rng=0).pvalue
        == 2 / 10_000
    )


def test_a_weighted_statistic_must_take_weights():
    with pytest.raises(TypeError, match="must take weights"):
        nt.bootstrap(X, np.mean, weighted=True)
