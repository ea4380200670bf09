from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

import ntm_lit as nt
from ntm_lit.designs.exchange import _change, _state, _swap

CRITERIA = {"centered": "CD", "wraparound": "WD", "mixture": "MD"}


@pytest.mark.parametrize("criterion", CRITERIA)
def test_updates_agree_with_scipy_after_many_swaps(criterion):
    rng = np.random.default_rng(0)
    x = rng.random((11, 3))
    state, total = _state(x, criterion), qmc.discrepancy(x, method=CRITERIA[criterion])
    for _ in range(200):
        j, (a, b) = rng.integers(3), rng.choice(11, 2, replace=False)
        total += 2 / 11**2 * _change(*state, j, a, b)
        _swap(*state, j, a, b)
        x[[a, b], j] = x[[b, a], j]
    assert total == pytest.approx(qmc.discrepancy(x, method=CRITERIA[criterion]), rel=1e-10)


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_small_design_is_the_best_of_all(criterion):
    first, columns = (np.arange(5) + 0.5) / 5, list(permutations((np.arange(5) + 0.5) / 5))
    least = min(
        qmc.discrepancy(np.array([first, a, b]).T, method=CRITERIA[criterion])
        for a, b in product(columns, columns)
    )
    assert nt.uniform_design(
        5, 3, criterion=criterion, rng=0
    ).discrepancy ** 2 == pytest.approx(least)


@pytest.mark.parametrize(
    "n, s, q, record", [(12, 4, 12, 0.011384), (30, 5, 30, 0.005101), (18, 7, 3, 0.113591)]
)
def test_published_records(n, s, q, record):
    assert qmc.discrepancy(nt.uniform_design(n, s, levels=q, rng=0).points) < 1.005 * record


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([1, 2, 3, 4, 6, 12]), min_size=1, max_size=4),
    st.sampled_from(["exchange", "glp", "power"]),
)
def test_columns_are_balanced(levels, method):
    design = nt.uniform_design(
        12, len(levels), levels=levels, method=method, effort=0.01, rng=0
    )
    for column, q in zip(design.levels.T, levels, strict=True):
        assert np.bincount(column)[1:].tolist() == [12 // q] * q
    np.testing.assert_allclose(design.points, (design.levels - 0.5) / levels)


def test_the_smallest_designs():
    assert nt.uniform_design(1, 3).points.tolist() == [[0.5] * 3]
    assert nt.uniform_design(2, 1).levels.tolist() == [[1], [2]]


@pytest.mark.parametrize("n, levels", [(12, 6), (18, None), (7, None)])
def test_added_runs_keep_the_old_ones_and_balance_the_whole(n, levels):
    old = nt.uniform_design(6, 3, rng=0)
    new = nt.uniform_design(n, 3, levels=levels, existing=old, effort=0.05, rng=1)
    np.testing.assert_array_equal(new.points[:6], old.points)
    assert all(np.ptp(np.bincount(column)[1:]) == 0 for column in new.levels.T)


def test_workers_change_no_bit():
    one, two = (
        nt.uniform_design(15, 4, effort=0.05, rng=3, workers=w).levels for w in (1, 2)
    )
    np.testing.assert_array_equal(one, two)


def test_scale_makes_a_data_frame():
    design = nt.uniform_design(12, 5, levels=[12, 12, 6, 2, 2], effort=0.01, rng=0)
    frame = pd.DataFrame(
        design.scale(
            {
                "a": (0, 12),
                "b": [0, 12],
                "c": ["x", None, 3],
                "d": [10, 20],
                "e": [True, False],
            }
        )
    )
    assert sorted(frame.a) == sorted(frame.b) == pytest.approx(np.arange(12) + 0.5)
    assert (
        frame.c.tolist().count(3) == 4 and set(frame.d) == {10, 20} and frame.e.sum() == 6
    )
    with pytest.raises(ValueError, match="5 settings"):
        design.scale(dict.fromkeys("abcde", [1, 2, 3, 4, 5]))
    with pytest.raises(ValueError, match="5 columns"):
        design.scale({"a": (0, 1)})


@pytest.mark.parametrize("method", ["distance", "mapped"])
def test_mixtures_respect_tight_bounds(method):
    lower, upper = (
        np.array([0.5, 0.2, 0.1, 0.001, 0.05]),
        np.array([0.6, 0.3, 0.2, 0.002, 0.05]),
    )
    design = nt.mixture_design(14, lower, upper, method=method, rng=0)
    assert nt.Simplex(5, lower=lower, upper=upper).contains(design).all()
    assert len(np.unique(design.points, axis=0)) == 14
    assert pd.DataFrame(design.scale(dict.fromkeys("abcde", (0, 500)))).sum(
        axis=1
    ).tolist() == pytest.approx([500] * 14)


def test_the_classical_mixture_designs():
    expected = sorted(p for p in product(range(4), repeat=4) if sum(p) == 3)
    np.testing.assert_allclose(3 * nt.simplex_lattice(4, 3).points, expected)
    assert np.bincount((nt.simplex_centroid(4).points > 0).sum(axis=1)).tolist() == [
        0,
        4,
        6,
        4,
        1,
    ]
    np.testing.assert_allclose(
        nt.axial_design(2, 1, lower=[0.2, 0.1]).points, [[0.9, 0.1], [0.2, 0.8]]
    )
    # The ends of a segment of length sqrt 2 are at a root-mean-square distance of 1 / sqrt 6.
    assert nt.simplex_lattice(2, 1).discrepancy == pytest.approx(6**-0.5)


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: nt.uniform_design(10, 2, levels=4), "do not divide"),
        (lambda: nt.uniform_design(10, 2, levels=[2, 5, 10]), "one for each"),
        (lambda: nt.uniform_design(10**6, 2), "at most 2,000"),
        (lambda: nt.uniform_design(8, 7, method="glp"), "no lattice"),
        (lambda: nt.uniform_design(4, 2, existing=nt.net(5, 2)), "at least 6"),
        (lambda: nt.mixture_design(5, [0.6, 0.6], 1), "empty"),
        (
            lambda: nt.axial_design(2).scale({"a": (0.1, 1), "b": (0, 1)}),
            "proportions already",
        ),
        (lambda: nt.simplex_lattice(30, 30), "number of runs"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
