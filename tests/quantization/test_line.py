"""One dimension: against every way to cut a column, and closed forms for the cells."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import ntm_lit as nt


def by_enumeration(x, k):
    x = np.sort(x)
    return min(
        sum(len(run) * np.var(run - run[0]) for run in np.split(x, cuts))
        for cuts in combinations(range(1, len(x)), k - 1)
    ) / len(x)


@given(
    st.lists(
        st.sampled_from([*range(12), 0.5, -1e9, 1e9, 1e9 + 1, 1e9 + 3]),
        min_size=1,
        max_size=10,
    ),
    st.integers(1, 10),
)
def test_a_column_by_enumeration(values, k):
    x, k = np.array(values, dtype=float), min(k, len(set(values)))
    found = nt.mse_points(x, k)
    assert len(found) == k and found.mse == pytest.approx(by_enumeration(x, k), rel=1e-9)
    assert found.weights == pytest.approx(np.bincount(found.assign(x)) / len(x))


def test_equal_spacing_ties_at_every_price():
    for k in range(1, 61):
        sizes = np.array([len(run) for run in np.array_split(range(60), k)])
        found = nt.mse_points(np.arange(60), k)
        assert len(found) == k and found.mse == pytest.approx(
            np.sum(sizes**3 - sizes) / 720
        )


def test_a_long_column_nears_its_distribution():
    x = stats.norm.ppf((np.arange(100_000) + 0.5) / 100_000)
    assert nt.mse_points(x, 8).mse == pytest.approx(0.0345477608, rel=1e-3)


# For each law, the integral of x f(x) from x upward.
UPPER = {
    "normal": (stats.norm(), stats.norm.pdf),
    "t": (stats.t(2.5), lambda x: (2.5 + x**2) / 1.5 * stats.t.pdf(x, 2.5)),
    "pareto": (stats.pareto(3), lambda x: 1.5 / x**2),
    "lognormal": (
        stats.lognorm(1.5),
        lambda x: np.exp(1.125) * special.ndtr(1.5 - np.log(x) / 1.5),
    ),
    "gamma": (stats.gamma(0.3), lambda x: 0.3 * stats.gamma.sf(x, 1.3)),
    "arcsine": (stats.beta(0.5, 0.5), lambda x: stats.beta.sf(x, 1.5, 0.5) / 2),
    "laplace": (stats.laplace(), lambda x: (1 + abs(x)) * np.exp(-abs(x)) / 2),
}


@pytest.mark.parametrize("k", [2, 7, 1000])
@pytest.mark.parametrize("name", UPPER)
def test_self_consistency(name, k):
    law, upper = UPPER[name]
    found = nt.mse_points(law, k)
    points = found.points[:, 0]
    ends = (points[1:] + points[:-1]) / 2
    masses = np.where(
        points < law.median(),
        np.diff([0, *law.cdf(ends), 1]),
        -np.diff([1, *law.sf(ends), 0]),
    )
    means = -np.diff([law.mean(), *upper(ends), 0]) / masses
    assert found.converged and means == pytest.approx(points, rel=1e-10, abs=1e-10)
    assert found.weights == pytest.approx(masses, rel=1e-9, abs=0)
    assert found.mse + found.cov()[0, 0] == pytest.approx(law.var(), rel=1e-10)


@pytest.mark.parametrize(
    "law, k, mse",
    [
        (stats.norm(), 32, 0.0025046684),
        (stats.Normal(mu=5, sigma=2), 3, 4 * 0.1901740392),
        (nt.Normal([1], 4), 4, 4 * 0.1174818478),
        (nt.Norta([stats.norm()], 1), 5, 0.0799411271),
        (nt.SkewNormal([0], 1, [0]), 1, 1),
        (nt.Box([2], [8]), 10, 0.03),
        (nt.Sphere(1), 2, 0),
        (stats.randint(0, 12), 4, 2 / 3),
        (nt.Norta([[0, 1, 5, 5]], 1), 2, 0.125),
        (stats.rv_histogram(([1, 0, 1], [0, 1, 9, 10]), density=False), 4, 1 / 48),
    ],
)
def test_known_errors(law, k, mse):
    assert nt.mse_points(law, k, rng=0).mse == pytest.approx(mse, abs=3e-10)


def test_several_modes_get_the_global_optimum():
    law = stats.Mixture(
        [stats.Normal(mu=mu, sigma=0.3) for mu in (0.0, 3.0, 4.5, 11.0)],
        weights=[0.5, 0.2, 0.28, 0.02],
    )
    grid = np.linspace(-3, 14, 20_000)
    for k in range(2, 9):
        assert nt.mse_points(law, k).mse == pytest.approx(
            nt.mse_points(nt.RepPoints(grid, law.pdf(grid)), k).mse, rel=1e-5
        )
