"""Domains that are given by their limits."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ntm_lit as nt
from ntm_lit.domains.limits import from_pairs
from ntm_lit.domains.maps import as_domain

INF = np.inf


def one(x):
    return np.ones(len(x))


def first(x):
    return x[:, 0]


def rest(x):
    return 1 - x.sum(axis=1)


def rim(x):
    return np.sqrt(1 - (x**2).sum(axis=1))


def bell(x):
    return np.exp(-(x**2).sum(axis=1))


@pytest.mark.parametrize(
    "pairs",
    [
        [(0, 1), (-INF, 2)],
        ([0, 1], [-INF, np.int64(2)]),
        np.array([[0, 1], [-INF, 2]]),
        [np.array([0, 1]), np.array([-INF, 2])],
        pd.DataFrame({"low": [0, -INF], "high": [1, 2]}),
    ],
)
def test_pairs_of_numbers_are_a_box(pairs):
    on_box = nt.integrate(bell, nt.Box([0, -INF], [1, 2]), n=2000, rng=0)
    assert nt.integrate(bell, pairs, n=2000, rng=0).value == on_box.value


@pytest.mark.parametrize("pair", [(0, 2), [0.0, 2.0], np.array([0, 2]), [(0, 2)]])
def test_one_pair_is_an_interval(pair):
    assert nt.integrate(first, pair, n=2000, rng=0).value == pytest.approx(2)


@pytest.mark.parametrize(
    ("f", "pairs", "truth"),
    [
        (first, [(0, 1), (0, first)], 1 / 3),
        (one, [(0, 1), (0, lambda x: 1 - x)], 1 / 2),
        (one, [(0, 1), (lambda x: 1, lambda x: 3.0)], 2),
        (one, [(0, 1), (lambda x: x[:, 0] ** 2, first)], 1 / 6),
        (one, [(0, 1), (0, rest), (0, rest)], 1 / 6),
        (one, [(0, 2), (0, lambda x: np.maximum(0, rest(x)))], 1 / 2),
        (one, [(0, INF), (0, lambda x: np.exp(-x))], 1),
        (bell, [(0, INF), (first, INF)], np.pi / 8),
        (bell, [(0, INF), (first, lambda x: INF)], np.pi / 8),
        (bell, [(-INF, INF), (-INF, first)], np.pi / 2),
        (bell, [(0, INF), (0, first), (-INF, INF)], np.pi**1.5 / 8),
        (lambda x: (x[:, 0] - x[:, 1]) ** -0.25, [(0, 1), (0, first)], 16 / 21),
    ],
)
def test_closed_forms(f, pairs, truth):
    estimate = nt.integrate(f, pairs, rtol=1e-6, rng=0)
    assert estimate.converged and estimate.value == pytest.approx(truth, rel=3e-6)


def test_rounding_at_the_rim_is_forgiven():
    ball = as_domain([(-1, 1), *[(lambda x: -rim(x), rim)] * 3])
    c = np.random.default_rng(0).choice(
        [0, 1e-17, 1e-9, 0.3, 0.6, 1 - 2**-53, 1], (4000, 4)
    )
    assert np.all(np.linalg.norm(ball.images(c), axis=1) <= 1 + 1e-15)
    assert np.all(ball.jacobian(c) >= 0)


@settings(max_examples=15)
@given(st.lists(st.integers(0, 3), min_size=2, max_size=3), st.floats(0.1, 10))
def test_monomials_on_a_simplex(powers, side):
    pairs = [(0, side)] + [(0, lambda x: side - x.sum(axis=1))] * (len(powers) - 1)
    degree = sum(powers) + len(powers)
    truth = side**degree * math.prod(map(math.factorial, powers)) / math.factorial(degree)
    estimate = nt.integrate(lambda x: np.prod(x**powers, axis=1), pairs, n=2**15, rng=0)
    assert estimate.value == pytest.approx(truth, rel=1e-4)


def test_the_inverse_and_the_membership():
    region = from_pairs([(0, 1), (first, INF), (-INF, rest), (-INF, INF), (-1, first)])
    c = nt.net(89, 5)
    assert np.allclose(region.inverse(region.transform(c)), c)
    disk = from_pairs([(-1, 1), (lambda x: -rim(x), rim)])
    assert disk.contains([[0, 1], [0.8, 0.8], [2, 0]]).tolist() == [True, False, False]


def test_the_unbounded_axes_are_recorded():
    assert as_domain(nt.Box([0, 0, -INF], [1, INF, INF])).unbounded_axes == (1, 2)
    assert as_domain([(-INF, 0), (first, 1), (first, INF)]).unbounded_axes == (0, 2)
    assert as_domain([(0, 1), (0, first)]).unbounded_axes == ()
    assert as_domain(nt.Sphere(3)).unbounded_axes == ()


def test_a_limit_may_write_over_its_argument():
    def spoiler(x):
        x *= 2
        return x[:, 0]

    estimate = nt.integrate(first, [(0, 1), (0, spoiler)], n=4000, rng=0)
    assert estimate.value == pytest.approx(2 / 3)


def test_limits_go_to_other_processes():
    region = pickle.loads(pickle.dumps(as_domain([(0, 1), (0, np.sqrt)])))
    assert region.jacobian(np.array([[0.25, 0.5]])) == 0.5
    triangle = [(0, 1), (0, lambda x: x[:, 0])]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        there = nt.integrate(lambda x: x[:, 0], triangle, n=2000, rng=0, workers=pool)
    assert there.value == nt.integrate(first, triangle, n=2000, rng=0).value


def test_a_region_stands_for_its_uniform_distribution():
    triangle = [(0, 1), (0, first)]
    assert np.allclose(nt.expect(lambda x: x, triangle, rng=0).value, [2 / 3, 1 / 3])
    assert np.allclose(nt.rep_points(triangle, 987).mean(), [2 / 3, 1 / 3], atol=2e-3)
    with pytest.raises(ValueError, match="unbounded"):
        nt.expect(first, [(0, 1), (first, INF)])


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([], r"domain\[0\] must be a \(low, high\) pair"),
        ([(0, 0, 0), (1, 1, 1)], r"domain\[0\] must be a \(low, high\) pair"),
        ([(0, 1), 2], r"domain\[1\] must be a \(low, high\) pair"),
        ([(0, None)], r"domain\[0\]\[1\] must be a number, which may be np.inf"),
        ([("0", 1)], "must be a number"),
        ([(0, 1j)], "must be a number"),
        ([(0, np.nan)], "is NaN"),
        ([(0, 1), (2, 1)], r"domain\[1\], \(2.0, 1.0\), are reversed"),
        ([(INF, INF)], "empty"),
        ([(0, first), (0, 1)], "outermost integral first"),
        ([(0, 2), (0, rest)], r"at x = \(1\..*reversed.*np.maximum"),
        ([(0, 1.001), (0, rest)], r"at x = \(1\.000.*reversed"),
        ([(0, 2), (0, rim)], r"are \(0.0, nan\) at x = \(1\."),
        ([(0, 1), (0, lambda x: np.where(x > 0.5, INF, 1))], "infinite at every point"),
        ([(0, 1), (0, lambda x: x[0])], r"returned shape \(1,\)"),
        ([(0, 1), (0, lambda x: x.sum())], "axis=1"),
        ([(0, 1), (0, lambda x: None)], "got None"),
        ([(0, 1), (0, 1), (0, lambda x, y: x)], "as one array of shape"),
        ({"x": 1}, r"domain\['x'\] must be a \(low, high\) pair"),
        ("square", r"a list of \(low, high\) pairs"),
    ],
)
def test_bad_limits(pairs, message):
    with pytest.raises((TypeError, ValueError), match=message):
        nt.integrate(one, pairs, rng=0)


def test_two_corners_are_not_taken_for_pairs_in_silence():
    with pytest.warns(UserWarning, match="for two corners"):
        nt.integrate(one, [[0, 0], [1, 1]], n=100, rng=0)


def test_searches_and_dispersion_take_limits():
    triangle = [(0, 1), (0, first)]
    nearest = nt.snto(lambda x: x[0] ** 2 + (x[1] - 1) ** 2, triangle, rng=0)
    assert np.allclose(nearest.x, 0.5, atol=1e-5)
    assert nt.dispersion([[0, 0]], triangle) == pytest.approx(2**0.5)
    assert nt.dispersion([[0, 0]], [(0, 3), (0, 4)]) == pytest.approx(5)
    with pytest.raises(ValueError, match="finite bounds"):
        nt.snto(np.sum, [(0, 1), (first, INF)])
