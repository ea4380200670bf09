from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ntm_lit._core.hashing import in_cell, mix, shuffle, uniform, word_to_unit


def test_mix_is_splitmix64():
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [mix(1234567, k) for k in range(3)] == [word >> 1 for word in published]


@given(st.integers(0, 2**63 - 1), st.integers(1, 300))
def test_shuffle_is_a_permutation(key, n):
    assert sorted(shuffle(key, k, n) for k in range(n)) == list(range(n))


def test_short_shuffles_are_equally_likely():
    seen = Counter(tuple(shuffle(mix(0, i), k, 4) for k in range(4)) for i in range(12_000))
    assert len(seen) == 24
    assert stats.chisquare(list(seen.values())).pvalue > 1e-3


def test_uniform_is_uniform():
    assert stats.kstest([uniform(5, k) for k in range(20_000)], "uniform").pvalue > 1e-3


def test_the_extremes_stay_off_the_faces():
    assert word_to_unit(np.uint64(0)) > 0
    assert word_to_unit(np.uint64(2**64 - 1)) < 1
    assert in_cell(2**30 - 1, 2**30, 1 - 2.0**-53) < 1
