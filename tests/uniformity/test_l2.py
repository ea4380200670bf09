import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import ntm_lit as nt

METHODS = {"centered": "CD", "wraparound": "WD", "mixture": "MD", "star": "L2-star"}


@pytest.mark.parametrize("kind", METHODS)
@given(st.integers(1, 600), st.integers(1, 7))
def test_agrees_with_scipy(kind, n, s):
    x = np.random.default_rng(n).random((n, s))
    found = nt.l2_discrepancy(x, kind, squared=kind != "star")
    assert found == pytest.approx(
        qmc.discrepancy(x, method=METHODS[kind]), rel=1e-8, abs=2e-11
    )


@pytest.mark.parametrize(
    ("kind", "constant"),
    [("centered", 12), ("star", 12), ("wraparound", 6), ("mixture", 8)],
)
def test_evenly_spaced_points_despite_cancellation(kind, constant):
    n = 20_000
    found = nt.l2_discrepancy(nt.glp(n, [1]), kind, squared=True)
    assert found == pytest.approx(1 / (constant * n**2), rel=1e-5, abs=0)


@given(st.integers(0, 10**6))
def test_invariances(seed):
    rng = np.random.default_rng(seed)
    x = rng.random((30, 3))
    reflected, shifted = abs(x - [1, 0, 1])[::-1, ::-1], (x + rng.random(3)) % 1
    for kind, moved in [
        ("centered", reflected),
        ("mixture", reflected),
        ("wraparound", shifted),
    ]:
        assert nt.l2_discrepancy(moved, kind) == pytest.approx(nt.l2_discrepancy(x, kind))


def test_the_default_is_the_centred_root_on_any_number_of_threads():
    x = nt.net(1500, 5, "halton")
    assert nt.l2_discrepancy(x, workers=1) == nt.l2_discrepancy(x, workers=4)
    assert nt.l2_discrepancy(x) ** 2 == pytest.approx(qmc.discrepancy(x))


@pytest.mark.parametrize("kind", METHODS)
def test_a_value_out_of_range_is_an_error(kind):
    with pytest.raises(ValueError, match="range of float64"):
        nt.l2_discrepancy(nt.net(4, 10_000, "random", rng=0), kind)


def test_bad_options():
    with pytest.raises(ValueError, match="kind must be one of"):
        nt.l2_discrepancy([[0.5]], "CD")
    with pytest.raises(ValueError, match="limited to"):
        nt.l2_discrepancy(np.zeros(4_000_000))
