"""Digital nets, Latin hypercubes, orthogonal arrays and the grid."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import ntm_lit as nt


def one_in_each_cell(x, parts):
    return len(np.unique(np.floor(x * parts), axis=0)) == len(x) == np.prod(parts)


@pytest.mark.parametrize("randomize", [False, True])
@pytest.mark.parametrize(
    ("base", "m", "s"), [(2, 8, 2), (3, 5, 3), (5, 3, 5), (7, 3, 4), (19, 2, 3)]
)
def test_every_aligned_run_of_faure_points_is_a_net(base, m, s, randomize):
    n = base**m
    x = nt.net(2 * n, s, "faure", base=base, randomize=randomize, rng=0)
    for exponents in product(range(m + 1), repeat=s):
        if sum(exponents) == m:
            assert one_in_each_cell(x[:n], base ** np.array(exponents))
            assert one_in_each_cell(x[n:], base ** np.array(exponents))


@pytest.mark.parametrize(
    ("kind", "n"), [("faure", 64), ("sobol", 64), ("lhs", 50), ("halton", 64)]
)
def test_scrambling_on_a_line_has_the_variance_of_stratification(kind, n):
    """A common shift of the cells would give n times this variance."""
    means = [nt.net(n, 1, kind, randomize=True, rng=seed).mean() for seed in range(4000)]
    expected = 1 / (12 * n**2) if kind == "halton" else 1 / (12 * n**3)
    # The linear scramble of Sobol points has heavy tails, so its variance is known roughly.
    assert np.var(means) == pytest.approx(expected, rel=0.5 if kind == "sobol" else 0.1)


@pytest.mark.parametrize(("m", "s"), [(0, 3), (1, 1), (10, 40), (17, 3)])
def test_sobol_is_scipys_moved_by_half_a_cell(m, s):
    expected = qmc.Sobol(s, scramble=False).random_base2(m) + 0.5 / 2**m
    np.testing.assert_allclose(nt.net(2**m, s, "sobol"), expected, rtol=0, atol=3e-16)


@given(st.integers(0, 10**6))
def test_scrambled_sobol_points_are_a_net(seed):
    x = nt.net(128, 2, "sobol", randomize=True, rng=seed)
    assert all(one_in_each_cell(x, [2**e, 2 ** (7 - e)]) for e in range(8))


@given(st.integers(1, 400), st.integers(0, 10**6), st.booleans())
def test_latin_hypercube(n, seed, randomize):
    x = nt.net(n, 3, "lhs", randomize=randomize, rng=seed)
    assert all(one_in_each_cell(x[:, [j]], [n]) for j in range(3))
    assert np.allclose(x * n % 1, 0.5) != randomize


@pytest.mark.parametrize("kind", ["oa", "oa-lhs"])
@pytest.mark.parametrize("randomize", [False, True])
@pytest.mark.parametrize(
    ("q", "strength"),
    [(q, 2) for q in (2, 3, 4, 8, 9, 16, 17, 25, 27)] + [(q, 3) for q in (2, 3, 4, 7, 9)],
)
def test_arrays_have_their_strength(q, strength, randomize, kind):
    n = q**strength
    x = nt.net(n, q + 1, kind, strength=strength, randomize=randomize, rng=q)
    for columns in combinations(range(q + 1), strength):
        assert one_in_each_cell(x[:, columns], [q] * strength)
    if kind == "oa-lhs":
        assert all(one_in_each_cell(x[:, [j]], [n]) for j in range(q + 1))


def test_grid():
    assert nt.net(4, 2, "grid").tolist() == [
        [0.25, 0.25],
        [0.25, 0.75],
        [0.75, 0.25],
        [0.75, 0.75],
    ]
    assert one_in_each_cell(nt.net(1000, 3, "grid", randomize=True, rng=0), [10, 10, 10])
