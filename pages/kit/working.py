"""Progress on screen, which is also what lets a changed setting stop the work."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.texts import plain
from tcore.api import warm_up
from tcore.progress import Progress

_QUIET_SECONDS = 0.35
_FRAME_SECONDS = 0.1


@contextmanager
def working(title: str = "", place: DeltaGenerator | None = None) -> Iterator[Progress]:
    """A progress bar that appears only if the work lasts. Without a ``place``, it floats."""
    bar = place or st.session_state["progress_bar"]
    due = time.monotonic() + _QUIET_SECONDS

    def report(fraction: float, message: str) -> None:
        nonlocal due
        st.session_state.get("page")  # any use of the session raises once a newer run has begun
        if time.monotonic() >= due:
            text = ": ".join(filter(None, [title, message]))
            bar.progress(min(max(fraction, 0.0), 1.0), plain(text))
            due = time.monotonic() + _FRAME_SECONDS

    try:
        yield report
    finally:
        bar.empty()


class TooSlow(Exception):
    """A run was stopped because, by its own pace, it would take about ``seconds``."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def impatient(progress: Progress, grace: float, most: float) -> Progress:
    """Raises `TooSlow` if, after ``grace`` seconds, the run is on course for over ``most``."""
    start = time.monotonic()

    def report(fraction: float, message: str) -> None:
        progress(fraction, message)
        elapsed = time.monotonic() - start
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
