from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import ntm_lit as nt

METHODS = ["adaptive", "contraction", "niederreiter-peart", "net"]
SQUARE = [(-2, 2), (-2, 2)]


def bowl(x):
    return np.sum((x - 0.3) ** 2, axis=-1)


@pytest.mark.parametrize(
    "f, bounds, least",
    [
        (lambda x: np.sum(x**2 - 10 * np.cos(2 * np.pi * x), axis=1), [(-5, 4)] * 8, -80),
        (
            lambda x: -np.sum(x * np.sin(np.sqrt(abs(x))), axis=1),
            [(-500, 500)] * 4,
            -4 * 418.98288727,
        ),
        (lambda x: optimize.rosen(x.T), [(-5, 10)] * 25, 0),
        (lambda x: abs(x - 0.123).max(axis=1), [(-1, 1)] * 6, 0),
        (lambda x: np.floor(x).sum(axis=1), [(-5.1, 5.1)] * 5, -30),
        (lambda x: np.sin(x[:, 0]) + np.sin(10 * x[:, 0] / 3), [(2.7, 7.5)], -1.89959935),
        (lambda x: (np.log(x[:, 0] + 1e-30) - 1) ** 2, [(0, 1e7)], 0),
    ],
)
def test_known_minima(f, bounds, least):
    assert nt.snto(f, bounds, vectorized=True, rng=0).fun == pytest.approx(least, abs=1e-6)


@settings(max_examples=40)
@given(st.sampled_from(METHODS), st.integers(1, 700), st.integers(1, 4), st.booleans())
def test_the_budget_and_the_bounds_hold(method, budget, s, vectorized):
    seen = []

    def slope(x):
        seen.append(np.array(x, ndmin=2))
        value = x.sum(axis=-1)
        x[...] = np.nan  # the search must not rely on its argument afterwards
        return value

    run = nt.snto(
        slope,
        [(0.1, 0.7)] * s,
        max_evals=budget,
        method=method,
        vectorized=vectorized,
        rng=0,
    )
    x = np.vstack(seen)
    assert len(x) == run.nfev <= budget and x.min() >= 0.1 and x.max() <= 0.7
    assert run.fun == x.sum(axis=1).min() == run.x.sum() == run.path_fun[-1]


@pytest.mark.parametrize("method", ["adaptive", "contraction"])
@pytest.mark.parametrize(
    "domain",
    [
        nt.Sphere(3),
        nt.Ball(3),
        nt.Simplex(3),
        nt.Simplex(4, lower=0.1, upper=0.4),
        nt.OrderedSimplex(2),
        nt.Stiefel(3, 2),
        nt.Parametric(lambda c: np.hstack([c, c**2]), 1),
    ],
    ids=repr,
)
def test_every_domain(domain, method):
    for c in (0.4, 1 - 1e-3):
        goal, seen = domain.transform(np.full((1, domain.cube_dim), c))[0], []

        def distance(x, goal=goal, seen=seen):
            seen.append(x[::20])
            return np.sum((x - goal) ** 2, axis=1)

        assert nt.snto(distance, domain, method=method, vectorized=True, rng=0).fun < 1e-8
        assert domain.contains(np.vstack(seen)).all()


@pytest.mark.parametrize(
    "domain", [nt.Sphere(12), nt.Ball(12), nt.Simplex(12), nt.Stiefel(6, 2)], ids=repr
)
def test_an_optimum_where_the_map_is_singular(domain):
    rng = np.random.default_rng(0)
    for axis in (0, domain.dim - 1):
        goal = np.eye(domain.dim)[axis] + 0.02 * rng.random(domain.dim)
        if isinstance(domain, nt.Stiefel):
            goal = np.linalg.qr(
                np.roll(np.eye(6), axis, 0)[:, :2] + 0.02 * rng.random((6, 2))
            )[0].ravel()
        else:
            goal /= goal.sum() if isinstance(domain, nt.Simplex) else np.linalg.norm(goal)
            goal *= 0.1 if isinstance(domain, nt.Ball) else 1
        run = nt.snto(
            lambda x, g: np.sum((x - g) ** 2, axis=1),
            domain,
            args=(goal,),
            vectorized=True,
            rng=1,
        )
        assert run.fun < 1e-9


