import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

from ntm_lit._core.blocks import progress_bar, run_blocks, spans


def test_spans_cover_the_range():
    assert list(spans(3, 11, 3)) == [(3, 6), (6, 9), (9, 11)]
    assert list(spans(5, 5, 3)) == []


@pytest.mark.parametrize("workers", [1, 2, 7, -1, None])
def test_results_come_in_job_order(workers):
    def task(k):
        time.sleep(0.002 * (k % 3 == 0))
        return k

    assert list(run_blocks(task, zip(range(30)), workers)) == list(range(30))


def test_threads_really_run_together():
    barrier = threading.Barrier(3, timeout=60)
    assert sorted(run_blocks(barrier.wait, [()] * 3, 3)) == [0, 1, 2]


def test_endless_jobs_are_drawn_a_few_at_a_time():
    numbers = count()
    results = run_blocks(abs, zip(numbers), 2)
    assert list(islice(results, 5)) == [0, 1, 2, 3, 4]
    results.close()
    assert next(numbers) < 20


def test_a_failure_arrives_and_stops_the_rest():
    started = []

    def task(k):
        started.append(k)
        return 1 / (k - 3)

    with pytest.raises(ZeroDivisionError):
        list(run_blocks(task, zip(range(1000)), 2))
    assert len(started) < 20


def test_a_users_executor_is_left_open():
    with ThreadPoolExecutor(2) as pool:
        assert list(run_blocks(pow, [(2, 3), (3, 2)], pool)) == [8, 9]
        assert pool.submit(abs, -1).result() == 1


def test_progress_is_shown_only_on_request(capsys):
    for show in (False, True):
        with progress_bar(show, 10, "apple") as advance:
            advance(5)
        assert ("apple" in capsys.readouterr().err) == show
