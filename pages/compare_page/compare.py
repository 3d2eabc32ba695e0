"""Run the ticked methods on the present data, and lay out what they give."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.compare_page import standings
from pages.compare_page.method_curves import MethodCurves
from pages.kit import controls, runs, state
from pages.kit.show import csv_button
from pages.kit.sidebar import Study
from pages.kit.texts import help_for
from tcore.experiments.cost import expected_seconds
from tcore.experiments.sweeps import plan, rank_ladder
from tcore.experiments.trials import Record, Trial
from tcore.selection.methods import METHODS

_POINTS = 5
_LONG_SECONDS = 90


def _tick_methods() -> list[str]:
    ticked = [name for name in state.current().methods if name != "random"]
    st.pills(
        "Methods", [name for name in METHODS if name != "random"], selection_mode="multi",
        default=ticked, format_func=lambda name: METHODS[name].label, help=help_for("methods"),
        wrap=True,
        **controls.bound("methods", ticked, lambda names: state.change(methods=tuple(names))),
    )  # fmt: skip
    return [*(name for name in METHODS if name in ticked), "random"]


def _trials(present: Trial, methods: list[str]) -> list[Trial]:
    """The present ranks come first, since the table waits for them."""
    m, n, _ = present.data.tensor.shape
    here = present.r1, present.r2
    others = [(present.r1, r2) for r2 in rank_ladder(present.r2, n, _POINTS)]
    others += [(r1, present.r2) for r1 in rank_ladder(present.r1, m, _POINTS)]
    seeds = range(present.seed, present.seed + state.current().repeats)
    planned = partial(plan, present.data, methods, seeds=seeds, pin_core=present.pin_core)
    return planned([here], detailed=True) + planned([pair for pair in others if pair != here])


def _hold_back_long(trials: list[Trial], methods: list[str]) -> list[Trial]:
    """Ask before a method takes minutes. Its finished runs still show."""
    allowed = st.session_state.setdefault("allowed_long", set())
    for name in methods:
        left = [one for one in trials if one.method == name and not runs.finished([one])]
        seconds, permit = sum(map(expected_seconds, left)), (trials[0].data.digest, name)
        if seconds < _LONG_SECONDS or permit in allowed:
            continue
        trials = [one for one in trials if one not in left]
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                f":material/hourglass_top: **{METHODS[name].label} would take long** on this data: "
                f"very roughly {seconds / 60:.0f} minutes for {len(left)} runs."
            )
            if name == "cos-ntf":
                instead = tuple(
                    dict.fromkeys(
                        "hybrid" if one == name else one for one in state.current().methods
                    )
                )
                controls.button(
                    "method", "Use hybrid instead", {"methods": instead}, type="primary"
                )
            st.button("Run it anyway", f"allow-{name}", help_for("run"), allowed.add, (permit,))
    return trials


def show(study: Study) -> None:
    present = replace(study.trial, options={})
    methods = _tick_methods()
    trials = _trials(present, methods)
    with st.container():
        trials = _hold_back_long(trials, methods)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"At r1 = {present.r1} and r2 = {present.r2}", anchor=False)
        button = st.container(width="content")
        csv_button("runs", partial(runs.finished, trials), "CSV of every run")
    table = st.empty()
    curves = MethodCurves(study, methods)
    st.header("What each one picks", anchor=False)
    picks = st.empty()

    def draw(records: list[Record]) -> None:
        here = [one for one in records if (one["r1"], one["r2"]) == (present.r1, present.r2)]
        here.sort(key=lambda one: methods.index(one["method"]))
        with table:
            standings.table(here, study.look)
        curves.draw(records)
        with picks.container():
            standings.picks([one for one in here if one["seed"] == present.seed], study.look)

    runs.stream_on_request("compare", "Run", trials, draw, button, at_once=True)
