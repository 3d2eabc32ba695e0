"""The first screen: the sum, what stands beside it, and the score on its scale."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from pages.explore_page import details, lamp_map, misalignment, score
from pages.kit import controls, equation, results
from pages.kit.results import Outcome
from pages.kit.sidebar import Study
from tcore.experiments.cost import expected_seconds
from tcore.experiments.trials import Trial
from tcore.selection.methods import METHODS

_SLOW_SECONDS = 2
_LONG_SECONDS = 10


def _quick_answer(trial: Trial) -> Outcome | None:
    """Greedy without swaps, or for pixels SPA+, if the real answer will keep the user waiting."""
    if METHODS[trial.method].pixels:
        quick = replace(trial, method="spa+", options={})
    else:
        quick = replace(trial, method="greedy", options={"effort": 0})
    wait = expected_seconds(trial)
    if results.is_ready(trial) or wait < max(_SLOW_SECONDS, 2 * expected_seconds(quick)):
        return None
    return results.computed(quick)


def _quick_banner(trial: Trial) -> None:
    label = METHODS[trial.method].label
    text = f":material/hourglass_top: **A quick first answer**, while {label} runs."
    with st.container(horizontal=True, vertical_alignment="center"):
        if trial.method == "cos-ntf" and expected_seconds(trial) > _LONG_SECONDS:
            st.markdown(f"{text} That takes long on this many images.")
            controls.button("method", "Use hybrid instead", {"method": "hybrid"})
        else:
            st.markdown(text)


def show(study: Study) -> tuple[Outcome, Callable[[], None]]:
    """Draws the picture. The function that it returns adds the numbers, which take more runs.

    Nothing is drawn before the result is there, so the last picture stays, and Streamlit dims it.
    """
    trial = study.trial
    but_for_ranks = replace(trial, r1=1, r2=1).key
    by_hand, quick = results.by_hand(trial), None
    if by_hand is None and st.session_state["pictured"] != but_for_ranks:
        quick = _quick_answer(trial)
    outcome = by_hand or quick or results.computed(trial)

    with st.empty():  # unlike an empty container, it drops the last run's banner at once
        if by_hand:
            results.hand_picks_banner()
        elif quick:
            _quick_banner(trial)
    has_aside = misalignment.applies() or lamp_map.applies()
    with st.container(key="stage", gap="xsmall"):
        equation.show(study, outcome, equation.chosen_face(study, outcome))
        # With a height, a place is held even while it is empty.
        scale = st.container(key="scale", height=46, border=False)
        aside = st.container(key="aside", height=172, border=False) if has_aside else None
    if aside and not misalignment.applies():
        with aside:
            lamp_map.show(study, outcome)
    st.session_state["pictured"] = but_for_ranks
    if quick:
        details.picks(study, quick)
        results.computed(trial)
        st.rerun()

    def add_numbers() -> None:
        scale.html(score.on_scale(study, outcome))
        if aside and misalignment.applies():
            with aside:
                misalignment.show(study, outcome)

    return outcome, add_numbers
