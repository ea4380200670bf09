"""The exact covered area, against closed forms and slices."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ntm_lit as nt


def sliced(centers, radii, count=40_000):
    """The covered length of many vertical lines, summed."""
    x = (np.arange(count)[:, None] + 0.5) * 2 / count - 1
    half, edge = (
        np.sqrt(np.maximum(radii**2 - (x - centers[:, 0]) ** 2, 0)),
        np.sqrt(1 - x**2),
    )
    low, high = (
        np.clip(centers[:, 1] - half, -edge, edge),
        np.clip(centers[:, 1] + half, -edge, edge),
    )
    low, high = np.sort(low), np.sort(high)
    return (
        (
            high[:, -1] - low[:, 0] - np.maximum(low[:, 1:] - high[:, :-1], 0).sum(axis=1)
        ).sum()
        * 2
        / count
    )


# On a coarse grid, tangent, nested and identical circles are common.
@given(
    st.lists(
        st.tuples(st.integers(-6, 6), st.integers(-6, 6), st.integers(0, 8)),
        min_size=1,
        max_size=7,
    ),
    st.sampled_from([4, 5]),
)
def test_against_slices(circles, unit):
    rows = np.array(circles) / unit
    assert nt.circle_overlap(rows[:, :2], rows[:, 2]) == pytest.approx(
        sliced(rows[:, :2], rows[:, 2]), abs=3e-6
    )


@pytest.mark.parametrize(
    "centers, radii, area",
    [
        ([[0, 0]], 1, np.pi),
        ([[0, 0]] * 3, [1, 1, 0.5], np.pi),
        ([[0.5, 0], [-0.5, 0]], 0.5, np.pi / 2),
        ([[0.2, 0.1]] * 4, 0.3, 0.09 * np.pi),
        ([[2, 0]], 1, 0),
        ([[1e6, 0]], 1e6, np.pi / 2 - 1e-6 / 3),
        (np.empty((0, 2)), [], 0),
    ],
)
def test_closed_forms(centers, radii, area):
    assert nt.circle_overlap(centers, radii) == pytest.approx(area, abs=1e-8)


def test_many_sets_at_once_and_on_a_net():
    centers = np.random.default_rng(0).normal(0, 0.6, (2, 3, 4, 2))
    areas = nt.circle_overlap(centers, 0.5)
    assert areas.shape == (2, 3) and areas[1, 2] == nt.circle_overlap(centers[1, 2], 0.5)
    assert nt.circle_overlap(centers, 0.5, points=17711) == pytest.approx(areas, abs=0.01)


def test_circles_that_do_not_scatter():
    assert nt.simulate_overlap([0.5, 0.7], 0, 8, rng=0) == pytest.approx(0.49 * np.pi)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: nt.circle_overlap([[0, 0]], -1), r"radii\[0\] = -1"),
        (lambda: nt.circle_overlap([[0, 0, 0]], 1), "centers must have shape"),
        (lambda: nt.circle_overlap([[0, np.nan]], 1), "centers"),
        (lambda: nt.circle_overlap([[0, 0]], [1, 2]), "radii"),
        (lambda: nt.simulate_overlap([1], -1, 5), "sigmas"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
