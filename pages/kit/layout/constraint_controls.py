"""The controls for the user's constraints: the largest shift, and what is kept or ruled out."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit.session import state
from pages.kit.session.settings import ON_PICKS, Settings, defaults
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore import InputError
from tcore.constraints import Constraints
from tcore.selection.methods import METHODS
from tcore.wording import as_ranges, parse_ranges


def shift_limit(width: int, settings: Settings | None = None) -> Constraints:
    """The link's largest shift alone. One that allows every shift is no limit."""
    wanted = (settings or state.current()).max_shift
    return Constraints(wanted if wanted is not None and wanted < width // 2 else None)


def shift_slider(width: int, part: str = "", label: str = "Largest shift sideways, px") -> None:
    most, limit = width // 2, shift_limit(width).max_shift

    def store(value: int) -> None:
        state.change(max_shift=value if value < most else None)

    controls.slide("max_shift", label, 0, most, most if limit is None else limit, store, part)


def applied(shape: tuple[int, int, int], rows: int) -> Constraints:
    """The link's constraints, for the present method on data with so many ``rows`` or pixels."""
    settings, sizes = state.current(), (rows, shape[1])
    lists = {name: getattr(settings, name) for name in ON_PICKS}
    for name, indices in lists.items():
        if max(indices, default=0) >= (size := sizes[name.endswith("cols")]):
            notice = f"The setting {name} went past the last index, {size - 1}, and was cut there."
            state.correct(notice, **{name: tuple(one for one in indices if one < size)})
        if name.startswith("exclude") and len(indices) == size:
            state.correct(
                f"The setting {name} left nothing to pick, and was dropped.", **{name: ()}
            )
    try:
        constraints = Constraints.checked(sizes, shift_limit(shape[2]).max_shift, **lists)
    except InputError as error:
        state.correct(f"{error} Nothing is kept now.", keep_rows=(), keep_cols=())
    if METHODS[settings.method].takes_constraints:
        return constraints
    return replace(constraints, keep_rows=(), keep_cols=())


def present() -> Constraints:
    """For a callback: clicks can come faster than pages."""
    return Constraints(**{name: getattr(state.current(), name) for name in ON_PICKS})


def adopt(constraints: Constraints) -> None:
    """The method then picks again, so hand picks give way."""
    state.change(**{name: getattr(constraints, name) for name in ON_PICKS}, rows=None, cols=None)


def _store_text(name: str, text: str) -> None:
    try:
        indices = parse_ranges(text)
    except InputError as error:
        st.session_state["notices"] = [str(error)]
        return
    others, axis = replace(present(), **defaults([name])), int(name.endswith("cols"))
    adopt((others.keeping if name.startswith("keep") else others.excluding)(axis, indices))


def clear_button(key: str) -> None:
    controls.button(
        "unconstrain", "Clear them", defaults(ON_PICKS), key=key, icon=":material/undo:"
    )


def lists(row_noun: str, noun: str, is_applied: bool) -> None:
    """The way for a keyboard or a finger, and where the constraints show on every page."""
    settings = state.current()
    is_set = bool(present().keywords)
    if not is_applied:
        if is_set:
            st.caption("What you keep or rule out applies only on Explore and Inspect.")
        else:
            st.empty()
        return
    with st.expander("Kept and ruled out", is_set):
        for name in ON_PICKS:
            things = f"{(noun if name.endswith('cols') else row_noun).capitalize()}s"
            text = as_ranges(getattr(settings, name))
            st.text_input(
                f"{things} {'kept' if name.startswith('keep') else 'ruled out'}",
                text,
                placeholder="such as 0-20, 31",
                help=help_for(name.partition("_")[0]),
                **controls.bound(name, text, partial(_store_text, name)),
            )
        if is_set:
            clear_button("unconstrain-sidebar")
    method = METHODS[settings.method]
    if (settings.keep_rows or settings.keep_cols) and not method.takes_constraints:
        st.caption(f"{method.label} cannot keep picks, so it ignores those that you keep.")
    else:
        st.empty()
