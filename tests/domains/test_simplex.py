import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ntm_lit as nt


def exact_share(lower, upper):
    """The share of the whole simplex, by inclusion and exclusion in fractions."""
    total, signs = 1 - sum(map(Fraction, lower)), Counter({Fraction(0): 1})
    for a, b in zip(lower, upper, strict=True):
        for used, sign in list(signs.items()):
            if (more := used + Fraction(b) - Fraction(a)) < total:
                signs[more] -= sign
    return sum(
        sign * max(total - used, 0) ** (len(lower) - 1) for used, sign in signs.items()
    )


def check(lower, upper, rel):
    simplex, share = (
        nt.Simplex(len(lower), lower=lower, upper=upper),
        exact_share(lower, upper),
    )
    volume = share * Fraction(math.sqrt(simplex.dim)) / math.factorial(simplex.dim - 1)
    assert simplex.volume == pytest.approx(float(volume), rel=rel, abs=0)
    x = simplex.transform(nt.net(2**13, simplex.cube_dim, "sobol", randomize=True, rng=0))
    assert np.all((lower <= x) & (x <= upper)) and abs(x.sum(axis=1) - 1).max() < 1e-13
    for j in (0, simplex.dim - 1):
        cut = np.array(upper, dtype=float)
        cut[j] = np.quantile(x[:, j], 0.3)
        assert float(exact_share(lower, cut) / share) == pytest.approx(0.3, abs=0.015)


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(st.floats(0.05, 1), st.floats(-5, 0), st.floats(0.05, 0.95)),
        min_size=2,
        max_size=7,
    )
)
def test_random_bounds(parts):
    centre, log_widths, place = np.array(parts).T
    centre, widths = centre / centre.sum(), 10**log_widths
    lower, upper = (
        np.maximum(centre - place * widths, 0),
        np.minimum(centre + (1 - place) * widths, 1),
    )
    assume(exact_share(lower, upper) > 0)
    check(lower, upper, 1e-8)


@pytest.mark.parametrize(
    "dim, most", [(20, 0.0625), (30, 0.125), (100, 1 / 64), (200, 0.25)]
)
def test_many_parts(dim, most):
    lower, upper = np.zeros(dim), np.full(dim, most)
    if dim < 170:
        check(lower, upper, 1e-9)
    else:  # the volume underflows, but the map is still right
        x = nt.rep_points(nt.Simplex(dim, upper=most), 4096, "sobol", randomize=True, rng=0)
        np.testing.assert_allclose(x.mean(), 1 / dim, rtol=0.05)


def test_more_corners_than_the_tables_keep():
    widths = np.random.default_rng(1).uniform(0.02, 0.25, 15)
    check(np.zeros(15), widths, 1e-9)


def test_fixed_parts():
    line = nt.Simplex(3, lower=[0.2, 0, 0], upper=[0.2, 1, 0.5])
    assert line.volume == 0 and line.cube_dim == 1
    np.testing.assert_allclose(nt.rep_points(line, 100).mean(), [0.2, 0.55, 0.25])
    for point in (
        nt.Simplex(3, lower=[0.1, 0.2, 0.7]),
        nt.Simplex(3, upper=[0.1, 0.2, 0.7]),
    ):
        np.testing.assert_allclose(point.transform([0.3]), [[0.1, 0.2, 0.7]])
    one_free = nt.Simplex(3, lower=[0.2, 0.3, 0], upper=[0.2, 0.3, 1])
    np.testing.assert_allclose(one_free.transform([0.9]), [[0.2, 0.3, 0.5]])


@pytest.mark.parametrize(
    "options, message",
    [
        ({"lower": 0.4}, "leave the simplex empty"),
        ({"upper": 0.3}, "leave the simplex empty"),
        ({"lower": [0.5, 0, 0], "upper": 0.4}, r"lower\[0\] = 0.5 is above"),
        ({"upper": [50, 30, 40]}, "between 0 and 1"),
        ({"lower": [0, 0]}, "3 entries"),
    ],
)
def test_bad_bounds(options, message):
    with pytest.raises(ValueError, match=message):
        nt.Simplex(3, **options)
