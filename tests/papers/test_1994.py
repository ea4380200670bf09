"""Fang, Wang and Bentler (1994)."""

import numpy as np
import pytest
from scipy import optimize, stats

import ntm_lit as nt

PRINTED_P, TRUE_P = 0.039772181953, 0.03977220487716


def estimate(n, **options):
    def density(x):
        return stats.norm.pdf(x).prod(axis=1)

    return nt.integrate(
        density, nt.Box(0, [1, 1, 1]), n=n, randomize=False, **options
    ).value


@pytest.mark.parametrize(
    ("n", "printed", "true"),
    [
        (35, -1.16e-4, -1.16e-4),
        (101, 5.38e-5, 5.38e-5),
        (597, -3.98e-6, -3.96e-6),
        (1626, 6.69e-6, 6.71e-6),
        (5037, 2.63e-7, 2.86e-7),
        (39029, 2.44e-9, 2.54e-8),
    ],
)
def test_table_1_lattices(n, printed, true):
    value = estimate(n, h=nt.generating_vector(n, 3, "table"))
    assert [f"{p - value:.2e}" for p in (PRINTED_P, TRUE_P)] == [
        f"{printed:.2e}",
        f"{true:.2e}",
    ]


@pytest.mark.parametrize(
    ("m", "printed"),
    [
        (4, -2.22e-4),
        (5, -1.41e-4),
        (9, -4.36e-5),
        (12, -2.45e-5),
        (18, -1.09e-5),
        (34, -3.07e-6),
    ],
)
def test_table_1_grids(m, printed):
    assert PRINTED_P - estimate(m**3, kind="grid") == pytest.approx(printed, rel=0.005)


@pytest.mark.parametrize("n", [1, 2, 17, 1000])
def test_lemma_1(n):
    assert nt.star_discrepancy(nt.net(n, 1)) == pytest.approx(1 / (2 * n))


@pytest.mark.parametrize("kind", ["glp", "halton", "random", "grid"])
def test_theorem_2(kind):
    """x1 x2 x3 has variation 7: one for each non-empty set of variables."""
    x = nt.net(216, 3, kind, rng=0)
    assert abs(np.prod(x, axis=1).mean() - 1 / 8) <= 7 * nt.star_discrepancy(x)


@pytest.mark.parametrize(
    "n, plain, symmetrized",
    [
        (135, 9.99e-3, 8.59e-4),
        (597, 5.02e-3, 1.18e-4),
        (1010, 5.93e-4, 2.05e-5),
        (2440, 2.98e-4, 6.86e-6),
        (5037, -1.76e-4, 1.45e-6),
        (39029, 4.99e-5, -7.66e-7),
    ],
)
def test_table_2(n, plain, symmetrized):
    """The corrected errors, against the probability 1/4."""
    density, box = (
        stats.multivariate_normal(cov=(np.eye(3) + 1) / 2).pdf,
        nt.Box(0, [5, 5, 5]),
    )
    options = {"h": nt.generating_vector(n, 3, "table"), "randomize": False}
    runs = (
        nt.integrate(density, box, n=n, **options),
        nt.integrate(density, box, n=8 * n, symmetrize=True, **options),
    )
    assert [run.value - 0.25 for run in runs] == pytest.approx(
        [plain, symmetrized], rel=5e-3
    )


def test_the_roller():
    exact, seen = (nt.simulate_roller(0.1, 20, 1500, points=k, rng=0) for k in (None, 610))
    assert (exact.mean(), exact.std()) == pytest.approx((85.4, 8.6), abs=0.7)
    assert (seen.mean(), seen.std()) == pytest.approx((99.7, 9.8), abs=1.3)
    for c in (nt.glp(139, [1, 53]), nt.glp(145, [1, 61]) * [0.5, 1]):
        assert nt.roller_life(nt.Sphere(3).transform(c), 0.1, 20) == np.inf


def test_table_3_contraction_finds_what_bfgs_misses():
    def ripples(x):
        return np.sum(x**2 - np.cos(18 * x), axis=-1)

    box, searched, descended = [(-1, 1)] * 2, [], []
    for seed in range(20):
        nets = tuple(nt.net(n, 2, randomize=True, rng=seed) for n in (987, 144))
        searched.append(
            nt.snto(ripples, box, method="contraction", points=nets, vectorized=True).fun
        )
        descended.append(
            optimize.minimize(
                ripples, np.random.default_rng(seed).uniform(-1, 1, 2), bounds=box
            ).fun
        )
    found = np.add([searched, descended], 2) < 1e-4
    counts = np.column_stack([found.sum(axis=1), (~found).sum(axis=1)])
    assert stats.fisher_exact(counts, alternative="greater").pvalue < 0.001
