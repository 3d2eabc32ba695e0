"""The controls for the user's constraints and hand picks, and the lines that say what is set."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit.compute import picking, results
from pages.kit.session import state
from pages.kit.session.corrections import LONGEST_LIST
from pages.kit.session.settings import MAX_WHOLE, defaults
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for, plain
from tcore import InputError
from tcore.common.wording import as_ranges, parse_ranges
from tcore.inputs.constraints import ON_PICKS, Constraints
from tcore.selection.methods import METHODS


def shift_slider(width: int, part: str = "", label: str = "Largest shift sideways, px") -> None:
    most, present = width // 2, state.current().fitting.largest_shift(width)

    def store(value: int) -> None:
        state.change(max_shift=value if value < most else None)

    controls.slide("max_shift", label, 0, most, present, store, part)


def terms_box() -> None:
    most = state.current().max_terms
    controls.number("max_terms", "Most terms in a sum", 1, MAX_WHOLE, most, empty="any number")


def _store_text(name: str, text: str) -> None:
    try:
        indices = parse_ranges(text)
    except InputError as error:
        state.refuse(str(error))
        return
    add = Constraints.keeping if name.startswith("keep") else Constraints.excluding
    axis = int(name.endswith("cols"))
    picking.constrain(lambda present: add(replace(present, **defaults([name])), axis, indices))


def _clear_button(key: str) -> None:
    controls.button(
        "unconstrain", "Clear them", defaults(ON_PICKS), key=key, icon=":material/undo:"
    )


def lists(study: Study) -> None:
    """The way for a keyboard or a finger, and where the constraints show on every page."""
    settings, applied = study.settings, study.spec.constraints
    is_set = any(getattr(settings, name) for name in ON_PICKS)
    if not study.with_picks:
        controls.remark("What you keep or rule out does not apply in this view." * is_set)
        return
    with st.expander("Kept and ruled out", is_set):
        for name in ON_PICKS:
            things = f"{study.nouns[name.endswith('cols')].capitalize()}s"
            text = as_ranges(getattr(settings, name))
            st.text_input(
                f"{things} {'kept' if name.startswith('keep') else 'ruled out'}",
                text,
                placeholder="such as 0-20, 31",
                help=help_for(name.partition("_")[0]),
                **controls.bound(name, text, partial(_store_text, name)),
            )
        if is_set:
            _clear_button("unconstrain-sidebar")
    is_ignored = (settings.keep_rows, settings.keep_cols) != (applied.keep_rows, applied.keep_cols)
    label = METHODS[settings.method].label
    controls.remark(f"{label} cannot keep picks, so it ignores those that you keep." * is_ignored)


def summary(study: Study, constraints: Constraints) -> None:
    said = constraints.in_words(*study.nouns, most_letters=LONGEST_LIST)
    with st.empty():
        if said:
            with st.container(horizontal=True, vertical_alignment="center", key="constraints"):
                words = " ".join(f"**{title}:** {text}." for title, text in said.items())
                st.markdown(words, width="content")
                _clear_button("unconstrain")


def hand_picks_banner(study: Study) -> None:
    settings = state.current()
    words, label = "These are **your hand picks**, not the method's.", "Show the method's picks"
    if not settings.is_by_hand:
        words = "These are **the method's picks**. Your hand picks on Inspect make no core yet."
        label = "Forget the hand picks"
    elif name := results.absent_method(study.data, study.spec):
        words = f"These picks are by **{plain(name)}**, which this server lacks."
        words += " They count as hand picks."
        label = f"Show the picks of {METHODS[settings.method].label}"
    elif None in (settings.rows, settings.cols):
        axis = "key rows" if settings.cols is None else "representatives"
        words = f"The {axis} are **your hand picks**, and the rest is the method's."
    with st.empty():  # unlike an empty container, it drops the last run's banner at once
        if settings.has_hand_picks:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f":material/touch_app: {words}")
                controls.button("reset", label, defaults(("rows", "cols")))
