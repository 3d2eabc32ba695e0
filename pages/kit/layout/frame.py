"""What surrounds every page: style, navigation, notices, and a guard against tracebacks.

Streamlit's own discovery finds the pages, and the links are drawn here. With `st.navigation`, a
deep link to a fresh server would run its page without `app.py`.
"""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute import first_run
from pages.kit.compute.progress import progress_bar
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.compute.turns import page_turn
from pages.kit.session import cleanup, clicks, reload, state
from pages.kit.session.remembered import session
from pages.kit.session.settings import DEFAULT_SETTINGS, UPLOAD
from pages.kit.widgets import file_button
from pages.kit.widgets.components import click_channel, component, copy_button
from pages.kit.widgets.texts import ASSETS, asset, help_for, plain, with_controls
from tcore import InputError
from tcore.errors import MethodError
from tcore.runtime.parallel import serial_blas
from tcore.selection.method_file import VARIABLE, read_method_files
from tcore.selection.methods import add_methods
from tcore.views.parts.bundle import stylesheet
from tcore.views.parts.page import PAPER

NAME = "Coseparable Tensor Explorer"
FAULT = "Something went wrong on our side. Your data is safe; the server's log has the details."
CITATION = (
    "The method is from Juefei Chen, Longxiu Huang and Yimin Wei, [“Coseparable Nonnegative Tensor "
    f"Factorization with t-CUR Decomposition”]({PAPER})."
)
_STYLES = ("style.css", "streamlit.css", "explore.css")
_PROJECTED = ("Explore", "Learn")
PAGES = {
    "Explore": ("app.py", "grid_view"),
    "Inspect": ("pages/Inspect.py", "search"),
    "Apply": ("pages/Apply.py", "bolt"),
    "Compare": ("pages/Compare.py", "stacked_line_chart"),
    "Synthetic": ("pages/Synthetic.py", "science"),
    "Data": ("pages/Data.py", "folder_open"),
    "Learn": ("pages/Learn.py", "school"),
}
_CHOOSE_THEIR_OWN_FACE = ("Apply", "Compare")  # the worst, and where two results differ most


def link(page: str, label: str | None = None, view: str = "", **more: Any) -> None:
    """A link that carries the settings, so that it also works in a new tab."""
    script, icon = PAGES[page]
    if page == "Learn" and not more:  # other pages have their own views
        view = session().choices.course_view
    settings = state.current()
    if page in _CHOOSE_THEIR_OWN_FACE:
        settings = state.without_held_face(settings)
    query = settings.changed(view=view, **more).to_link()
    st.page_link(script, label=label or page, icon=f":material/{icon}:", query_params=query)


def copy_link() -> None:
    """A page has checked its settings by now, so they also go into the URL."""
    state.write_link()
    tooltip = "link_to_upload" if state.current().data == UPLOAD else "link"
    copy_button("copy-link", "Copy link", tooltip, query=urlencode(state.current().to_link()))


def heading(title: str, lead: str = "") -> DeltaGenerator:
    """The page's title and first sentence. Returns a place for buttons beside them."""
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        with st.container(key="title"):
            st.title(title, anchor=False)
            if lead:
                st.markdown(lead)
        buttons = st.container(width="content", horizontal=True, gap="xsmall", key="beside-title")
    with buttons:
        copy_link()
    return buttons


def _notices() -> None:
    """They float, so that they are seen wherever the page is scrolled to, and move nothing."""
    area = st.container(key="notices", gap="xsmall")
    place = area.empty()
    with area:
        file_button.show_trouble()
    if notices := session().notices:
        with place.container(horizontal=True, vertical_alignment="center", wrap=False, gap=None):
            st.warning("  \n".join(map(plain, notices)))
            st.button("OK", "notices-read", help_for("notices"), notices.clear, type="tertiary")


def _read_own_methods() -> None:
    """At every run, so that an edit counts. Only the server's environment can name code."""
    try:
        add_methods(read_method_files(os.environ.get(VARIABLE, "")))
    except InputError as error:
        st.error(plain(f"{VARIABLE} is left out. {error}"))


@contextmanager
def page(name: str) -> Iterator[None]:
    st.set_page_config(f"{name} · {NAME}", str(ASSETS / "logo.svg"), "wide")
    st.logo(asset("logo.svg"), size="large")
    styles = (*_STYLES, "projector.css") if name in _PROJECTED else _STYLES
    st.html(f"<style>{stylesheet()}{''.join(map(asset, styles))}</style>")
    session().start_run()
    click_channel()
    _read_own_methods()
    state.read_link(name)
    # The footer is drawn first, so that a page that stops has it too, but Tab reaches it last.
    body = st.container(key="body")
    with st.container(key="footer", gap=None):
        session().run.credit_place = st.empty()
        st.caption(CITATION)
    with body, _body(name):
        yield


@contextmanager
def _body(name: str) -> Iterator[None]:
    with st.container(horizontal=True, key="navigation"):
        for other in PAGES:
            with st.container(width="content", key="here" if other == name else None):
                link(other)
        session().run.data_place = st.container(width="content", key="data-place")
    with st.container(key="keyboard"):
        component("keyboard", "keyboard.js", None, "keyboard-start")
        file_button.watch_downloads()
    session().run.progress_bar = st.container(key="progress").empty()
    first_run.make_place()
    first_run.restart_if_asked()
    _notices()
    try:
        cleanup.watch_for_disconnect()
        reload.exchange_key()
        # The slot is held for the whole run, since drawing takes the GIL too.
        with SCHEDULER.slot(progress_bar), serial_blas(), page_turn():
            yield
            first_run.run_has_ended()
            reload.record_uploads()
            cleanup.after_run()
            file_button.wait_for_late_files()
    except MethodError as error:  # it quotes the user's code, so no word of it names a control
        st.error(plain(error))
    except InputError as error:
        st.error(plain(with_controls(error)))
    except MemoryError:
        st.error("The server ran out of memory. Choose a smaller image size, or lower r1 and r2.")
    except Exception:
        logging.getLogger(__name__).exception("The %s page failed", name)
        st.error(FAULT)
        st.button("Back to the default settings", on_click=state.adopt, args=(DEFAULT_SETTINGS,))
    clicks.forget_undelivered()
    state.write_link()
