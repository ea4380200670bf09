"""Wang and Fang (1990)."""

import numpy as np
import pytest
from scipy import stats

import ntm_lit as nt


def density(x):
    return stats.norm.pdf(x).prod(axis=1)


@pytest.mark.parametrize(
    ("n", "printed"),
    [(1069, 0.148299406), (2129, 0.148295351), (5003, 0.148291410), (8191, 0.148291358)],
)
def test_table_1(n, printed):
    h = nt.generating_vector(n, 5, "table")
    estimate = nt.integrate(density, nt.Box(-1, [1] * 5), n=n, h=h, randomize=False)
    assert estimate.value == pytest.approx(printed, abs=2e-7)


def test_table_1_limit_is_corrected():
    estimate = nt.integrate(density, nt.Box(-1, [1] * 5), atol=5e-9, rng=0)
    assert estimate.value == pytest.approx(0.148291443089, abs=1e-8)


@pytest.mark.parametrize(
    "ranks, powers, limit", [([1, 3, 5], 1, 0.03888889), ([1, 2, 3], [1, 2, 3], 0.00326340)]
)
def test_the_limits_of_table_2(ranks, powers, limit):
    def moment(x):
        return (x[:, 7 - np.array(ranks)] ** powers).prod(axis=1)

    run = nt.expect(moment, nt.OrderedSimplex(7), atol=1e-7, rng=0)
    assert run.value == pytest.approx(limit, abs=2e-7)


def test_the_printed_lower_bound_on_dispersion_fails_for_a_grid():
    assert nt.dispersion(nt.net(100, 2, "grid")) == pytest.approx(2**0.5 * 100**-0.5 / 2)


def pearson(x):
    y = np.log(x[:2] / x[2])
    return (1 + y @ np.linalg.solve([[1, -0.7], [-0.7, 1]], y) / 5.5) ** -9 / x.prod()


@pytest.mark.parametrize(
    "n, h, lower, value",
    [
        (233, 144, 0, 26.55203),
        (4181, 2584, 0, 26.89095),
        (233, 144, 0.3, 26.99543),
        (233, 144, 0.33, 26.99995),
    ],
)
def test_tables_3_and_4(n, h, lower, value):
    run = nt.snto(
        pearson,
        nt.Simplex(3, lower=lower),
        maximize=True,
        method="net",
        points=nt.glp(n, [1, h]),
    )
    assert run.fun == pytest.approx(value, abs=1e-5) and run.nfev == n


@pytest.mark.parametrize("n", [418, 597, 828, 1010, 1220])
def test_table_2_has_errors_of_the_printed_size(n):
    def moment(x):  # the first, third and fifth of seven, against their joint density
        return (
            5040
            / 2
            * x.prod(axis=1)
            * (x[:, 1] - x[:, 2])
            * (x[:, 0] - x[:, 1])
            * (1 - x[:, 0]) ** 2
        )

    run = nt.integrate(
        moment,
        nt.OrderedSimplex(3),
        n=n,
        h=nt.generating_vector(n, 3, "table"),
        randomize=False,
    )
    assert run.value == pytest.approx(7 / 180, abs=1.3e-4)  # the largest printed error
