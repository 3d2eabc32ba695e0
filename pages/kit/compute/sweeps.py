"""Run many trials for a chart or a table, and draw them as they finish.

A visitor sees only the runs that they asked for. Others' runs merely save them the wait.
"""

import math
import time
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, Protocol

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute.bounded import Cache
from pages.kit.compute.cache import RECORDS, memo
from pages.kit.compute.idle_cores import on_idle_cores
from pages.kit.compute.progress import working
from pages.kit.compute.run_limits import within_limits
from pages.kit.compute.scheduler import SCHEDULER, Priority
from pages.kit.compute.turns import give_way
from pages.kit.session.remembered import Stream, session
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for, plain
from tcore.common.arrays import Record
from tcore.common.wording import counted
from tcore.errors import MethodError, RunLimitError
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress, substep
from tcore.selection.methods import METHODS

_REDRAW_SECONDS = 2.5
UNASKED_SECONDS = 40
_FAILURE = "failure"  # the only entry of a failed run's record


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


def _cached(trial: AnyTrial, records: Cache) -> Record | None:
    """A detailed record also serves a trial that needs less."""
    record: Record | None = records.get((trial.record_key, True))
    return record if record or trial.detailed else records.get((trial.record_key, False))


def _run(trial: AnyTrial, watch: Watch | None, progress: Progress) -> Record:
    """A detailed record has a time, which leaves out any wait for a slot. Others may share work."""
    start, worked, progress = time.monotonic(), SCHEDULER.clock(), within_limits(progress)
    record = trial.run(
        watch(trial, progress) if watch else progress, None if trial.detailed else memo()
    )
    if "seconds" in record:
        waited = time.monotonic() - start - (SCHEDULER.clock() - worked)
        record["seconds"] = max(0.0, record["seconds"] - waited)
    return record


def _run_ahead(trial: AnyTrial, shared: Memo, progress: Progress) -> None:
    RECORDS.once((trial.record_key, False), partial(trial.run, progress, shared))


def duration_in_words(seconds: float) -> str:
    """An estimate in words, no more exact than it is."""
    if seconds < 90:
        return f"about {max(5, 5 * round(seconds / 5))} seconds"
    return f"about {round(seconds / 60)} minutes"


def finished(trials: Sequence[AnyTrial]) -> list[Record]:
    own = session().records
    records = (trial.as_own(record) for trial in trials if (record := _cached(trial, own)))
    return [record for record in records if _FAILURE not in record]


def _show_failures(place: DeltaGenerator, trials: Sequence[AnyTrial]) -> None:
    """One for each method that has failed. An operator's is tried again after an edit."""
    own, failures = session().records, {}
    for trial in reversed(trials):  # so that a method's first failure is the one that stays
        record = _cached(trial, own)
        if record and _FAILURE in record:
            failures[trial.method] = record[_FAILURE]
    if failures:
        place.error("  \n".join(map(plain, failures.values())))


def left_to_run(trials: Sequence[AnyTrial]) -> list[AnyTrial]:
    """One of each group of trials that share a run."""
    own = session().records
    by_run = {trial.record_key: trial for trial in trials if not _cached(trial, own)}
    return list(by_run.values())


