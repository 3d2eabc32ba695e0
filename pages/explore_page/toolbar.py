"""Above the sum: the main methods, the replay's link, the settings, and a result to compare."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute import results
from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.session.changes import UNDO
from pages.kit.session.study import Study
from pages.kit.widgets import controls, side_by_side
from pages.kit.widgets.texts import help_for, plain
from tcore.analysis.result import Analysis
from tcore.common.wording import by, counted
from tcore.model.spec import ByHand
from tcore.views.parts.captions import short_name

_METHODS = {"greedy": "Greedy (ours)", "cos-ntf": "CoS-NTF", "tcur-uniform": "t-CUR-DEIM"}


def _labels_in_words(count: int, noun: str) -> str:
    if noun != "face":
        return counted(count, "label")
    return "1 person" if count == 1 else f"{count} people"


def _settings_in_words(study: Study) -> str:
    """A set opens at settings that are not the paper's, so the first screen must name them."""
    settings, (m, n, p), noun = study.settings, study.data.tensor.shape, study.display.noun
    images = f"{counted(n, noun)} of {by((m, p))}"
    if settings.only:
        images = f"{_labels_in_words(len(settings.only), noun)}, {images}"
    if study.data.reference:
        images += ", aligned"
    fitting = study.spec.fitting.canonical(1 if study.spec.pixels else p)
    return ", ".join([images, *fitting.phrases()])


def show(study: Study) -> DeltaGenerator:
    """Returns the place of the button that keeps the result, which is not there yet."""
    spec = study.spec
    name, label = (
        (sidebar.BY_HAND, "Your hand picks")
        if isinstance(spec, ByHand)
        else (spec.name, spec.entry.label)
    )
    choices = _METHODS | {name: _METHODS.get(name, label)}
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        store = partial(sidebar.choose_method, spec)
        controls.segments(
            "method", "Who picks", choices, name, store, label_visibility="collapsed", help=None
        )
        frame.link("Inspect", "How were these picked?", "replay")
        st.container(key="settings-in-words").caption(_settings_in_words(study))
        return st.container(width="content")


def _set_versus(versus: str) -> None:
    """A face that the visitor never chose must not decide where the pair opens."""
    old = state.current()
    new = state.without_held_face(old).changed(versus=versus)
    notices = []
    if old.versus not in (None, versus):
        notices = [f"This took the place of the result that was kept for comparison. {UNDO}"]
    state.adopt(new, notices)


def versus_button(place: DeltaGenerator, study: Study, analysis: Analysis) -> None:
    versus = results.versus_link(study.settings, study.spec, analysis.result)
    place.button(
        "Keep for comparison",
        help=help_for("versus"),
        on_click=partial(_set_versus, versus),
        icon=":material/compare:",
    )


def comparison(study: Study, analysis: Analysis) -> None:
    """The result that was kept is A, and the present one B."""
    if (spec := results.versus_spec(study.data)) is None:
        st.empty()
        return
    versus, key = study.settings.versus, results.key_of(study.data, spec)
    present = results.versus_link(study.settings, study.spec, analysis.result)
    is_same = key == analysis.key or versus == present

    def both() -> side_by_side.Results:
        return results.versus_result(study.data, spec), analysis.result

    with st.container(border=True, gap="xsmall"):
        add_download = (
            None if is_same else side_by_side.show(study.display, (versus, key, analysis.key), both)
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            if add_download:
                add_download()
            else:
                st.markdown(
                    f"**{plain(short_name(analysis.result))} is kept for comparison.** Now change "
                    "the method, a rank or a pick, and the two will stand side by side."
                )
            controls.button(
                "end_versus", "Stop comparing", {"versus": None}, icon=":material/close:"
            )
