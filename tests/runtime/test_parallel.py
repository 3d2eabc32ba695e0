from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tcore.runtime import parallel
from tcore.runtime.parallel import _blas, serial_blas


def threads():
    return {library["num_threads"] for library in _blas().info()}


@pytest.mark.skipif(not threads(), reason="this BLAS cannot be limited")
def test_blas_is_held_and_let_go_by_any_thread():
    with _blas().limit(limits=2), ThreadPoolExecutor(1) as other, ExitStack() as held:
        other.submit(held.enter_context, serial_blas()).result()
        assert other.submit(threads).result() == {1}
        with serial_blas():
            other.submit(held.close).result()
            assert threads() == {1}
        assert threads() == {2}


def test_work_within_shared_work_leaves_nothing_in_the_queue_of_the_pool(monkeypatch):
    submitted, done, pool = [], [], parallel._pool()
    monkeypatch.setattr(parallel, "CORES", 2)
    submit = pool.submit
    monkeypatch.setattr(pool, "submit", lambda *task: submitted.append(task) or submit(*task))
    parallel.for_chunks(lambda _: parallel.for_chunks(done.append, 5, 1), 4, 1)
    assert (len(submitted), len(done)) == (1, 20)
    parallel.for_chunks(lambda _: parallel.for_chunks(done.append, 5, 1), 1, 1)
    assert (len(submitted), len(done)) == (2, 25)
