import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

import ntm_lit as nt
from ntm_lit.uniformity.star_bounds import _bounds

coordinates = st.floats(0, 1) | st.sampled_from([0, 0.25, 0.5, 0.75, 1])
point_sets = arrays(
    float,
    st.tuples(st.integers(1, 14), st.integers(1, 4)),
    elements=coordinates,
    fill=st.nothing(),
)


def every_corner(x):
    """The discrepancy from cumulative counts on the full grid of corners."""
    n, s = x.shape
    axes = [np.unique([*column, 1]) for column in x.T]
    closed = np.zeros([len(axis) for axis in axes])
    np.add.at(closed, tuple(map(np.searchsorted, axes, x.T)), 1 / n)
    volume = np.ones(())
    for j in range(s):
        closed, volume = closed.cumsum(axis=j), np.multiply.outer(volume, axes[j])
    opened = np.pad(closed, (1, 0))[(slice(-1),) * s]
    return max((closed - volume).max(), (volume - opened).max())


@given(point_sets)
def test_exact_on_awkward_sets(x):
    assert nt.star_discrepancy(x) == pytest.approx(every_corner(x), abs=1e-14)


@pytest.mark.parametrize("kind", ["random", "glp", "halton"])
@pytest.mark.parametrize(("n", "s"), [(1009, 2), (149, 3), (41, 4), (19, 5), (13, 6)])
def test_exact_on_nets(kind, n, s):
    x = nt.net(n, s, kind, rng=n)
    assert nt.star_discrepancy(x) == pytest.approx(every_corner(x), abs=1e-13)
    assert nt.star_discrepancy(x, workers=1) == nt.star_discrepancy(x, workers=3)


def test_closed_forms():
    assert nt.star_discrepancy(nt.net(8**3, 3, "grid")) == pytest.approx(1 - (15 / 16) ** 3)
    assert nt.star_discrepancy(np.full((1, 50), 0.99)) == pytest.approx(0.99)
    x = nt.net(1000, 1, "random", rng=0).ravel()
    assert nt.star_discrepancy(x) == pytest.approx(stats.kstest(x, "uniform").statistic)


@given(point_sets, st.sampled_from([100, 10**4, 10**5]))
def test_bounds_are_true_at_any_effort(x, budget):
    lower, upper = _bounds(x, budget, 1)
    assert lower - 1e-14 <= every_corner(x) <= upper + 1e-14
    assert 0 <= lower <= upper <= 1


@pytest.mark.parametrize("kind", ["random", "sobol"])
@pytest.mark.parametrize(("n", "s"), [(512, 3), (128, 4), (64, 6)])
def test_bounds_are_useful(kind, n, s):
    x = nt.net(n, s, kind, rng=1)
    exact, (lower, upper) = nt.star_discrepancy(x), _bounds(x, 10**8, 2)
    assert 0.95 * exact <= lower <= exact + 1e-14 <= upper <= exact + 0.05


def test_bounds_meet_when_the_exact_value_is_cheap():
    x = nt.net(101, 3)
    assert nt.star_discrepancy_bounds(x) == (nt.star_discrepancy(x),) * 2


def test_what_is_too_dear_is_refused_but_can_be_bounded():
    x = nt.net(2000, 30, "random", rng=0)
    with pytest.raises(ValueError, match="use star_discrepancy_bounds"):
        nt.star_discrepancy(x)
    lower, upper = nt.star_discrepancy_bounds(x, effort=0.05)
    assert nt.star_discrepancy(x[:, :2]) < lower < upper <= 1


@pytest.mark.parametrize("effort", [0, -1, np.nan, 1e9])
def test_bad_effort(effort):
    with pytest.raises(ValueError, match="effort must be"):
        nt.star_discrepancy_bounds([[0.5, 0.5]], effort=effort)
