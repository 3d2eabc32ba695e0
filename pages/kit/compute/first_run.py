"""Restart a session's first run if it is long, so that a slow browser can draw its controls.

Streamlit draws them in one batch, which starts again at every tick of its running icon. A browser
that needs longer than a tick would show neither links nor sliders until the work had ended. So the
first run stops, and the browser asks for the next once it has drawn them.
"""

import streamlit as st

from pages.kit.session import state
from pages.kit.widgets.components import component

_PLACE = "first_run_place"


def make_place() -> None:
    """For the start of every run, so that what follows keeps its position."""
    place = st.container(key="first-run").empty()
    is_due = state.has_browser() and not st.session_state.get("has_drawn")
    st.session_state[_PLACE] = place if is_due else None


def restart_next_run() -> None:
    """For a switch of pages that is followed by a new link.

    A slow browser changes its path only once it draws, and would put that link on the old path.
    """
    st.session_state.update(has_drawn=False, restart_at_once=True)


def restart_if_asked() -> None:
    if st.session_state.pop("restart_at_once", False):
        restart_if_first_run()


def run_has_ended() -> None:
    st.session_state["has_drawn"] = True


def restart_if_first_run() -> None:
    if (place := st.session_state.get(_PLACE)) is None:
        return
    run_has_ended()
    with place:
        component("drawn", "drawn.js", None, drawn=lambda _: None)
    st.stop()