def test_fixed_variables_wild_scales_and_corners():
    goal = np.array([3e-19, 5, 7e29])
    run = nt.snto(
        lambda x: np.sum((x / goal - 1) ** 2), [(1e-19, 9e-19), (5, 5), (1e29, 9e29)], rng=0
    )
    np.testing.assert_allclose(run.x, goal, rtol=1e-7)
    assert nt.snto(bowl, [(1, 1), (2, 2)]).nfev == 1
    assert nt.snto(
        np.sum, optimize.Bounds([1, 2], [3, 4]), maximize=True, rng=0
    ).x.tolist() == [3, 4]


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x: x[0] + x[1] - 2,
        {"type": "ineq", "fun": lambda x, k: x.sum() - k, "args": (2,)},
        optimize.LinearConstraint([[1, 1]], 2),
        [optimize.NonlinearConstraint(np.sum, 2, 3), lambda x: x + 9],
    ],
)
def test_constraints(constraints):
    def guarded(x):
        assert x[0] + x[1] >= 2 - 1e-15
        return bowl(x)

    assert nt.snto(guarded, SQUARE, constraints=constraints, rng=0).fun == pytest.approx(
        0.98, abs=1e-8
    )


def test_a_thin_feasible_region_with_two_active_constraints():
    """Problem g06 of the CEC 2006 set. Under 0.01% of the box is feasible."""
    run = nt.snto(
        lambda x: (x[0] - 10) ** 3 + (x[1] - 20) ** 3,
        [(13, 100), (0, 100)],
        constraints=lambda x: [
            np.sum((x - 5) ** 2) - 100,
            82.81 - np.sum((x - [6, 5]) ** 2),
        ],
        rng=0,
    )
    assert run.fun == pytest.approx(-6961.81388, rel=1e-6)


def test_no_feasible_point_is_reported():
    with pytest.warns(RuntimeWarning, match="met the constraints"):
        run = nt.snto(bowl, SQUARE, constraints=lambda x: x[0] - 3, max_evals=600, rng=0)
    assert not run.success and run.nfev == 0 and run.x[0] > 1.99


@pytest.mark.parametrize("maximize", [False, True])
def test_nan_is_worst(maximize):
    def holed(x):
        return np.nan if x[0] < 1 else (-1) ** maximize * bowl(x)

    np.testing.assert_allclose(
        nt.snto(holed, SQUARE, maximize=maximize, rng=0).x, [1, 0.3], atol=1e-4
    )


def test_x0_leads_to_a_needle():
    def needle(x):
        return min(0, np.linalg.norm(x - 1.234) - 1e-4)

    assert nt.snto(needle, SQUARE, x0=[1.23405, 1.234], rng=0).fun < -0.99e-4


def test_the_callback_stops_the_run():
    def stop(now):
        if now.nfev > 200:
            raise StopIteration

    for callback in (stop, lambda now: now.nfev > 200):
        run = nt.snto(bowl, SQUARE, callback=callback, rng=0)
        assert 200 < run.nfev < 500 and not run.success


def test_agreement_ends_an_easy_run_unless_exhaustive():
    easy, full = (
        nt.snto(bowl, SQUARE, exhaustive=e, vectorized=True, rng=0).nfev
        for e in (False, True)
    )
    assert easy < 5000 and full > 9000


def test_workers_change_no_bit():
    with ThreadPoolExecutor(3) as pool:
        runs = [
            nt.snto(optimize.rosen, SQUARE, max_evals=900, rng=1, workers=w)
            for w in (None, 2, pool)
        ]
    assert len({run.path.tobytes() for run in runs}) == 1


@pytest.mark.parametrize("workers", [None, 2])
def test_the_users_exception_passes_through(workers):
    error = KeyError("mine")

    def broken(x):
        raise error

    with pytest.raises(KeyError) as caught:
        nt.snto(broken, SQUARE, workers=workers)
    assert caught.value is error


@pytest.mark.parametrize(
    "options, message",
    [
        ({"f": lambda x: np.nan, "max_evals": 300}, "NaN at all"),
        ({"f": lambda x: x}, "one number"),
        ({"domain": [(0, np.inf)]}, "finite bounds"),
        ({"domain": [(1, 0)]}, "reversed"),
        ({"domain": [(0, 1, 2)]}, "pair"),
        ({"x0": [3, 0]}, "outside"),
        ({"constraints": {"type": "eq", "fun": np.sum}}, "inequalities"),
        ({"method": "contraction", "rate": 1}, "below 1"),
        ({"max_evals": 0}, "at least 1"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        nt.snto(**{"f": bowl, "domain": SQUARE} | options)


def test_a_constraint_may_be_true_or_false():
    run = nt.snto(lambda x: x @ x, [(0, 5)] * 2, constraints=lambda x: x.sum() >= 2, rng=0)
    np.testing.assert_allclose(run.x, 1, atol=1e-3)
