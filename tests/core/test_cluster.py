"""Real worker processes: a Dask cluster on loopback, and a process pool."""

import multiprocessing
import os
import threading
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple

import numpy as np
import pytest
from distributed import Client, LocalCluster
from scipy import stats

import ntm_lit as nt
from ntm_lit._core import remote
from ntm_lit._core.blocks import run_blocks

CUBE, DATA = nt.Box(0, [1, 1, 1]), np.random.default_rng(0).normal(size=(60, 3))
COV, SLOPES = 0.5 + 0.5 * np.eye(5), np.array([0.3, 1.7, 0.9])


@pytest.fixture(scope="module")
def client():
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
        "silence_logs": 50,
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(params=["client", "pool"])
def workers(request):
    return request.getfixturevalue(request.param)


def closure(slopes):
    return lambda x: np.cos(x @ slopes)


def path(result):
    return result.x, result.fun, result.nfev


CALLS = {
    "integrate": lambda w: astuple(
        nt.integrate(closure(SLOPES), CUBE, n=2**20, rng=0, workers=w)
    ),
    "to a tolerance": lambda w: astuple(
        nt.integrate(closure(SLOPES), CUBE, atol=1e-9, kind="extensible", rng=0, workers=w)
    ),
    "one at a time": lambda w: astuple(
        nt.integrate(closure(SLOPES), CUBE, n=700, vectorized=False, rng=0, workers=w)
    ),
    "a map of one's own": lambda w: astuple(
        nt.integrate(
            lambda x: x[:, 0],
            nt.Parametric(lambda c: np.hstack([c, c**2]), 1),
            n=999,
            rng=0,
            workers=w,
        )
    ),
    "expect": lambda w: astuple(
        nt.expect(
            closure(SLOPES),
            nt.Norta([stats.gamma(2), stats.poisson(3), DATA[:, 0]], 0.3),
            n=2**15,
            kind="sobol",
            rng=0,
            workers=w,
        )
    ),
    "mvn": lambda w: astuple(
        nt.mvn_probability(-1, np.ones(5), cov=COV, n=2**18, rng=0, workers=w)
    ),
    "many mvt": lambda w: astuple(
        nt.mvt_probability(
            -1, np.ones((4, 5)).cumsum(axis=0), shape=COV, df=4, rng=0, workers=w
        )
    ),
    "snto": lambda w: path(nt.snto(closure(SLOPES), CUBE, max_evals=250, rng=0, workers=w)),
    "vectorized snto": lambda w: path(
        nt.snto(closure(SLOPES), CUBE, max_evals=900, vectorized=True, rng=0, workers=w)
    ),
    "bootstrap": lambda w: (
        nt.bootstrap(
            DATA,
            lambda x: np.median(x @ SLOPES),
            vectorized=False,
            n_resamples=499,
            rng=0,
            workers=w,
        ).distribution
    ),
    "permutations": lambda w: (
        nt.permutation_test(DATA[:, 0], DATA[:, 1], rng=0, workers=w).pvalue
    ),
    "multinormality": lambda w: (
        nt.multinormality_test(DATA, n_resamples=299, rng=0, workers=w).pvalue
    ),
    "sphericity": lambda w: (
        nt.sphericity_test(DATA, n_resamples=299, rng=0, workers=w).pvalue
    ),
    "roller": lambda w: nt.simulate_roller(0.1, 10, 200, rng=0, workers=w),
}


@pytest.mark.parametrize("name", CALLS)
def test_results_are_the_same_to_the_bit(workers, name):
    np.testing.assert_equal(CALLS[name](workers), CALLS[name](None))


def test_a_few_slow_points_spread(workers, tmp_path):
    def f(x):
        (tmp_path / str(os.getpid())).touch()
        for _ in range(3000):  # wait until the other worker has a point too
            if len(list(tmp_path.iterdir())) == 2:
                return x[0]
            time.sleep(0.01)
        raise TimeoutError

    assert (
        nt.integrate(f, CUBE, n=8, randomize=False, vectorized=False, workers=workers).value
        == 0.5
    )


@pytest.mark.parametrize("job", ["integrate", "snto", "bootstrap"])
def test_the_function_is_unpacked_once_on_each_worker(workers, tmp_path, job):
    def arrived():
        with open(tmp_path / "log", "a") as log:
            print(os.getpid(), file=log)
        return lambda x: np.exp(x[0])

    class Function:
        def __call__(self, x):
            return np.exp(x[0])

        def __reduce__(self):
            return arrived, ()

    options = {"vectorized": False, "rng": 0, "workers": workers}
    if job == "integrate":
        assert nt.integrate(Function(), CUBE, atol=1e-9, **options).n_evals > 5000
    elif job == "snto":
        nt.snto(Function(), CUBE, max_evals=150, **options)
    else:
        nt.bootstrap(DATA[:, 0], Function(), **options)
    ids = (tmp_path / "log").read_text().split()
    assert 1 <= len(ids) == len(set(ids))


def test_tasks_are_small_and_few_are_in_flight(client, monkeypatch):
    table, sent, submit = np.ones(10**6), [], client.submit

    def spy(function, *args, **options):
        future = submit(function, *args, **options)
        sent.append(
            (
                sum(len(a) for a in args if isinstance(a, bytes)),
                future,
                sum(not f.done() for _, f, _ in sent[1:]),
            )
        )
        return future

    monkeypatch.setattr(client, "submit", spy)
    nt.integrate(lambda x: x[:, 0] * table[0], CUBE, n=2**24, rng=0, workers=client)
    sizes, _, waiting = zip(*sent, strict=True)
    assert sizes[0] > table.nbytes and max(sizes[1:]) < 50_000 and max(waiting) < 4


def test_an_exception_arrives_and_the_rest_is_cancelled(workers, tmp_path):
    def faulty(x):
        with open(tmp_path / "calls", "a") as log:
            log.write(".")
        return {}["no such key"]

    with pytest.raises(KeyError, match="no such key") as caught:
        nt.integrate(faulty, CUBE, n=10**9, rng=0, workers=workers)
    assert "in faulty" in "".join(traceback.format_exception(caught.value))
    assert list(run_blocks(abs, [(-1,)] * 4, workers)) == [1] * 4
    assert len((tmp_path / "calls").read_text()) <= 4


def test_what_cannot_be_sent_is_named(workers):
    lock = threading.Lock()
    with pytest.raises(TypeError, match="cannot be sent.*lock"):
        nt.integrate(lambda x: x[:, 0] + lock.locked(), CUBE, n=64, workers=workers)


def test_a_worker_that_lacks_the_task_asks_for_it(pool):
    shipment = remote.Shipment(lambda k: -k, pool, 2)
    shipment.sent = 2
    assert list(shipment(zip(range(20)))) == [-k for k in range(20)]


def test_a_killed_worker_changes_nothing(client, tmp_path):
    home = os.getpid()

    def f(x):
        if os.getpid() != home:
            with open(tmp_path / "calls", "a") as log:
                log.write(".")
                if log.tell() > 40 and not (tmp_path / "died").exists():
                    (tmp_path / "died").touch()
                    os._exit(1)
        return np.cos(x @ SLOPES)

    there, here = (nt.integrate(f, CUBE, n=2**22, rng=0, workers=w) for w in (client, 1))
    assert (tmp_path / "died").exists() and astuple(there) == astuple(here)
