"""Progress bars and time limits for long work, and the notice while the solver starts.

Reporting progress is also what lets a changed setting cancel the work.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.kit.compute.first_run import restart_if_first_run
from pages.kit.compute.idle_cores import Helper
from pages.kit.compute.run_limits import within_limits
from pages.kit.compute.scheduler import POLL_SECONDS, SCHEDULER, PageRun
from pages.kit.session.remembered import session, stop_if_overtaken
from pages.kit.widgets.texts import plain
from tcore.model.api import warm_up
from tcore.runtime.progress import Progress

_QUIET_SECONDS = 0.35
_FRAME_SECONDS = 1.0
_GRACE_SECONDS, _LONG_SECONDS = 4.0, 16.0
_STARTING = "Starting the solver. The very first start compiles it, for a few seconds."


def _is_slow(elapsed: float, fraction: float, grace: float, most: float) -> bool:
    return elapsed > grace and elapsed > most * fraction


def restart_first_run_if_long(elapsed: float, fraction: float) -> None:
    if _is_slow(elapsed, fraction, _GRACE_SECONDS, _LONG_SECONDS):
        restart_if_first_run()


@contextmanager
def progress_bar(title: str = "") -> Iterator[Progress]:
    """It floats, and appears only if the work lasts."""
    bar = session().run.progress_bar
    due, was_shown = time.monotonic() + _QUIET_SECONDS, False

    def show(fraction: float, message: str) -> None:
        nonlocal due, was_shown
        stop_if_overtaken()
        if time.monotonic() >= due:
            text = ": ".join(filter(None, [title, message]))
            bar.progress(min(max(fraction, 0.0), 1.0), plain(text))
            due, was_shown = time.monotonic() + _FRAME_SECONDS, True

    try:
        yield show
    finally:
        if was_shown:
            bar.empty()


@contextmanager
def working(title: str = "", solves: bool = False, is_one_run: bool = True) -> Iterator[Progress]:
    """The callback for any work that may last. It also lets more urgent visitors go first.

    Work that is not given it neither stops on a new setting nor yields its slot.
    If the work ``solves`` for weights, the solver is started first, and a run's limits apply.
    Work that is several runs must limit each itself.
    """
    if solves:
        _start_solver()
    start = SCHEDULER.clock()
    with progress_bar(title) as show:

        def report(fraction: float, message: str) -> None:
            show(fraction, message)
            restart_first_run_if_long(SCHEDULER.clock() - start, fraction)
            if SCHEDULER.current_run is not None:
                SCHEDULER.current_run.status = fraction, message
            SCHEDULER.yield_slot()

        yield within_limits(report) if solves and is_one_run else report


def wait_for(done: threading.Event, owner: PageRun | None) -> None:
    """Show another visitor's progress on what this one needs too."""
    if isinstance(threading.current_thread(), Helper):
        done.wait()
        return
    start, run = time.monotonic(), SCHEDULER.current_run
    with SCHEDULER.without_slot(), run.show_waiting() if run else progress_bar() as show:
        while not done.wait(POLL_SECONDS):
            fraction, message = owner.status if owner else (0.0, "")
            show(fraction, message)
            restart_first_run_if_long(time.monotonic() - start, fraction)


class TooSlow(Exception):
    """A run was stopped because, by its own pace, it would take about ``seconds``."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def with_time_limit(progress: Progress, grace: float, most: float) -> Progress:
    """Raises `TooSlow` if, after ``grace`` seconds, the run is on course for over ``most``."""
    start = SCHEDULER.clock()

    def report(fraction: float, message: str) -> None:
        progress(fraction, message)
        elapsed = SCHEDULER.clock() - start
        if _is_slow(elapsed, fraction, grace, most):
            raise TooSlow(elapsed / max(fraction, 0.01))

    return report


def _start_solver() -> None:
    """Keep compiling out of the times that the pages report."""
    if warm_up.cache_info().currsize:
        return
    # Compiling reports no progress, so only from another thread can it be seen to last.
    starter = threading.Thread(target=warm_up, daemon=True)
    starter.start()
    with st.spinner(_STARTING):
        starter.join(_GRACE_SECONDS)
        if starter.is_alive():
            restart_if_first_run()
            starter.join()
