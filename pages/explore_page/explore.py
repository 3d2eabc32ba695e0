"""The result at a glance: the picks, the figures, the core and some reconstructions."""

from dataclasses import replace

import streamlit as st

from pages.kit import controls, frame, results, state
from pages.kit.results import Outcome
from pages.kit.sidebar import Study
from tcore.drawing import overview
from tcore.experiments.cost import expected_seconds
from tcore.selection.methods import METHODS

_SLOW_SECONDS = 2
_LONG_SECONDS = 10


def _time_card(outcome: Outcome) -> tuple[str, str, str]:
    if outcome.seconds is None:
        return "Time taken", "none", "Opened from a file."
    done = "To fit your picks." if outcome.result.method is None else "To pick and to fit."
    return "Time taken", f"{outcome.seconds:.2f} s", done


def _quick_answer(study: Study) -> Outcome | None:
    """Greedy without swaps, or for pixels SPA+, if the real answer will keep the user waiting."""
    trial = study.trial
    if METHODS[trial.method].pixels:
        quick = replace(trial, method="spa+", options={})
    else:
        quick = replace(trial, method="greedy", options={"effort": 0})
    wait = expected_seconds(trial)
    if results.is_ready(trial) or wait < max(_SLOW_SECONDS, 2 * expected_seconds(quick)):
        return None
    return results.computed(quick)


def first_screen(study: Study) -> Outcome:
    look, trial, settings = study.look, study.trial, state.current()
    banner, figures_place = st.empty(), st.empty()
    left, right = st.columns([0.38, 0.62], gap="medium")
    rows_place, faces_place = left.empty(), right.empty()
    with left, st.container(width=250):
        last = look.data.tensor.shape[1] - 1
        controls.number(
            "backdrop", f"Draw on {look.noun}", 0, last, settings.backdrop, empty="the mean"
        )

    def draw(outcome: Outcome) -> None:
        faces_place.html(overview.representatives(outcome.result, look))
        rows_place.html(overview.key_rows(outcome.result, look, settings.backdrop))
        figures_place.html(overview.figures(outcome.result, _time_card(outcome)))

    if outcome := results.by_hand(trial):
        with banner:
            results.hand_picks_banner()
    else:
        if quick := _quick_answer(study):
            with banner.container(horizontal=True, vertical_alignment="center"):
                label = METHODS[trial.method].label
                text = f":material/hourglass_top: **A quick first answer**, while {label} runs."
                long = trial.method == "cos-ntf" and expected_seconds(trial) > _LONG_SECONDS
                st.markdown(text + " That takes long on this many images." * long)
                if long:
                    controls.button("method", "Use hybrid instead", {"method": "hybrid"})
            draw(quick)
        outcome = results.computed(trial)
        banner.empty()
    draw(outcome)
    return outcome


def core(study: Study, outcome: Outcome) -> None:
    result, noun = outcome.result, study.look.noun
    stored = result.storage
    st.header("The core", anchor=False)
    st.markdown(
        f"Those {'pixels' if result.pixels else 'rows'} of those {noun}s: all that is kept of the "
        "data. The rest is weights."
    )
    st.html(overview.core(result, study.look))
    all_rows = len(result.rows) == len(result.left)
    st.caption(
        f"Only nonzero weights are counted above, without their positions. With the zeros written "
        f"out there are {stored.dense:,} numbers, {stored.dense / stored.data:.0%} of the data."
        + " Every row is kept, so no row has really been picked."
        * all_rows
    )


def reconstructions(study: Study, outcome: Outcome) -> None:
    st.header("Rebuilt from the core", anchor=False)
    st.html(overview.examples(outcome.result, study.look, results.errors_of(study, outcome)))
    frame.link("Inspect", f"See the recipe of any {study.look.noun}")
