"""gp, Haber, Halton and Hammersley points."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import ntm_lit as nt

PRIMES = [2, 3, 5, 7, 11, 13]


@pytest.mark.parametrize("k", [1, 2, 12345, 10**9, 2**31])
def test_good_points_keep_every_digit(k):
    def row(kind, **options):
        return nt.net(k, 6, kind, start=k - 1, **options)[0]

    def check(found, multiple, theta):
        expected = [float(mpmath.frac(multiple * t)) for t in theta]
        np.testing.assert_allclose(found, expected, rtol=0, atol=5e-16)

    with mpmath.workdps(60):
        check(row("gp"), k, map(mpmath.sqrt, PRIMES))
        check(row("haber"), k * (k + 1) // 2, map(mpmath.sqrt, PRIMES))
        check(row("gp", prime=3), k, [mpmath.root(3, 7) ** j for j in range(1, 7)])


@pytest.mark.parametrize(("n", "s"), [(1, 3), (8, 2), (9, 2), (20_000, 12), (700, 700)])
def test_halton_is_scipys_moved_by_half_a_cell(n, s):
    reference = qmc.Halton(s, scramble=False)
    cells = [next(b**m for m in range(64) if b**m >= n) for b in reference.base]
    expected = reference.random(n) + 0.5 / np.array(cells)
    np.testing.assert_allclose(nt.net(n, s, "halton"), expected, rtol=0, atol=1e-15)


def test_halton_far_along():
    k = 2**31 - 2
    for base, value in zip(PRIMES, nt.net(2**31, 6, "halton", start=k)[0], strict=True):
        digits = np.base_repr(k, base)
        assert value == pytest.approx(
            (int(digits[::-1], base) + 0.5) / base ** len(digits), abs=1e-15
        )


@given(st.integers(0, 10**6), st.integers(0, 10_000))
def test_scrambling_keeps_haltons_cells(seed, start):
    x = nt.net(start + 360, 3, "halton", randomize=True, rng=seed, start=start)
    assert len(np.unique(np.floor(x * [8, 9, 5]), axis=0)) == 360


def test_scrambling_removes_the_correlation_of_large_bases():
    plain, scrambled = (
        nt.net(200, 60, "halton", randomize=r, rng=0) for r in (False, True)
    )
    assert abs(np.triu(np.corrcoef(plain.T), 1)).max() > 0.99
    assert abs(np.triu(np.corrcoef(scrambled.T), 1)).max() < 5 / np.sqrt(200)


def test_hammersley():
    x = nt.net(50, 4, "hammersley")
    assert np.array_equal(x[:, 0], (np.arange(50) + 0.5) / 50)
    assert np.array_equal(x[:, 1:], nt.net(50, 3, "halton"))
