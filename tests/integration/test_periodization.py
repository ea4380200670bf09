import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ntm_lit.integration.periodization import _sine, _tent


@given(st.floats(2.0**-53, 1 - 2.0**-53))
def test_sine_keeps_its_relative_accuracy(u):
    x = np.array([[u]])
    weight = _sine(x)[0]
    with mpmath.workdps(80):
        angle = 2 * mpmath.pi * u
        expected = (
            float((angle - mpmath.sin(angle)) / (2 * mpmath.pi)),
            float(1 - mpmath.cos(angle)),
        )
    assert (x.item(), weight) == pytest.approx(expected, rel=2e-15, abs=0)
    assert 0 < x.item() < 1


def test_tent_stays_off_the_faces():
    x = np.array([[2.0**-53, 0.25, 0.5, 0.875]])
    assert _tent(x).tolist() == [1]
    assert x.tolist() == [[2.0**-52, 0.5, 1 - 2.0**-53, 0.25]]
