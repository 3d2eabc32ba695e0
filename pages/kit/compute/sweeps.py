"""Run many trials for a chart or a table. Finished ones are drawn at once, and cached."""

import math
import time
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, Protocol

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute.cache import RECORDS, memo
from pages.kit.compute.progress import start_solver, working
from pages.kit.compute.scheduler import SCHEDULER, Priority
from pages.kit.widgets.texts import help_for
from tcore.experiments.trials import Record
from tcore.progress import Progress, substep
from tcore.selection.methods import METHODS
from tcore.selection.request import Memo
from tcore.wording import counted

_REDRAW_SECONDS = 2.5
UNASKED_SECONDS = 40


class AnyTrial(Protocol):
    """A `Trial`, or a trial on held-out images: anything that runs to one record."""

    @property
    def record_key(self) -> Hashable: ...
    @property
    def method(self) -> str: ...
    @property
    def detailed(self) -> bool: ...
    def as_own(self, record: Record) -> Record: ...
    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record: ...


Watch = Callable[[Any, Progress], Progress]  # wraps the callback of one trial


def _cached(trial: AnyTrial) -> Record | None:
    """A detailed record also serves a trial that needs less."""
    record: Record | None = RECORDS.get((trial.record_key, True))
    return record if record or trial.detailed else RECORDS.get((trial.record_key, False))


def _run(trial: AnyTrial, watch: Watch | None, progress: Progress) -> Record:
    """A detailed record has a time, which leaves out any wait for a slot. Others may share work."""
    start, worked = time.monotonic(), SCHEDULER.clock()
    record = trial.run(
        watch(trial, progress) if watch else progress, None if trial.detailed else memo
    )
    if "seconds" in record:
        waited = time.monotonic() - start - (SCHEDULER.clock() - worked)
        record["seconds"] = max(0.0, record["seconds"] - waited)
    return record


def duration_in_words(seconds: float) -> str:
    """An estimate in words, no more exact than it is."""
    if seconds < 90:
        return f"about {max(5, 5 * round(seconds / 5))} seconds"
    return f"about {round(seconds / 60)} minutes"


def finished(trials: Sequence[AnyTrial]) -> list[Record]:
    return [trial.as_own(record) for trial in trials if (record := _cached(trial))]


def _distinct(trials: Sequence[AnyTrial]) -> list[AnyTrial]:
    """One of each group of trials that share a run."""
    return list({trial.record_key: trial for trial in trials}.values())


def left_to_run(trials: Sequence[AnyTrial]) -> list[AnyTrial]:
    return _distinct([trial for trial in trials if not _cached(trial)])


def stream(
    trials: Sequence[AnyTrial],
    draw: Callable[[list[Record]], object],
    go: bool = True,
    watch: Watch | None = None,
) -> None:
    """Draw what is known; then, if ``go``, run the rest and draw again from time to time."""
    records = {trial.record_key: record for trial in trials if (record := _cached(trial))}
    left = _distinct([trial for trial in trials if trial.record_key not in records])

    def draw_known() -> None:
        draw([one.as_own(records[one.record_key]) for one in trials if one.record_key in records])

    draw_known()
    if not (go and left):
        return
    start_solver()
    drawn = time.monotonic() if records else -math.inf
    with working() as progress:
        for done, trial in enumerate(left):
            SCHEDULER.yield_slot(Priority.CURVES)
            message = f"Run {done + 1} of {len(left)}, {METHODS[trial.method].label}"
            run = partial(_run, trial, watch, substep(progress, done, len(left), message))
            key = trial.record_key, trial.detailed
            records[trial.record_key] = _cached(trial) or RECORDS.once(key, run)
            # Drawing is work too, so the more visitors there are, the less often each gets it.
            pause = _REDRAW_SECONDS * SCHEDULER.run_count
            if trial is left[-1] or time.monotonic() - drawn >= pause:
                draw_known()
                drawn = time.monotonic()


def stream_on_request(
    name: str,
    label: str,
    trials: Sequence[AnyTrial],
    draw: Callable[[list[Record]], object],
    place: DeltaGenerator,
    seconds: float | None = None,
    watch: Watch | None = None,
) -> None:
    """`stream`, with a button in ``place`` that starts and stops it.

    ``seconds`` is how long the remaining runs should take. If that is short, they start unasked.
    """
    # A click on the button holds for these trials alone.
    flag, button = f"running-{name}", place.empty()
    about = hash(tuple(trial.record_key for trial in trials))
    clicked = st.session_state.get(flag, {})
    go = clicked.get(about, seconds is not None and seconds < UNASKED_SECONDS)
    if left := len(left_to_run(trials)):
        label = "Continue" if about in clicked else label
        cost = ", ".join([counted(left, "run"), *([duration_in_words(seconds)] if seconds else [])])
        button.button(
            "Stop" if go else f"{label} ({cost})",
            f"{name}-{go}",
            help_for("stop" if go else "run"),
            on_click=st.session_state.update,
            args=({flag: {about: not go}},),
            type="secondary" if go else "primary",
            icon=":material/pause:" if go else ":material/play_arrow:",
        )
    stream(trials, draw, go, watch)
    if go:
        button.empty()
        st.session_state.pop(flag, None)
