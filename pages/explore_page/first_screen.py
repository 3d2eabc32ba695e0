"""The first screen: the sum, what stands beside it, the error curves and the verdict."""

from collections.abc import Callable, Hashable
from dataclasses import replace

import streamlit as st

from pages.explore_page import lamp_map, misalignment, picks, rank_curves, toolbar
from pages.kit.compute import results
from pages.kit.compute.progress import TooSlow, working
from pages.kit.layout import constraint_controls
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.widgets import controls, equation
from tcore.analysis.result import Analysis
from tcore.experiments.trials import result_key
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByHand, ByMethod, Spec
from tcore.pictures import markup
from tcore.selection.methods import METHODS
from tcore.selection.options import STEPS

_TIME_LIMIT = (1.0, 4.0)  # seconds: after the first, is the run on course for over the second?


def _first_answer(data: Dataset, spec: Spec) -> tuple[Analysis, ByMethod | None]:
    """The result. If that turns out slow: a quick answer, and the specification that is awaited."""
    if isinstance(spec, ByHand) or session().page.pictured == _but_for_ranks(data, spec):
        return results.analysis_of(data, spec), None
    # Where the size of the data is what is slow, a quick answer would be hardly quicker.
    may_be_slow = STEPS in spec.entry.options or spec.options.get("effort", 0) >= 2
    try:
        analysis = results.analysis_of(data, spec, _TIME_LIMIT if may_be_slow else None)
    except TooSlow:
        method, options = ("spa+", {}) if spec.pixels else ("greedy", {"effort": 0})
        return results.analysis_of(data, replace(spec, method=method, options=options)), spec
    session().page.pictured = _but_for_ranks(data, spec)
    return analysis, None


def _but_for_ranks(data: Dataset, spec: ByMethod) -> Hashable:
    return result_key(data, replace(spec.unconstrained(), r1=1, r2=1))


def _quick_banner(method: str) -> None:
    label = METHODS[method].label
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/hourglass_top: **A quick first answer**, while {label} runs.")
        if method == "cos-ntf":
            controls.button("method", "Use hybrid instead", {"method": "hybrid"})


def _verdict(study: Study, analysis: Analysis) -> None:
    with working("The verdict", solves=True) as progress:
        verdict = analysis.verdict(progress)
    st.html(markup.verdict(verdict.phrases(study.display.noun)))


def show(study: Study) -> tuple[Analysis, Callable[[], None]]:
    """Draws the picture. The function that it returns adds the verdict and the curves, which take
    more fits.

    Nothing is drawn before the result is there, so the last picture stays, and Streamlit dims it.
    An `st.empty()` in its place would blank it.
    """
    analysis, awaited = _first_answer(study.data, study.spec)
    with st.empty():  # unlike an empty container, it drops the last run's banner at once
        if awaited:
            _quick_banner(awaited.name)
    toolbar.comparison(study, analysis)
    shows_shifts = misalignment.applies()
    has_aside = shows_shifts or lamp_map.applies()
    with st.container(key="first-screen", gap="xsmall"):
        sent = equation.beside_curves(study.display, analysis, results.chosen_face(analysis))
        # With a height, a place is held even while it is empty. The style sheet overrules it.
        curves = st.container(key="curves", height=232, border=False)
        aside = st.container(key="aside", height=250, border=False, gap=None) if has_aside else None
        verdict = st.container(key="verdict", height=42, border=False)
    if aside:
        with aside:
            if shows_shifts:
                misalignment.slider(study)
            else:
                lamp_map.show(study, analysis)
    constraint_controls.hand_picks_banner(study)
    if awaited:
        picks.show(study, analysis)
        results.computed(study.data, awaited)
        st.rerun()

    def add_rest() -> None:
        with verdict:
            _verdict(study, analysis)
        with curves:
            rank_curves.show(study, analysis, sent)
        if aside and shows_shifts:
            with aside:
                misalignment.chart(study)

    return analysis, add_rest
