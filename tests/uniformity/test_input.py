"""Every discrepancy reads its points in the same way."""

import numpy as np
import pandas as pd
import pytest

import ntm_lit as nt

pytestmark = pytest.mark.parametrize(
    "measure", [nt.star_discrepancy, nt.star_discrepancy_bounds, nt.l2_discrepancy]
)


def test_any_array_like_gives_the_same_and_is_not_changed(measure):
    x = nt.net(16, 3, "sobol").round(5).astype(np.float32).astype(float)
    frozen, original = x.copy(), x.copy()
    frozen.flags.writeable = False
    strided = np.repeat(x, 2, axis=0)[::2]
    forms = [
        x.tolist(),
        pd.DataFrame(x),
        x.astype("f4"),
        x.astype(">f8"),
        np.asfortranarray(x),
    ]
    assert {measure(form) for form in [*forms, frozen, strided, np.ma.array(x)]} == {
        measure(x)
    }
    assert np.array_equal(x, original)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([[0.1, 0.2], [0.3, 1.5]], r"row 1, \(0.3, 1.5\), has 1.5 in column 1"),
        ([[-1e-9]], "unit cube"),
        ([[0.1, np.nan]], r"x\[0, 1\] is NaN"),
        ([[np.inf]], "infinite"),
        (np.ma.array([0.1, 0.2], mask=[0, 1]), "masked"),
        (pd.Series([0.1, None], dtype="Float64"), "NaN|real numbers"),
        ([], "empty"),
        (np.empty((3, 0)), "empty"),
        (0.5, "shape"),
        (np.zeros((2, 2, 2)), "shape"),
        ([[0.1], [0.2, 0.3]], "rectangular"),
        ([["a"]], "real numbers"),
        ([[0.5j]], "real numbers"),
        (None, "real numbers"),
    ],
)
def test_bad_points(measure, x, message):
    with pytest.raises((TypeError, ValueError), match=message):
        measure(x)
