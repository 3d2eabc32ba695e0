"""Run the ticked methods on the present data, and lay out what they give."""

from functools import partial

import streamlit as st

from pages.compare_page import baselines, method_tables, same_face
from pages.compare_page.method_curves import MethodCurves
from pages.kit.compute import sweeps
from pages.kit.compute.progress import TooSlow, with_time_limit
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.downloads import csv_button
from pages.kit.widgets.method_choice import ticked_methods
from pages.kit.widgets.texts import help_for
from tcore.arrays import Record
from tcore.experiments.sweeps import plan
from tcore.experiments.trials import Trial
from tcore.progress import Progress
from tcore.rank_paths import rank_grid
from tcore.selection.methods import METHODS
from tcore.spec import model_of

_DEFAULT = ("greedy", "cos-ntf", "tcur-uniform", "medoids")
_POINTS = 4
_TIME_LIMIT = (3.0, 15.0)  # seconds: after the first, is a run on course for over the second?


def _trials(study: Study, methods: list[str]) -> list[Trial]:
    """The present ranks come first, since the table waits for them."""
    present, settings, (m, n, _) = study.by_method, study.settings, study.data.tensor.shape
    others = [(present.r1, r2) for r2 in rank_grid(present.r2, n, _POINTS)]
    others += [(r1, present.r2) for r1 in rank_grid(present.r1, m, _POINTS)]
    others = [pair for pair in others if pair != present.ranks]
    seeds = range(present.seed, present.seed + settings.repeats)
    specs = plan(methods, [present.ranks], seeds, **model_of(present))
    specs += plan(methods, others, seeds if settings.bands else seeds[:1], **model_of(present))
    return [Trial(study.data, spec, detailed=spec.ranks == present.ranks) for spec in specs]


def _held_back(trials: list[Trial], methods: list[str]) -> list[Trial]:
    """Without the methods that proved slow, until they are asked for. Finished runs still show."""
    slow, data = st.session_state.setdefault("slow_methods", {}), trials[0].data.digest
    for name in METHODS:
        left = [one for one in trials if one.method == name and not sweeps.finished([one])]
        if not (left and slow.get((data, name))):
            st.empty()  # or a notice that no longer holds would stay until the runs end
            continue
        trials = [one for one in trials if one not in left]
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                f":material/hourglass_top: **{METHODS[name].label} would take long** on this data. "
                f"At its pace so far a run takes {slow[data, name]:.0f} s. Runs left: {len(left)}."
            )
            if name == "cos-ntf":
                swapped = ("hybrid" if one == name else one for one in methods[:-1])
                instead = {"methods": tuple(dict.fromkeys(swapped))}
                controls.button("method", "Use hybrid instead", instead, type="primary")
            allowed = ({(data, name): None},)
            st.button("Run it anyway", f"allow-{name}", help_for("run"), slow.update, allowed)
    return trials


def _timed(trial: Trial, progress: Progress) -> Progress:
    """Stops the page at a slow run, and draws it again with that method held back."""
    slow, key = st.session_state["slow_methods"], (trial.data.digest, trial.method)
    if key in slow:
        return progress
    watched = with_time_limit(progress, *_TIME_LIMIT)

    def report(fraction: float, message: str) -> None:
        try:
            watched(fraction, message)
        except TooSlow as stopped:
            slow[key] = stopped.seconds
            st.rerun()

    return report


def _seconds_for(trials: list[Trial], timed: list[Record]) -> float:
    """By each method's time at the present ranks. One that failed there has none."""
    seconds = {one["method"]: one["seconds"] for one in timed}
    return sum(seconds.get(trial.method, 0) for trial in sweeps.left_to_run(trials))


def show(study: Study) -> None:
    present, display = study.by_method, study.display
    methods = ticked_methods("methods", _DEFAULT, ["random"])
    with st.container():
        trials = _held_back(_trials(study, methods), methods)
    errors = st.empty()
    at_present = [trial for trial in trials if trial.detailed]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header(f"At r1 = {present.r1} and r2 = {present.r2}", anchor=False)
        button = st.container(width="content")
        with st.container(width=150):
            last, face = study.data.tensor.shape[1] - 1, state.current().face
            controls.number("face", display.noun.capitalize(), 0, last, face, empty="typical")
        csv_button(
            "runs", partial(sweeps.finished, trials, sweeps.own_records()), "CSV of every run"
        )
    faces, table = st.empty(), st.empty()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("At other ranks", anchor=False)
        controls.switch("bands", "With every seed", state.current().bands)
        curves_button = st.container(width="content")
    curves = MethodCurves(study, methods, mine := baselines.hand_records(study))
    st.header("What each one picks", anchor=False)
    picks = st.empty()

    def draw(records: list[Record]) -> None:
        records = sorted(records, key=lambda one: methods.index(one["method"]))
        first = [one for one in records if one["seed"] == present.seed]
        faces.html(same_face.rebuilt(study, first + mine))
        others = baselines.records(study, records[0]) if records else []
        with table:
            method_tables.table(records + mine, others, display, len(records))
        with picks.container():
            method_tables.picks(first + mine, display)

    sweeps.stream_on_request("compare", "Run", at_present, draw, button, 0, _timed, errors)
    if not state.current().bands:
        trials = [trial for trial in trials if trial.spec.seed == present.seed]
    is_stopped = sweeps.left_to_run(at_present)  # then nothing may start unasked
    seconds = None if is_stopped else _seconds_for(trials, sweeps.finished(at_present))
    sweeps.stream_on_request(
        "curves", "Compute the curves", trials, curves.draw, curves_button, seconds, _timed, errors
    )
