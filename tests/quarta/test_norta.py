"""Achieved correlations, against quadrature and sums of bivariate normal probabilities."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

import ntm_lit as nt


def exact(law, z):
    return np.where(z < 0, law.ppf(special.ndtr(z)), law.isf(special.ndtr(-z)))


def by_quadrature(first, second, rho):
    z = np.linspace(-9, 9, 241)
    w = stats.norm.pdf(z) * (z[1] - z[0])
    other = np.clip(rho * z[:, None] + np.sqrt(1 - rho**2) * z, -9, 9)
    x, y = exact(first, z) - first.mean(), exact(second, other) - second.mean()
    return (w * x) @ y @ w / first.std() / second.std()


def by_plackett(first, second, rho, ranks=False):
    """The correlation of two laws given as (values, probabilities)."""
    parts = []
    for values, p in (first, second):
        heights = np.cumsum(p) - p / 2 if ranks else values
        parts.append(
            (
                special.ndtri(np.minimum(np.cumsum(p)[:-1], 1 - 1e-16)),
                np.diff(heights) / np.sqrt(p @ (heights - p @ heights) ** 2),
            )
        )
    (a, da), (b, db) = parts

    def slope(t):
        return (
            da
            @ np.exp(
                -(a[:, None] ** 2 + b**2 - 2 * np.sin(t) * np.outer(a, b))
                / 2
                / np.cos(t) ** 2
            )
            @ db
        )

    return integrate.quad(slope, 0, np.arcsin(rho), epsabs=1e-7, limit=200)[0] / 2 / np.pi


SMOOTH = [
    stats.gamma(0.7),
    stats.t(6),
    stats.lognorm(0.8),
    stats.uniform(),
    stats.norm(1e6),
    stats.weibull_min(2),
    stats.lognorm(0.3, 5, 2),
]


@pytest.mark.parametrize(
    "i, j", [(0, 1), (0, 0), (1, 5), (2, 3), (2, 4), (3, 3), (3, 4), (2, 6), (5, 5)]
)
def test_continuous_marginals(i, j):
    for rho in (-0.999, -0.6, 0.2, 0.97):
        target = by_quadrature(SMOOTH[i], SMOOTH[j], rho)
        law = nt.Norta([SMOOTH[i], SMOOTH[j]], target)
        assert by_quadrature(SMOOTH[i], SMOOTH[j], law.normal_corr[0, 1]) == pytest.approx(
            target, abs=1e-6
        )
        assert (
            law.achieved_corr[0, 1] == pytest.approx(target, abs=1e-6) and not law.repaired
        )


@pytest.mark.parametrize("kind", ["pearson", "spearman"])
@pytest.mark.parametrize("rho", [-0.9999, -0.7, 0.3, 0.99, 0.99999])
def test_discrete_and_empirical_marginals(kind, rho):
    data, counts = np.array([0.5, 0.5, 2, 7, 7, 7, 30]), np.arange(30.0)
    laws = [
        (stats.bernoulli(0.02), (np.arange(2.0), np.array([0.98, 0.02]))),
        (stats.poisson(3), (counts, stats.poisson.pmf(counts, 3))),
        (data, (np.unique(data), np.array([2, 1, 3, 1]) / 7)),
    ]
    for i, j in [(0, 0), (0, 1), (1, 2), (2, 2)]:
        target = by_plackett(laws[i][1], laws[j][1], rho, kind == "spearman")
        found = nt.Norta([laws[i][0], laws[j][0]], target, kind=kind).normal_corr[0, 1]
        assert by_plackett(
            laws[i][1], laws[j][1], found, kind == "spearman"
        ) == pytest.approx(target, abs=1e-4)


def test_a_coin_and_a_normal():
    rho = nt.Norta([stats.bernoulli(0.3), stats.norm()], 0.7).normal_corr[0, 1]
    assert rho * stats.norm.pdf(stats.norm.ppf(0.3)) / 0.21**0.5 == pytest.approx(
        0.7, abs=1e-6
    )


@pytest.mark.parametrize(
    "law",
    [
        stats.gamma(2),
        stats.beta(2, 5),
        stats.t(3),
        stats.lognorm(1),
        stats.expon(),
        stats.poisson(7),
        stats.binom(9, 0.3),
    ],
)
def test_the_marginals_are_exact(law):
    c = np.concatenate([np.geomspace(1e-15, 0.4, 500), 1 - np.geomspace(1e-13, 0.4, 500)])
    x = nt.Norta([law], 1, method="cholesky").transform(c[:, None])[:, 0]
    assert x == pytest.approx(
        np.where(c < 0.5, law.ppf(c), law.isf(1 - c)), rel=1e-9, abs=0
    )


@pytest.mark.parametrize("method", ["principal", "cholesky"])
def test_singular_targets(method):
    law = nt.Norta(
        [stats.expon(), stats.expon(scale=3), stats.norm()],
        [[1, 1, 0.5], [1, 1, 0.5], [0.5, 0.5, 1]],
        method=method,
    )
    x = nt.rep_points(law, 10_007).points
    assert not law.repaired and x[:, 1] == pytest.approx(3 * x[:, 0], rel=1e-6)
    assert np.corrcoef(x.T)[0, 2] == pytest.approx(0.5, abs=3e-3)


def test_spearman_without_a_variance_and_pickling():
    law = pickle.loads(
        pickle.dumps(nt.Norta([stats.cauchy(), stats.pareto(1)], -0.6, kind="spearman"))
    )
    assert stats.spearmanr(nt.rep_points(law, 10_946).points).statistic == pytest.approx(
        -0.6, abs=1e-3
    )


def test_normal_marginals_give_the_normal():
    law, x = (
        nt.Norta([stats.norm(1, 2), stats.norm()], 0.6),
        np.array([[0.3, -1], [4, 2.0]]),
    )
    assert law.cov() == pytest.approx(np.array([[4, 1.2], [1.2, 1]]))
    assert law.pdf(x) == pytest.approx(
        stats.multivariate_normal(law.mean(), law.cov()).pdf(x)
    )
    assert law.transform(law.inverse(x)) == pytest.approx(x)


@given(st.integers(0, 10**6), st.integers(2, 12))
def test_the_nearest_correlation_is_a_projection(seed, d):
    rng = np.random.default_rng(seed)
    g = np.triu(rng.uniform(-1, 1, (d, d)), 1)
    g = g + g.T + np.eye(d)
    nearest = nt.nearest_correlation(g)
    assert np.all(np.diag(nearest) == 1) and np.linalg.eigvalsh(nearest)[0] > -1e-12
    # The optimality conditions: a semidefinite multiplier that annihilates the result.
    multiplier = nearest - g - np.diag(np.diag((nearest - g) @ nearest))
    assert (
        np.linalg.eigvalsh(multiplier)[0] > -1e-8 and abs(multiplier @ nearest).max() < 1e-8
    )


def test_the_pi_discrepancy_by_brute_force():
    x = nt.net(7, 2, "random", rng=0)
    ends = [np.sort([0, 1, *(column - 1e-12), *(column + 1e-12)]) for column in x.T]
    sides = [
        [((a < column) & (column < b), b - a) for a in e for b in e if a < b]
        for e, column in zip(ends, x.T, strict=True)
    ]
    worst = max(abs(np.mean(u & v) - p * q) for u, p in sides[0] for v, q in sides[1])
    assert nt.pi_discrepancy(x, nt.Independent([stats.uniform()] * 2)) == pytest.approx(
        worst
    )


TWO = [stats.expon()] * 2


@pytest.mark.parametrize(
    "marginals, corr, message",
    [
        (TWO, -0.7, r"marginals 0 and 1.*between -0\.644934 and 1\.000000"),
        (
            [stats.bernoulli(0.1), stats.bernoulli(0.5)],
            0.5,
            r"between -0\.333333 and 0\.333333",
        ),
        ([stats.t(2), stats.norm()], 0.3, r"marginals\[0\].*spearman"),
        (TWO, [[1, 0.2], [0.3, 1]], "symmetric"),
        (TWO, np.eye(3), "2 by 2"),
        (TWO, [[2, 0], [0, 1]], "diagonal"),
        (TWO, np.nan, "corr"),
        (TWO, 1.5, "cannot be attained"),
        ([[1, 1, 1], stats.norm()], 0.1, "constant"),
        ([[1, np.nan], stats.norm()], 0.1, r"marginals\[0\]"),
    ],
)
def test_bad_input(marginals, corr, message):
    with pytest.raises(ValueError, match=message):
        nt.Norta(marginals, corr)


@pytest.mark.filterwarnings("ignore:Error in function boost")
def test_a_tail_where_scipys_quantiles_fail():
    law, c = stats.beta(0.5, 3), np.geomspace(1e-15, 0.4, 60)[:, None]
    for mapping in (nt.Norta([law], 1, method="cholesky"), nt.Independent([law])):
        assert law.cdf(mapping.transform(c)) == pytest.approx(c, rel=1e-9, abs=0)
