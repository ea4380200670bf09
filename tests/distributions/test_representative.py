from itertools import product

import numpy as np
import pytest
from scipy import integrate, stats

import ntm_lit as nt


def test_workers_change_no_bit():
    law = nt.StudentT(0, (np.eye(6) + 1) / 2, 5)
    one, many = (nt.rep_points(law, 200_003, workers=w).points for w in (1, 3))
    np.testing.assert_array_equal(one, many)


def test_a_users_own_law():
    class Squares:
        dim = cube_dim = 1

        def transform(self, c):
            return np.asarray(c) ** 2

    assert nt.rep_points(Squares(), 1000).mean() == pytest.approx(1 / 3, abs=1e-6)
    assert nt.expect(lambda x: x[:, 0], Squares(), rng=0).value == pytest.approx(1 / 3)


def test_resampling_follows_the_weights():
    points = nt.RepPoints([[0, 0], [1, 5]], [3, 1])
    draws = points.resample((400, 100), rng=0)
    assert draws.shape == (400, 100, 2) and points.resample().shape == (2, 2)
    assert draws[..., 0].mean() == pytest.approx(0.25, abs=0.01)
    assert "0.75" in repr(points) and "<table" in points._repr_html_()


def brute_force(x, weights, cdf):
    axes = [np.concatenate([column, column - 1e-9, [50]]) for column in x.T]
    corners = np.array(list(product(*axes)))
    return abs((x <= corners[:, None]).all(axis=2) @ weights - cdf(corners)).max()


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("second", [stats.expon(), stats.poisson(2)])
def test_f_discrepancy_of_independent_marginals(second, weighted):
    law = nt.Independent([stats.norm(), second])
    x = nt.rep_points(law, 15, "random", rng=0).points
    points = nt.RepPoints(x, np.arange(1, 16) if weighted else 1)
    expected = brute_force(
        x, points.weights, lambda y: stats.norm.cdf(y[:, 0]) * second.cdf(y[:, 1])
    )
    assert nt.f_discrepancy(points, law) == pytest.approx(expected, abs=1e-8)


def test_f_discrepancy_of_a_correlated_normal():
    law = stats.multivariate_normal([0, 1], [[1, 0.7], [0.7, 2]])
    points = nt.rep_points(law, 13)
    expected = brute_force(points.points, points.weights, law.cdf)
    assert nt.f_discrepancy(points, law) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "dist", [nt.Ball(3), nt.Kotz([0, 0], 1, 2, 1, 1), stats.dirichlet([1, 2, 3])]
)
def test_theorem_1(dist):
    points = nt.rep_points(dist, 101, "random", rng=1)
    c = nt.net(101, getattr(dist, "cube_dim", 2), "random", rng=1)
    assert nt.quasi_f_discrepancy(points, dist) == pytest.approx(
        nt.star_discrepancy(c), abs=1e-9
    )


@pytest.mark.parametrize("p", [1, 2, 5.5])
@pytest.mark.parametrize("law", [stats.t(3), stats.expon(), stats.uniform()])
def test_lp_distance_on_the_line(law, p):
    x = np.array([-0.5, 0.3, 0.9, 2])
    edges = np.concatenate([[-np.inf], np.union1d(x, [0, 1]), [np.inf]])
    pieces = (
        integrate.quad(
            lambda t: abs(np.mean(x <= t) - law.cdf(t)) ** p, a, b, epsabs=1e-12
        )[0]
        for a, b in zip(edges, edges[1:], strict=False)
    )
    assert nt.lp_distance(x, law, p) == pytest.approx(sum(pieces) ** (1 / p), rel=2e-6)


def test_lp_distance_on_the_cube_is_the_l2_discrepancy():
    x = nt.net(30, 3)
    assert nt.lp_distance(x, nt.Box(0, [1, 1, 1])) == pytest.approx(
        nt.l2_discrepancy(x, "star"), rel=2e-3
    )


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: nt.lp_distance([0], stats.cauchy(), 1), "too heavy"),
        (lambda: nt.lp_distance([[0, 0]], nt.Normal([0, 0], 1)), "box must be"),
        (lambda: nt.f_discrepancy(nt.net(1000, 4), nt.Ball(4)), "too many points"),
        (lambda: nt.quasi_f_discrepancy([[2, 0]], nt.Ball(2)), "outside"),
        (lambda: nt.quasi_f_discrepancy([0], nt.SkewNormal(0, 1, 1)), "no inverse"),
        (lambda: nt.RepPoints([0, 1], [1, -1]), "non-negative"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
