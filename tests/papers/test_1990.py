"""Wang and Fang (1990)."""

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
