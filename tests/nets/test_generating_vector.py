import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import ntm_lit as nt


def merit(n, h, weights, smoothness=1):
    """The figure of merit from the Bernoulli polynomials, in extended precision."""
    x = (np.outer(np.arange(n), h) % n).astype(np.longdouble) / n
    if smoothness == 1:
        omega = 2 * np.pi**2 * (x**2 - x + np.longdouble(1) / 6)
    else:
        omega = -2 * np.pi**4 / 3 * (x**4 - 2 * x**3 + x**2 - np.longdouble(1) / 30)
    return np.prod(1 + weights * omega, axis=1).mean() - 1


def units(n):
    return [z for z in range(1, n // 2 + 1) if math.gcd(z, n) == 1]


@given(st.integers(31, 500), st.sampled_from([1, 2]))
@example(2 * 3**5, 1)
@example(4 * 107, 1)
@example(2**9, 2)
@example(47 * 59, 1)
@example(840, 1)
def test_each_component_is_the_best_available(n, smoothness):
    weights = np.array([0.9, 0.5, 0.2, 0.1])
    h = nt.generating_vector(n, 4, weights=weights, smoothness=smoothness).tolist()
    assert h[0] == 1 and len(set(h)) == 4 and set(h) <= set(units(n))
    for j in range(1, 4):
        rivals = (z for z in units(n) if z not in h[:j])
        best = min(merit(n, [*h[:j], z], weights[: j + 1], smoothness) for z in rivals)
        found = merit(n, h[: j + 1], weights[: j + 1], smoothness)
        assert found <= best * (1 + (1e-9 if smoothness == 1 else 1e-2))


@given(st.integers(100, 400))
def test_korobov_is_the_best_of_its_form(n):
    h = nt.generating_vector(n, 2, "korobov", weights=0.3)
    assert merit(n, h, 0.3) <= min(merit(n, [1, a], 0.3) for a in units(n)) * (1 + 1e-9)


def test_korobov_in_several_dimensions():
    weights = 0.5 ** np.arange(5)
    h = nt.generating_vector(562, 5, "korobov", weights=weights).tolist()
    vectors = [[pow(a, j, 562) for j in range(5)] for a in units(562)]
    assert h == min(vectors, key=lambda vector: merit(562, vector, weights))


def test_a_partial_korobov_search_is_still_good():
    n = 300_007
    korobov, cbc = (nt.generating_vector(n, 4, method) for method in ("korobov", "cbc"))
    assert merit(n, korobov, 1 / 8) < 1.5 * merit(n, cbc, 1 / 8)


@pytest.mark.parametrize("smoothness", [1, 2])
def test_rounding_does_not_hide_the_best_large_lattice(smoothness):
    """In the plane, a good vector has small terms in the continued fraction of h / n."""
    n = 1_000_003
    a, terms = int(nt.generating_vector(n, 2, smoothness=smoothness)[1]), []
    while a:
        terms.append(n // a)
        n, a = a, n % a
    assert max(terms) <= 4


def test_large_weights_do_not_swamp_the_search():
    """The row k = 0 alone then outweighs every difference between candidates."""
    h = nt.generating_vector(4001, 60, weights=1.0)
    assert np.median(h[40:]) > 300


def test_too_few_components():
    with pytest.warns(UserWarning, match="only 2 of the 6 .* at least 13") as caught:
        h = nt.generating_vector(12, 6)
    assert caught[0].filename == __file__
    assert sorted(h[:4]) == [1, 5, 7, 11] and set(h[4:]) <= {1, 5, 7, 11}


@pytest.mark.filterwarnings("ignore:with n =")
@pytest.mark.parametrize("method", ["cbc", "korobov"])
def test_tiny_sizes_stay_coprime(method):
    for n in range(1, 31):
        assert np.all(np.gcd(nt.generating_vector(n, 5, method), n) == 1)


def test_the_cache_cannot_be_changed_through_a_result():
    nt.generating_vector(89, 2)[1] = 0
    assert nt.generating_vector(89, 2).tolist() == [1, 34]


def test_tables():
    assert nt.generating_vector(17711, 2, "table").tolist() == [1, 10946]
    assert nt.generating_vector(2129, 4, "table").tolist() == [1, 766, 1281, 1906]
    assert nt.generating_vector(10, 1, "table").tolist() == [1]
    with pytest.raises(ValueError, match=r"nearest sizes are \[35, 101, 135, 185\]"):
        nt.generating_vector(100, 3, "table")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "method must be one of"),
        ({"weights": [1, 2]}, "one number or 3 numbers"),
        ({"weights": [1, 0, 1]}, "positive"),
        ({"weights": [1, np.nan, 1]}, r"weights\[1\] is NaN"),
        ({"weights": 1e100}, "overflow"),
        ({"smoothness": 3}, "smoothness must be at most 2"),
        ({"method": "table", "weights": 1}, "steer a search"),
        ({"n": 2**30}, "LatticeEngine"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        nt.generating_vector(**{"n": 101, "s": 3} | options)
