"""The truncated normal, against SciPy, quadrature and rejection."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import ntm_lit as nt

INF = np.inf


def one_factor_moments(loadings, low, high):
    """The mean and the covariance: given the factor, the variables are independent."""
    factor = np.linspace(-30, 30, 1201)[:, None]
    own = np.sqrt(1 - loadings**2)
    a = (low - factor * loadings) / own
    b = (high - factor * loadings) / own
    near, far = np.where(a > 0, [a, b], [-b, -a])
    log_near = special.log_ndtr(-near)
    log_chances = log_near + np.log1p(-np.exp(special.log_ndtr(-far) - log_near))
    weights = special.softmax(stats.norm.logpdf(factor[:, 0]) + log_chances.sum(axis=1))
    at_a, at_b = np.exp(stats.norm.logpdf([a, b]) - log_chances)
    variances = 1 + np.nan_to_num(a) * at_a - np.nan_to_num(b) * at_b - (at_a - at_b) ** 2
    means = factor * loadings + own * (at_a - at_b)
    mean = weights @ means
    between = (means - mean).T * weights @ (means - mean)
    return mean, between + np.diag(weights @ variances * own**2)


def corr_of(loadings):
    return np.outer(loadings, loadings) + np.diag(1 - loadings**2)


@settings(max_examples=12)
@given(st.integers(0, 999), st.sampled_from([1, 2, 5, 20]))
def test_moments_with_one_factor(seed, d):
    rng = np.random.default_rng(seed)
    loadings = rng.uniform(-0.9, 0.9, d)
    low = rng.uniform(-2, 2, d)
    high = low + rng.choice([0.01, 1, INF], d)
    centre = rng.normal(0, 100, d)
    sd = 10 ** rng.uniform(-3, 3, d)
    law = nt.TruncatedNormal(
        centre, corr_of(loadings) * np.outer(sd, sd), centre + sd * low, centre + sd * high
    )
    mean, cov = one_factor_moments(loadings, low, high)
    found = nt.expect(lambda x: (x - centre) / sd, law, atol=1e-3, rng=0)
    assert found.converged
    np.testing.assert_allclose(found.value, mean, atol=2e-3)
    np.testing.assert_allclose(law.cov() / np.outer(sd, sd), cov, atol=3e-3)


def test_a_hundred_variables_far_out():
    loadings = np.linspace(0.5, 0.8, 100)
    law = nt.TruncatedNormal(0, corr_of(loadings), 9, INF)
    assert nt.mvn_probability(9, INF, cov=corr_of(loadings), rng=0).value < 1e-50
    points = nt.rep_points(law, 2**14, "sobol", randomize=True, rng=0)
    assert points.points.min() >= 9
    np.testing.assert_allclose(
        points.mean(), one_factor_moments(loadings, 9, INF)[0], atol=0.01
    )


def test_a_singular_covariance_against_rejection():
    rows = np.array([[1.0, 0], [0, 1], [1, 1], [0, 0]])
    lower = [0, -1, 0.5, -1]
    x = np.random.default_rng(0).normal(size=(10**6, 2)) @ rows.T
    kept = x[np.all((x >= lower) & (x <= 2), axis=1)]
    law = nt.TruncatedNormal(0, rows @ rows.T, lower, 2)
    np.testing.assert_allclose(law.mean(), kept.mean(axis=0), atol=4e-3)
    np.testing.assert_allclose(
        nt.mse_points(law, 1, rng=0).points[0], kept.mean(axis=0), atol=4e-3
    )


def test_on_the_line_it_is_scipys():
    law = nt.TruncatedNormal(1, 4, 2, 7)
    peer = stats.truncnorm(0.5, 3, 1, 2)
    np.testing.assert_allclose(law.pdf([1, 3, 6]), peer.pdf([1, 3, 6]))
    np.testing.assert_allclose(
        nt.mse_points(law, 3).points, nt.mse_points(peer, 3).points, 1e-4
    )
    assert nt.f_discrepancy(nt.rep_points(law, 50), peer) == pytest.approx(0.01)


@pytest.mark.parametrize(
    "cov, lower, upper, message",
    [
        (1, [0, 2], [1, 2], r"empty: lower\[1\] = 2"),
        (1, INF, INF, "empty"),
        ([1, 0], 1, 2, "always 0"),
        ([[1, 1], [1, 1]], [1, -2], [2, -1], "reaches none of it"),
        (np.eye(3), [0, 0], 1, "3 entries"),
    ],
)
def test_bad_regions(cov, lower, upper, message):
    with pytest.raises(ValueError, match=message):
        nt.TruncatedNormal(0, cov, lower, upper)


def test_it_is_refused_as_a_proposal():
    law = nt.TruncatedNormal(0, 1, 0, INF)
    with pytest.raises(TypeError, match="weights of its own"):
        nt.expect(np.square, stats.halfnorm(), proposal=law)
    with pytest.raises(TypeError, match="weights of its own"):
        nt.metropolis(lambda x: -x @ x, [1], proposal=law)
