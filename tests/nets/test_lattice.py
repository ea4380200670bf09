import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ntm_lit as nt


def exact_row(n, h, k):
    return [float(Fraction(2 * k * entry - 1, 2 * n) % 1) for entry in h]


@given(
    st.integers(2, 2**40) | st.integers(2**40 - 9, 2**40),
    st.integers(0, 2**32),
    st.integers(1, 9),
)
def test_rows_are_correctly_rounded(n, seed, s):
    draw = random.Random(seed).randrange
    h, start = [draw(1, n) for _ in range(s)], draw(n)
    stop = min(n, start + 700)
    expected = [exact_row(n, h, k + 1) for k in range(start, stop)]
    assert nt.glp(n, h, start=start, stop=stop).tolist() == expected


def test_the_last_row_of_the_largest_lattice():
    n, h = 2**40, [1, 2**40 - 1]
    assert nt.glp(n, h, start=n - 1).tolist() == [exact_row(n, h, n)]


def test_more_columns_than_a_tile_holds():
    h = list(range(1, 701))
    assert nt.glp(701, h)[[0, 350, 700]].tolist() == [
        exact_row(701, h, k) for k in (1, 351, 701)
    ]


def test_h_is_taken_modulo_n_without_overflow():
    powers = [76**j for j in range(20)]
    assert np.array_equal(nt.glp(1021, powers), nt.glp(1021, [p % 1021 for p in powers]))


def test_one_point():
    assert nt.glp(1, [1, 1]).tolist() == [[0.5, 0.5]]


@given(st.integers(0, 10**6))
def test_a_shift_moves_every_point_alike(seed):
    moved = (
        nt.net(101, 3, h=[1, 40, 85], randomize=True, rng=seed) - nt.glp(101, [1, 40, 85])
    ) % 1
    assert np.ptp(moved, axis=0).max() < 1e-15


@pytest.mark.parametrize(
    ("h", "message"),
    [
        ([], "non-empty"),
        ([[1, 2]], "flat"),
        (3, "flat"),
        ([1, 2.5], r"h\[1\] must be a whole number"),
        ([1, np.nan], r"h\[1\] must be a whole number"),
        ([1, 0], r"h\[1\] must be at least 1"),
        ([1, 14], "multiple of n"),
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
    ],
)
def test_bad_vectors(h, message):
    with pytest.raises(ValueError, match=message):
        nt.glp(7, h)


def test_limits():
    with pytest.raises(ValueError, match="n must be at most"):
        nt.glp(2**40 + 1, [1, 3])
    with pytest.raises(ValueError, match="GiB of memory"):
        nt.glp(2**40, [1, 3])
    with pytest.raises(ValueError, match="stop must be at most 7"):
        nt.glp(7, [1, 3], stop=8)
