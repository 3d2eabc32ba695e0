"""One thread pool for all heavy work.

Compiled kernels and NumPy both release the GIL, so plain threads fill the cores, and any number
of callers may share them. Numba's own ``parallel=True`` can abort the process when two do.
"""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from tcore.runtime.progress import Progress, silent, substep

T = TypeVar("T")
R = TypeVar("R")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

_is_alone = ContextVar("is_alone", default=False)


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(CORES - 1, 1), thread_name_prefix="tcore")


if hasattr(os, "register_at_fork"):  # a forked child inherits the pool but not its threads
    os.register_at_fork(after_in_child=_pool.cache_clear)


@contextmanager
def alone(is_wanted: bool = True) -> Iterator[None]:
    """Keep the block's work in this thread, since others fill the remaining cores.

    A busy pool would only hold each call's arrays in its queue.
    """
    before = _is_alone.set(is_wanted or _is_alone.get())
    try:
        yield
    finally:
        _is_alone.reset(before)


def for_chunks(
    work: Callable[[slice], object], total: int, size: int, progress: Progress | None = None
) -> None:
    """Call ``work`` on consecutive slices of ``range(total)``, on all cores.

    The slices do not depend on the number of cores, so neither do the results. The caller works
    too, and reports between slices; if ``progress`` raises, the other threads stop as well.
    """
    size = max(size, 1)
    starts = list(reversed(range(0, total, size)))
    helper_count = 0 if _is_alone.get() else min(CORES, len(starts)) - 1

    def drain(report: Progress | None) -> None:
        try:
            with alone(helper_count > 0):
                while True:
                    try:
                        start = starts.pop()
                    except IndexError:
                        return
                    work(slice(start, min(start + size, total)))
                    if report is not None:
                        report(start / total, "")
        finally:
            starts.clear()

    helpers = [_pool().submit(drain, None) for _ in range(helper_count)]
    try:
        drain(progress)
    finally:
        started = [helper for helper in helpers if not helper.cancel()]
        if started:
            wait(started)
    for helper in started:
        helper.result()


def map_tasks(
    work: Callable[[T, Progress], R], tasks: Sequence[T], in_parallel: bool, progress: Progress
) -> list[R]:
    """``work(task, progress)`` for each task, in their order.

    Tasks that run ``in_parallel`` have one thread each, and cannot report while they run.
    """
    if not in_parallel:
        return [work(task, substep(progress, done, len(tasks))) for done, task in enumerate(tasks)]
    results: dict[int, R] = {}

    def run(one: slice) -> None:
        results[one.start] = work(tasks[one.start], silent)

    for_chunks(run, len(tasks), 1, progress)
    return [results[place] for place in range(len(tasks))]


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def _free_blas_setting() -> None:
    """Newer threadpoolctl silently ignores every thread but the one that last set a limit."""
    for library in _blas().lib_controllers:
        if hasattr(library, "clear_controlling_thread"):
            library.clear_controlling_thread(force=True)


_lock = threading.Lock()
_users = 0
_limit: Any = None


@contextmanager
def serial_blas() -> Iterator[None]:
    """Hold BLAS to one thread, since its spinning workers would starve the pool.

    The setting is process-wide, so the first caller in sets it and the last one out restores it.
    """
    global _users, _limit
    with _lock:
        if _users == 0:
            _free_blas_setting()
            _limit = _blas().limit(limits=1)
            _free_blas_setting()
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                _limit.restore_original_limits()
                _free_blas_setting()
