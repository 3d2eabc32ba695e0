"""Restart a session's first run if it is long, so that a slow browser can draw its controls.

Streamlit draws them in one batch, which starts again at every tick of its running icon. A browser
that needs longer than a tick would show neither links nor sliders until the work had ended. So the
first run stops, and the browser asks for the next once it has drawn them. `ui.hideTopBar` would
stop the ticks, but it also takes away the menu that switches the theme.
"""

import streamlit as st

from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.widgets.components import component


def make_place() -> None:
    """For the start of every run, so that what follows keeps its position."""
    place = st.container(key="first-run").empty()
    is_due = state.has_browser() and not session().tab.has_drawn
    session().run.restart_place = place if is_due else None


def restart_next_run() -> None:
    """For a switch of pages that is followed by a new link.

    A slow browser changes its path only once it draws, and would put that link on the old path.
    """
    tab = session().tab
    tab.has_drawn, tab.restarts_at_once = False, True


def restart_if_asked() -> None:
    if session().tab.restarts_at_once:
        session().tab.restarts_at_once = False
        restart_if_first_run()


def run_has_ended() -> None:
    session().tab.has_drawn = True


def restart_if_first_run() -> None:
    if (place := session().run.restart_place) is None:
        return
    run_has_ended()
    with place:
        component("drawn", "drawn.js", None, drawn=lambda _: None)
    st.stop()
