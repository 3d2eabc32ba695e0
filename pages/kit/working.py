"""Progress on screen, which is also what lets a changed setting stop the work."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.texts import plain
from pages.kit.turns import POLL_SECONDS, TURNS, Job
from tcore.api import warm_up
from tcore.progress import Progress

_QUIET_SECONDS = 0.35
_FRAME_SECONDS, _LONGEST_FRAME_SECONDS = 1.0, 10.0


def frame_seconds() -> float:
    """The pause between updates, which grows during a page's first run.

    Each update restarts the drawing of whatever a browser is still loading, so a slow one would
    show no controls until the work had ended.
    """
    if not st.session_state.get("is_arriving"):
        return _FRAME_SECONDS
    return min(max(_FRAME_SECONDS, TURNS.clock()), _LONGEST_FRAME_SECONDS)


@contextmanager
def progress_bar(title: str = "", place: DeltaGenerator | None = None) -> Iterator[Progress]:
    """It appears only if the work lasts. Without a ``place``, it floats."""
    bar = place or st.session_state["progress_bar"]
    due, was_shown = time.monotonic() + _QUIET_SECONDS, False

    def show(fraction: float, message: str) -> None:
        nonlocal due, was_shown
        st.session_state.get("page")  # any use of the session raises once a newer run has begun
        if time.monotonic() >= due:
            text = ": ".join(filter(None, [title, message]))
            bar.progress(min(max(fraction, 0.0), 1.0), plain(text))
            due, was_shown = time.monotonic() + frame_seconds(), True

    try:
        yield show
    finally:
        if was_shown:
            bar.empty()


@contextmanager
def working(title: str = "", place: DeltaGenerator | None = None) -> Iterator[Progress]:
    """The callback for any work that may last. It also lets more urgent visitors go first."""
    with progress_bar(title, place) as show:

        def report(fraction: float, message: str) -> None:
            show(fraction, message)
            if TURNS.job is not None:
                TURNS.job.status = fraction, message
            TURNS.give_way()

        yield report


def wait_for(done: threading.Event, worker: Job | None) -> None:
    """Show another visitor's progress on what this one needs too."""
    with TURNS.aside(), progress_bar() as show:
        while not done.wait(POLL_SECONDS):
            show(*worker.status if worker else (0.0, ""))


class TooSlow(Exception):
    """A run was stopped because, by its own pace, it would take about ``seconds``."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def impatient(progress: Progress, grace: float, most: float) -> Progress:
    """Raises `TooSlow` if, after ``grace`` seconds, the run is on course for over ``most``."""
    start = TURNS.clock()

    def report(fraction: float, message: str) -> None:
        progress(fraction, message)
        elapsed = TURNS.clock() - start
        if elapsed > grace and elapsed > most * fraction:
            raise TooSlow(elapsed / max(fraction, 0.01))

    return report


def start_solver() -> None:
    """Keep compiling out of the times that the pages report."""
    if not warm_up.cache_info().currsize:
        with st.spinner(
            "Starting the solver. The very first start compiles it, for a few seconds."
        ):
            warm_up()
