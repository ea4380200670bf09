import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ntm_lit as nt


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6))
def test_round_trip(lower, width):
    box, c = nt.Box([lower, 0], [lower + width, 2]), nt.net(55, 2)
    x = box.transform(c)
    assert box.contains(x).all()
    assert box.volume == pytest.approx(2 * width)
    np.testing.assert_allclose(box.inverse(x), c, atol=1e-6)


def test_corners_map_exactly_and_nothing_else_reaches_a_face():
    x = nt.Box(0.1, 0.7).transform([0, 1e-30, 1 - 2.0**-53, 1]).ravel()
    assert 0.1 == x[0] < x[1] < x[2] < x[3] == 0.7


def test_equal_bounds_fix_a_coordinate():
    box = nt.Box([0, 3], [1, 3])
    assert box.volume == 0
    assert box.transform([0.25, 0.9]).tolist() == [[0.25, 3]]
    assert box.inverse([0.25, 3]).tolist() == [[0.25, 0.5]]


def test_the_box_shares_no_array_with_its_user():
    lower = np.zeros(2)
    box = nt.Box(lower, 1)
    lower[0] = box.lower[1] = 0.5
    assert repr(box) == "Box([0.0, 0.0], [1.0, 1.0])"


def test_points_outside():
    box = nt.Box(0, [1, 2])
    assert box.contains([[1, 2], [1.1, 0]]).tolist() == [True, False]
    with pytest.raises(ValueError, match=r"row 1 of x, \(1.1, 0.0\), is outside"):
        box.inverse([[1, 2], [1.1, 0]])
    with pytest.raises(ValueError, match="unit cube"):
        box.transform([[0.5, 2]])
    with pytest.raises(ValueError, match=r"shape \(n, 2\)"):
        box.transform([[0.5, 0.5, 0.5]])


@pytest.mark.parametrize(
    ("lower", "upper", "message"),
    [
        ([0, 2], [1, 1], r"lower\[1\] = 2.0 is above upper\[1\] = 1.0"),
        ([0, 0], [1, 1, 1], "same length, got 2 and 3"),
        ([0], [1, 1], "same length"),
        ([0, np.nan], 1, r"lower\[1\] is NaN"),
        ([], [], "non-empty"),
        ([[0, 1]], [[1, 2]], "flat"),
        (-1e308, 1e308, "overflows"),
    ],
)
def test_bad_bounds(lower, upper, message):
    with pytest.raises(ValueError, match=message):
        nt.Box(lower, upper)
