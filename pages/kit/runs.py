"""Many trials at once, drawn as they finish and kept when they are interrupted."""

import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Protocol

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.cache import RECORDS
from pages.kit.texts import help_for
from pages.kit.working import start_solver, working
from tcore.experiments.trials import Record
from tcore.progress import Progress, turn
from tcore.selection.methods import METHODS

_REDRAW_SECONDS = 1.0


class Job(Protocol):
    """A `Trial`, or anything else that runs to one record."""

    @property
    def key(self) -> Hashable: ...
    @property
    def method(self) -> str: ...
    @property
    def tags(self) -> Mapping[str, Any]: ...
    @property
    def detailed(self) -> bool: ...
    def run(self, progress: Progress | None = None) -> Record: ...


Watch = Callable[[Any, Progress], Progress]  # wraps the callback of one job


def _recall(trial: Job) -> Record | None:
    record = RECORDS.get((trial.key, True)) or (
        not trial.detailed and RECORDS.get((trial.key, False))
    )
    return {**record, **trial.tags} if record else None


def finished(trials: Sequence[Job]) -> list[Record]:
    return list(filter(None, map(_recall, trials)))


def stream(
    trials: Sequence[Job],
    draw: Callable[[list[Record]], object],
    go: bool = True,
    bar: DeltaGenerator | None = None,
    watch: Watch | None = None,
) -> None:
    """Draw what is known; then, if ``go``, run the rest and draw again from time to time."""
    records = [_recall(trial) for trial in trials]
    missing = [place for place, record in enumerate(records) if record is None]
    draw(list(filter(None, records)))
    if not (go and missing):
        return
    start_solver()
    due = time.monotonic() + _REDRAW_SECONDS
    with working(place=bar) as progress:
        for done, place in enumerate(missing):
            trial = trials[place]
            message = f"Run {done + 1} of {len(missing)}, {METHODS[trial.method].label}"
            report = turn(progress, done, len(missing), message)
            records[place] = trial.run(watch(trial, report) if watch else report)
            RECORDS.put((trial.key, trial.detailed), records[place])
            if place == missing[-1] or time.monotonic() >= due:
                draw(list(filter(None, records)))
                due = time.monotonic() + _REDRAW_SECONDS


def stream_on_request(
    name: str,
    label: str,
    trials: Sequence[Job],
    draw: Callable[[list[Record]], object],
    place: DeltaGenerator,
    at_once: bool = False,
    watch: Watch | None = None,
) -> None:
    """`stream`, with a button in ``place`` that starts and stops it."""
    flag, button = f"running-{name}", place.empty()
    go = st.session_state.get(flag, at_once)
    if left := len(trials) - len(finished(trials)):
        button.button(
            "Stop" if go else f"Continue ({left} runs left)" if flag in st.session_state else label,
            f"{name}-{go}", help_for("stop" if go else "run"),
            on_click=st.session_state.update, args=({flag: not go},),
            type="secondary" if go else "primary",
            icon=":material/pause:" if go else ":material/play_arrow:",
        )  # fmt: skip
    stream(trials, draw, go, watch=watch)
    if go:
        button.empty()
        st.session_state.pop(flag, None)
