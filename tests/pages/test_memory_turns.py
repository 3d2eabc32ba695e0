"""Large runs take turns at the memory. Threads are stepped by events, and nothing is timed."""

import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

import numpy as np
import pytest

import tcore
from pages.kit.compute import idle_cores, paging, run_limits, turns
from pages.kit.compute.bounded import Cache
from pages.kit.compute.paging import Pager
from pages.kit.compute.reservations import RESERVATIONS, NoRoom, Reservations
from pages.kit.compute.scheduler import SCHEDULER
from tcore.analysis.result import Analysis
from tcore.data.source import Source
from tcore.runtime import memory
from tests.pages.visitor import held, standings

PATIENCE = 60
LINK = {"data": "sample", "limit": 20, "r1": 3, "r2": 2, "method": "even"}


@pytest.fixture
def pool():
    with ThreadPoolExecutor(8) as pool:
        yield pool


@pytest.fixture
def all_is_large(monkeypatch):
    monkeypatch.setattr(run_limits, "_SMALL_RUN", 0)
    monkeypatch.setattr(paging, "_LARGE_BYTES", 1000)


@contextmanager
def another_run(n_bytes, reservations=RESERVATIONS):
    """It holds so much until the block ends, or until the event that it gives is set."""
    has_begun, may_end = threading.Event(), threading.Event()

    def run():
        reservations.take(n_bytes, np.inf)
        has_begun.set()
        may_end.wait(PATIENCE)

    (thread := threading.Thread(target=run)).start()
    assert has_begun.wait(PATIENCE)
    try:
        yield may_end
    finally:
        may_end.set()
        thread.join()


def is_on_disk(array):
    return isinstance(array.base, paging._Mapping)


def test_runs_go_together_only_as_far_as_they_fit():
    reservations = Reservations()
    with another_run(6, reservations):
        reservations.take(4, room=10)
        with pytest.raises(NoRoom):
            reservations.take(5, room=10)
    reservations.take(99, room=10)
    assert reservations.total == 99


def test_those_who_wait_are_served_in_order_and_nobody_jumps_the_queue(pool):
    reservations, served, queued = Reservations(), [], []

    def visit(n_bytes, is_queued):
        reservations.wait(n_bytes, lambda: 10, lambda ahead: is_queued.set())
        served.append(n_bytes)
        reservations.release()

    with another_run(6, reservations):
        for n_bytes in (9, 2):
            queued.append(pool.submit(visit, n_bytes, is_queued := threading.Event()))
            assert is_queued.wait(PATIENCE)
        with pytest.raises(NoRoom):
            reservations.take(1, room=10)
    assert [visit.result(PATIENCE) for visit in queued] and served == [9, 2]


def test_two_runs_that_outgrow_each_other_and_share_a_result_both_end(pool, monkeypatch):
    monkeypatch.setattr(run_limits, "_resident_bytes", lambda: 0)
    monkeypatch.setattr(run_limits, "_at_rest", 0)
    shared, both_have_begun, totals = Cache(1), threading.Barrier(2), []

    def compute():
        memory.check(2e9, "")
        totals.append(RESERVATIONS.total)
        return "result"

    def download():
        attempts = count()

        def work():
            memory.check(1e9, "")
            if next(attempts) == 0:
                both_have_begun.wait(PATIENCE)
            return shared.once("key", compute)

        return turns.in_turn(work)

    downloads = [pool.submit(download) for _ in range(2)]
    assert [download.result(PATIENCE) for download in downloads] == ["result"] * 2
    assert totals == [2e9] and RESERVATIONS.total == 0


def test_a_large_page_waits_without_its_data_or_a_slot_and_says_so(
    visitor, all_is_large, monkeypatch
):
    seen, loaded = [], []
    read = Source.read
    monkeypatch.setattr(Source, "read", lambda *given: loaded.append(True) or read(*given))
    with another_run(2.6e9) as may_end:

        @contextmanager
        def progress_bar():
            def show(_fraction, message):
                seen.append((message, bool(loaded), bool(SCHEDULER._working)))
                may_end.set()

            yield show

        monkeypatch.setattr(turns, "progress_bar", progress_bar)
        me = visitor(**LINK, size="14x9")
    message, had_loaded, had_slot = seen[0]
    assert "memory" in message and not had_loaded and not had_slot
    assert me.picks == [[2, 7, 11], [5, 15]] and RESERVATIONS.total == 0


