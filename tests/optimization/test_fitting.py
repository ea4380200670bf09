import numpy as np
import pytest
from scipy import optimize, stats

import ntm_lit as nt

T = np.linspace(0, 4, 60)
NOISE = np.random.default_rng(0).normal(size=60)
BOX = [(-9, 9), (-9, 9)]


def line(x, theta):
    return theta[0] + theta[1] * x


def test_puromycin():
    data = nt.datasets.puromycin()
    x, y = data.array()[data["state"] == "treated"].T
    fit = nt.fit_regression(
        lambda x, a, b: a * x / (b + x), x, y, [(0, 1e5), (0, 1e3)], rng=0
    )
    np.testing.assert_allclose(
        [*fit.x, fit.fun], [212.683743, 0.06412128, 1195.448814], rtol=1e-6
    )
    np.testing.assert_allclose(fit.stderr, [6.947, 0.008281], rtol=1e-4)


def test_absolute_values_match_linear_programming():
    y, design = 1 + 2 * T + NOISE, np.column_stack([np.ones(60), T])
    program = optimize.linprog(-y, A_eq=design.T, b_eq=[0, 0], bounds=(-1, 1))
    assert nt.fit_regression(line, T, y, BOX, loss="absolute", rng=0).fun == pytest.approx(
        -program.fun, rel=1e-9
    )


def test_huber_matches_scipy():
    y = 1 + 2 * T + NOISE**3
    theirs = optimize.least_squares(
        lambda p: y - line(T, p), [0, 0], loss="huber", f_scale=1.345, ftol=1e-15
    )
    np.testing.assert_allclose(
        nt.fit_regression(line, T, y, BOX, loss="huber", scale=1, rng=0).x,
        theirs.x,
        atol=1e-6,
    )


@pytest.mark.parametrize(
    "loss, variance", [("squares", 1), ("absolute", np.pi / 2), ("huber", 1 / 0.95)]
)
def test_standard_errors_approach_the_theory(loss, variance):
    y = nt.rep_points(stats.norm(), 5000).points[:, 0]
    fit = nt.fit_regression(
        lambda x, m: m[0], y, y, [(-1, 2)], loss=loss, max_evals=500, rng=0
    )
    assert fit.stderr[0] == pytest.approx(np.sqrt(variance / 5000), rel=0.03)


@pytest.mark.parametrize("loss", ["squares", "absolute", "huber"])
def test_an_exact_fit(loss):
    fit = nt.fit_regression(line, T, 1 + 2 * T, BOX, loss=loss, max_evals=4000, rng=0)
    np.testing.assert_allclose([*fit.x, *fit.stderr], [1, 2, 0, 0], atol=1e-7)


def test_what_the_data_cannot_tell_is_reported():
    with pytest.warns(RuntimeWarning, match="do not determine"):
        fit = nt.fit_regression(
            lambda x, a, b: (a + b) * x,
            T,
            T + NOISE,
            BOX,
            x0=[0.5, 0.5],
            max_evals=900,
            rng=0,
        )
    assert np.isnan(fit.stderr).all()
    with pytest.warns(RuntimeWarning, match="boundary"):
        assert (
            nt.fit_regression(
                line, T, 5 * T + NOISE, [(-9, 9), (0, 4)], max_evals=900, rng=0
            ).x[1]
            == 4
        )


def test_mle_matches_scipy_with_a_fixed_parameter():
    data = stats.gamma(3, scale=2e-9).rvs(200, random_state=1)
    fit = nt.fit_mle(
        lambda x, a, loc, scale: stats.gamma.logpdf(x, a, loc, scale),
        data,
        [(0.1, 50), (0, 0), (0, 1e-7)],
        max_evals=2000,
        rng=0,
    )
    np.testing.assert_allclose(fit.x, stats.gamma.fit(data, floc=0), rtol=1e-5)
    assert fit.stderr[1] == 0 and fit.stderr[0] == pytest.approx(
        0.0955 * fit.x[0], rel=0.01
    )


@pytest.mark.parametrize(
    "x, y, message",
    [
        (T, T[1:], "one row for each"),
        (T, np.where(T > 3.99, np.nan, T), r"y\[59\] is NaN"),
        ([1], [1], "at least 2"),
    ],
)
def test_bad_data(x, y, message):
    with pytest.raises(ValueError, match=message):
        nt.fit_regression(line, x, y, BOX)


@pytest.mark.parametrize(
    "f, bounds, roots",
    [
        (np.sin, [(0, 100)], np.pi * np.arange(32)[:, None]),
        (lambda x: 1e20 * (x**2 - 2), [(-2, 2)], [[-(2**0.5)], [2**0.5]]),
        (lambda x: 1e-30 * (x - 1) ** 2 * (x + 1), [(-3, 3)], [[-1], [1]]),
        (lambda x: (x - 1) * (x - 1.001), [(0, 3)], [[1], [1.001]]),
        (lambda x: x**2 - 2 * x + 1, [(0, 3)], [[1]]),
        (lambda x: np.log(np.where(x > 0, x, np.nan)), [(-5, 5)], [[1]]),
        (lambda x: abs(x - 0.3), [(0, 1)], [[0.3]]),
        (lambda x: np.hstack([x - 1, x**2 - 1]), [(-3, 3)], [[1]]),
        (
            lambda x: (x * [1e19, 1e-29]) ** 2 - 4,
            [(0, 1e-18), (-1e30, 1e30)],
            [[2e-19, -2e29], [2e-19, 2e29]],
        ),
        (lambda x: x**3 - x, [(-2, 2)] * 3, np.indices((3, 3, 3)).reshape(3, -1).T - 1),
    ],
)
def test_every_root_is_found_once(f, bounds, roots):
    found = nt.solve_system(f, bounds, vectorized=True, rng=0)
    widths = np.ptp(bounds, axis=1)
    assert found.success and found.nfev <= 10_000 * len(bounds)
    np.testing.assert_allclose(found.roots / widths, roots / widths, atol=1e-7)


@pytest.mark.parametrize(
    "f",
    [
        lambda x: x**2 + 1e-9,
        lambda x: np.exp(-50 * x),
        lambda x: np.where(x > 0.3, 1, -1),
        lambda x: x - 2.001,
    ],
)
def test_a_near_miss_is_not_a_root(f):
    with pytest.warns(RuntimeWarning, match="No root"):
        found = nt.solve_system(f, [(-1, 2)], vectorized=True, rng=0)
    assert not found.success and found.roots.shape == (0, 1) and found.nfev <= 10_000


def test_a_curve_of_roots_says_that_there_are_more():
    found = nt.solve_system(lambda x: x @ x - 1, BOX, max_evals=2000, rng=0)
    assert "may be more" in found.message and np.allclose(np.hypot(*found.roots.T), 1)


def test_underflow_is_no_root():
    found = nt.solve_system(
        lambda x: x * np.exp(-x * x), [(-50, 50)], vectorized=True, rng=0
    )
    np.testing.assert_allclose(found.roots, [[0]], atol=1e-9)


def test_a_corner_in_the_likelihood_keeps_a_sound_error():
    data = nt.rep_points(stats.laplace(), 401).points[:, 0]
    fit = nt.fit_mle(
        stats.laplace.logpdf, data, [(-5, 5), (0.1, 10)], max_evals=2000, rng=0
    )
    np.testing.assert_allclose(fit.stderr, 401**-0.5, rtol=0.1)


def test_an_accidental_broadcast_is_refused():
    with pytest.raises(ValueError, match="returned shape"):
        nt.fit_mle(lambda x, m: -((x[:, None] - m - 0 * x) ** 2), T, [(0, 9)])
