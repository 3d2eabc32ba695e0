"""Sharing the cores and the caches. Threads are stepped by events, and nothing is timed."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from pages.kit.compute import scheduler
from pages.kit.compute.bounded import Cache
from pages.kit.compute.scheduler import Priority, Scheduler
from pages.kit.session import streamlit_internals


def quietly():
    return nullcontext(lambda fraction, message: None)


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    for name in ("_TIME_SLICE_SECONDS", "_LONG_SECONDS", "_SILENT_SECONDS"):
        monkeypatch.setattr(scheduler, name, 1000)


@pytest.fixture
def pool():
    with ThreadPoolExecutor(30) as pool:
        yield pool


def test_no_more_work_at_once_than_there_are_slots(pool):
    slots, inside, counts = Scheduler(2), set(), []
    both_inside = threading.Event()

    def visit(name):
        with slots.slot(quietly):
            for priority in Priority:
                inside.add(name)
                counts.append(len(inside))
                if len(inside) == 2:
                    until(lambda: slots._waiting or both_inside.is_set())
                    both_inside.set()
                assert both_inside.wait(30)
                inside.remove(name)
                slots.yield_slot(priority)

    list(pool.map(visit, range(30)))
    assert (max(counts), len(counts), slots.run_count) == (2, 90, 0)


def test_a_late_picture_goes_before_early_curves(pool):
    slots, order, go = Scheduler(1), [], threading.Event()

    def curves():
        with slots.slot(quietly):
            slots.yield_slot(Priority.CURVES)
            order.append("curves begun")
            go.wait()
            slots.yield_slot()
            order.append("curves")

    def picture():
        with slots.slot(quietly):
            order.append("picture")

    first = pool.submit(curves)
    until(lambda: order)
    pool.submit(picture)
    until(lambda: slots._waiting)
    go.set()
    first.result()
    assert order == ["curves begun", "picture", "curves"]


@pytest.mark.parametrize("limit", ["_TIME_SLICE_SECONDS", "_SILENT_SECONDS"])
def test_a_long_run_starves_nobody_even_if_it_never_reports(pool, monkeypatch, limit):
    monkeypatch.setattr(scheduler, limit, 0.02)
    slots, begun, served = Scheduler(1), threading.Event(), threading.Event()

    def endless():
        with slots.slot(quietly):
            begun.set()
            while not served.wait(0.002):
                if limit == "_TIME_SLICE_SECONDS":
                    slots.yield_slot()

    def short():
        with slots.slot(quietly):
            served.set()

    pool.submit(endless)
    begun.wait()
    pool.submit(short)
    was_served = served.wait(30)
    served.set()
    assert was_served


def test_a_run_that_leaves_the_queue_keeps_no_slot(pool):
    slots = Scheduler(1)

    def leave(fraction, message):
        raise InterruptedError

    def visit(waiting):
        with slots.slot(waiting):
            return "served"

    with slots.slot(quietly), pytest.raises(InterruptedError):
        pool.submit(visit, lambda: nullcontext(leave)).result()
    assert pool.submit(visit, quietly).result(30) == "served"


@pytest.mark.parametrize("giving_up", [0, 2])
def test_one_computes_while_the_others_wait(pool, giving_up):
    runs, waiting = [], set()

    def compute():
        runs.append(None)
        until(lambda: len(waiting) == 30 - len(runs))
        if len(runs) <= giving_up:
            waiting.clear()
            raise InterruptedError
        return "value"

    def wait(done, owner):
        waiting.add(threading.get_ident())
        done.wait()

    cache = Cache(0, wait)  # too small to keep it, which must not matter
    visits = [pool.submit(cache.once, "key", compute) for _ in range(30)]
    assert [one.result() for one in visits if not one.exception()] == ["value"] * (30 - giving_up)
    assert len(runs) == giving_up + 1


def test_streamlits_unpublished_names_may_go(monkeypatch):
    monkeypatch.setattr(streamlit_internals, "_context", object)
    streamlit_internals.forget_upload("a")
    streamlit_internals.close_session_unless_reconnected("a")
    assert (streamlit_internals.went_back(), streamlit_internals.session_id()) == (True, "")