def stream(
    trials: Sequence[AnyTrial],
    draw: Callable[[list[Record]], object],
    go: bool = True,
    watch: Watch | None = None,
    errors: DeltaGenerator | None = None,
    redraw_seconds: float = _REDRAW_SECONDS,
) -> None:
    """Draw what is known; then, if ``go``, run the rest and draw again as more is known.

    If an operator's method fails, or a run passes a limit, that shows in ``errors`` or else below,
    and the others carry on.
    """
    own = session().records
    for trial in left_to_run(trials) if go else ():
        if record := _cached(trial, RECORDS):
            own.put((trial.record_key, trial.detailed), record)
    draw(known := finished(trials))
    errors = errors or st.empty()
    _show_failures(errors, trials)
    if not (go and (left := left_to_run(trials))):
        return
    drawn = time.monotonic() if known else -math.inf
    ahead = [partial(_run_ahead, trial, memo()) for trial in left[1:] if not trial.detailed]
    with working(solves=True, is_one_run=False) as progress, on_idle_cores(ahead):
        for done, trial in enumerate(left):
            SCHEDULER.yield_slot(Priority.CURVES)
            message = f"Run {done + 1} of {len(left)}, {METHODS[trial.method].label}"
            run = partial(_run, trial, watch, substep(progress, done, len(left), message))
            key = trial.record_key, trial.detailed
            try:
                own.put(key, _cached(trial, RECORDS) or RECORDS.once(key, run))
            except MethodError as error:
                own.put(key, {_FAILURE: str(error)})
                _show_failures(errors, trials)
            except RunLimitError as error:
                own.put(key, {_FAILURE: f"{METHODS[trial.method].label}: {error}"})
                _show_failures(errors, trials)
            # Drawing is work too, so the more visitors there are, the less often each gets it.
            pause = redraw_seconds * SCHEDULER.run_count
            is_due = trial is left[-1] or time.monotonic() - drawn >= pause
            if is_due and len(records := finished(trials)) > len(known):
                draw(known := records)
                drawn = time.monotonic()
            if trial is not left[-1]:
                give_way()


def _click(name: str, about: int, goes: bool) -> None:
    session().choices.streams[name] = Stream(clicked_for=about, goes=goes)


def stream_on_request(
    name: str,
    label: str,
    trials: Sequence[AnyTrial],
    draw: Callable[[list[Record]], object],
    place: DeltaGenerator,
    seconds: float | None = None,
    watch: Watch | None = None,
    errors: DeltaGenerator | None = None,
) -> None:
    """`stream`, with a button in ``place`` that starts and stops it.

    ``seconds`` is how long the remaining runs should take. If that is short, they start unasked.
    """
    button = place.empty()
    about = hash(tuple(trial.record_key for trial in trials))
    if session().choices.streams[name].is_asked_to_start:
        _click(name, about, goes=True)
    last = session().choices.streams[name]
    was_clicked = last.clicked_for == about
    is_quick = seconds is not None and seconds < UNASKED_SECONDS
    go = last.goes if was_clicked else is_quick
    if left := len(left_to_run(trials)):
        label = "Continue" if was_clicked else label
        cost = ", ".join([counted(left, "run"), *([duration_in_words(seconds)] if seconds else [])])
        button.button(
            "Stop" if go else f"{label} ({cost})",
            f"{name}-{go}",
            help_for("stop" if go else "run"),
            on_click=partial(_click, name, about, goes=not go),
            type="secondary" if go else "primary",
            icon=":material/pause:" if go else ":material/play_arrow:",
        )
    stream(trials, draw, go, watch, errors)
    if go:
        button.empty()
        session().choices.streams[name] = Stream()


def start(name: str) -> None:
    """For a callback: as a click on the button of the stream with this name."""
    session().choices.streams[name].is_asked_to_start = True
    controls.set_widget(f"aside-{name}", False)


def stream_beside_measured(
    name: str,
    trials: Sequence[AnyTrial],
    unmeasured: Sequence[AnyTrial],
    draw: Callable[[list[Record]], object],
    place: DeltaGenerator,
    errors: DeltaGenerator,
) -> None:
    """`stream_on_request`, where ``draw`` shows our measured figures for what has no records.

    The button runs the ``unmeasured`` trials. Once those are done, it offers to repeat the rest.
    """
    button = place.container(width="content")
    is_new = bool(left_to_run(unmeasured))
    label = "Run the new lines" if is_new else "Run our lines again here, for some minutes"
    if not is_new:
        session().choices.streams[name].is_asked_to_start = False

    def draw_all(_: list[Record]) -> None:
        draw(finished(trials))

    has_begun = finished(trials) or session().choices.streams[name].goes
    if has_begun and place.toggle(
        "Put your run aside", key=f"aside-{name}", help=help_for("aside")
    ):
        button.empty()
        draw([])
    else:
        due = unmeasured if is_new else trials
        stream_on_request(name, label, due, draw_all, button, errors=errors)
