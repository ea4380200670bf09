import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from ntm_lit._core.elementary import cos_sin, exp, log
from ntm_lit._core.piecewise import cumulative


@given(st.floats(1e-300, 1e300), st.floats(-700, 700), st.floats(0, 1))
def test_elementary_functions(positive, power, turns):
    assert np.isclose(log(positive), np.log(positive), rtol=1e-15, atol=0)
    assert np.isclose(exp(power), np.exp(power), rtol=1e-15, atol=0)
    assert abs(complex(*cos_sin(turns)) - np.exp(2j * np.pi * turns)) < 1e-15


def test_the_exponential_underflows_to_zero_in_a_loop():
    loop = njit(lambda x: np.array([exp(value) for value in x]))
    assert loop(np.array([-np.inf, -800.0, 0.0])).tolist() == [0, 0, 1]


def test_a_table_on_uneven_knots_inverts():
    cdf, mass = cumulative(np.exp, np.append(0, np.geomspace(1e-3, 3, 40)))
    u = np.linspace(0, 1, 1001)
    np.testing.assert_allclose(mass, np.expm1(3), rtol=1e-14)
    np.testing.assert_allclose(cdf.solve(u), np.log1p(u * mass), rtol=1e-13, atol=1e-16)
    assert cdf(np.array([-5.0, 9.0])).round(14).tolist() == [0, 1]
