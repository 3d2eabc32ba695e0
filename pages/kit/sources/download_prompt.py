"""Show a catalogue set's credit and terms, and ask before downloading it."""

from collections.abc import Callable

import streamlit as st

from pages.kit.compute.progress import progress_bar
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import DEFAULT_SETTINGS
from pages.kit.widgets.texts import plain
from tcore import InputError
from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE, is_at_hand, is_paper_tensor_at_hand
from tcore.data.download import fetch


def describe(name: str) -> None:
    entry = CATALOGUE[name]
    st.markdown(f"**{entry.title}** · {entry.count:,} faces of {by(entry.image_size)}")
    st.caption(f"{plain(entry.credit)}. {plain(entry.terms)}")


def download_button(name: str, then: Callable[[], object] = lambda: None) -> None:
    """Fetches the set, and draws the page again. After a failure, nothing has changed."""
    entry = CATALOGUE[name]
    size = f" ({entry.download_bytes / 1e6:.0f} MB)" if entry.download_bytes else ""
    label, note = f"Download {entry.title}{size}", "It is fetched once, checked and kept."
    if entry.remote and st.button(label, f"fetch-{name}", note, icon=":material/download:"):
        try:
            with SCHEDULER.without_slot(), progress_bar() as progress:
                fetch(entry.remote, progress)
        except InputError as error:
            st.error(plain(error))
        else:
            then()
            st.rerun()


def is_missing(name: str) -> bool:
    return name in CATALOGUE and not (is_at_hand(name) or is_paper_tensor_at_hand(name))


def ask_to_download(name: str) -> None:
    st.title(f"{CATALOGUE[name].title} is not on this machine yet", anchor=False)
    with st.container(border=True):
        describe(name)
        download_button(name)
    default = state.current().changed(data=DEFAULT_SETTINGS.data)
    previous = session().last_good_settings or default
    st.button(
        "Not now", help="Go back to the data you had.", on_click=state.adopt, args=(previous,)
    )