def test_a_visitor_who_moves_on_leaves_the_queue():
    reservations = Reservations()

    def move_on(_ahead):
        raise InterruptedError

    with another_run(6, reservations):
        with pytest.raises(InterruptedError):
            reservations.wait(9, lambda: 10, move_on)
        reservations.take(4, room=10)


def test_a_small_run_neither_waits_nor_is_stopped_while_others_fill_the_server(visit, monkeypatch):
    monkeypatch.setattr(run_limits, "_resident_bytes", count(2e9, 5e8).__next__)
    with another_run(2.6e9) as has_ended:
        assert not visit(data="sample", size="14x11").error
        assert RESERVATIONS.total and not has_ended.is_set()


def test_a_helper_that_finds_no_room_leaves_its_task_to_the_page(all_is_large):
    done = []
    helper = idle_cores.Helper([lambda _: done.append(memory.check(1e6, ""))], threading.Event())
    with another_run(2.6e9):
        helper.start()
        helper.join(PATIENCE)
        assert not (helper.is_alive() or done or RESERVATIONS.has_queue)


def test_a_long_sweep_gives_way_and_goes_on_where_it_was(visit, all_is_large, monkeypatch):
    waits, wait = [], RESERVATIONS.wait
    monkeypatch.setattr(turns, "_TURN_SECONDS", 0)
    monkeypatch.setattr(Reservations, "has_queue", True)
    monkeypatch.setattr(RESERVATIONS, "wait", lambda *given: waits.append(wait(*given)))
    app = visit("Compare", **LINK, size="9x7", methods="even,random", repeats=1, r1s="2,3", r2s="2")
    assert waits and not app.error and {"Evenly spaced", "Random"} <= set(standings(app))


def test_what_a_visitor_left_moves_to_disk_and_is_freed_though_callbacks_keep_it(all_is_large):
    data, busy, pager = tcore.load("sample", limit=20), tcore.load("sample", limit=9), Pager()
    analysis = Analysis(data, tcore.factorize(data, 3, 2))

    def arrays():
        return data.tensor, analysis.result.left, analysis.errors.rebuilt

    copies, originals = [array.copy() for array in arrays()], list(map(weakref.ref, arrays()))
    pager.use((analysis, busy))
    pager.leave(may_move=True)
    pager.use(busy)
    for _ in range(2):
        pager.page_out()
        assert all(map(np.array_equal, arrays(), copies)) and all(map(is_on_disk, arrays()))
    assert not any(original() is not None for original in originals)
    assert not is_on_disk(busy.tensor) and not list(paging.cache_folder().iterdir())


def test_without_a_folder_to_write_to_it_stays_in_memory(all_is_large, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TCORE_CACHE", str(tmp_path / "file" / "folder"))
    data, pager = tcore.load("sample"), Pager()
    pager.use(data)
    pager.leave(may_move=True)
    pager.page_out()
    assert not is_on_disk(data.tensor)


def test_a_full_server_moves_an_idle_visitors_data_but_no_upload(
    visitor, all_is_large, monkeypatch, faces, tmp_path
):
    np.save(tmp_path / "own.npy", faces[:, :12].swapaxes(0, 1))
    idle = visitor(**LINK, size="15x9")
    private = visitor(**LINK).upload("own.npy", (tmp_path / "own.npy").read_bytes()).go("Explore")
    before = idle.saved_result()
    monkeypatch.setattr(run_limits, "_resident_bytes", lambda: 2.6e9)
    monkeypatch.setattr(run_limits, "_at_rest", 0)
    visitor(**LINK, size="16x9")
    shown, own = (held(one.app, "analysis") for one in (idle, private))
    assert is_on_disk(shown.data.tensor) and is_on_disk(shown.errors.rebuilt)
    assert not any(map(is_on_disk, (own.data.tensor, own.result.left, own.errors.rebuilt)))
    np.testing.assert_array_equal(idle.saved_result().reconstruct(), before.reconstruct())
    assert len(idle.set("Key ", 4).picks[0]) == 4
