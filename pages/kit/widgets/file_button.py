"""A button that makes a file when it is clicked, and the page's word if that fails or comes late.

Streamlit makes the file outside any run, from where nothing can be written on the page. So trouble
is noted in the session, and the browser asks for a run when it gives a download up.
"""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.kit.compute.progress import progress_bar
from pages.kit.compute.scheduler import POLL_SECONDS, SCHEDULER
from pages.kit.session.download import Download
from pages.kit.session.remembered import session
from pages.kit.session.subject import file_name
from pages.kit.widgets.components import component
from pages.kit.widgets.texts import help_for, plain, with_controls
from tcore import InputError

_FAULT = "That is a fault on our side. The server's log has the details."
_NO_MEMORY = "The server ran out of memory. Try again, or choose a smaller size or lower ranks."


def _downloads() -> list[Download]:
    return session().tab.downloads


def _failure(error: Exception) -> str:
    if isinstance(error, InputError):
        return with_controls(error)
    if isinstance(error, MemoryError):
        return _NO_MEMORY
    logging.getLogger(__name__).exception("A download failed")
    return _FAULT


def _make(
    downloads: list[Download], name: str, saved_as: str, make: Callable[[], bytes | str]
) -> bytes | str:
    download = Download(name, saved_as)
    downloads.append(download)
    try:
        download.content = make()
        if not download.is_late:
            downloads.remove(download)
        return download.content
    except Exception as error:
        download.failure = _failure(error)
        raise
    finally:
        download.done.set()


def file_button(label: str, name: str, make: Callable[[], bytes | str], **keywords: Any) -> None:
    """The file's name is the page's subject, and then ``name``. ``keywords`` are Streamlit's.

    ``make`` runs later, and without the session, so it must hold all that it saves.
    """
    drawn, saved_as = session().run.file_buttons, file_name(name)
    drawn[name] += 1  # a run that streams results draws its buttons again
    content = partial(_make, _downloads(), name, saved_as, make)
    key = f"file-{name}-{drawn[name]}"
    # A click starts no run, whose end could delete the file before the browser has fetched it.
    st.download_button(label, content, saved_as, key=key, on_click="ignore", **keywords)


def watch_downloads() -> None:
    """For the start of a run."""
    component("download-watch", "download_watch.js", None, given_up=lambda _: None)


def _forget(download: Download) -> None:
    if download in _downloads():
        _downloads().remove(download)


def show_trouble() -> None:
    """Why a file could not be made, or the file that the browser did not wait for."""
    for download in [download for download in _downloads() if download.done.is_set()]:
        key = f"download-{id(download)}"
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap=None):
            if download.failure:
                st.error(plain(f"{download.name} could not be made. {download.failure}"))
            else:
                st.success(plain(f"{download.name} took longer than the browser waits."))
                st.download_button(
                    "Save it",
                    partial(getattr, download, "content"),
                    download.saved_as,
                    key=f"{key}-save",
                    on_click="ignore",
                    type="primary",
                )
            st.button("OK", key, help_for("notices"), _forget, (download,), type="tertiary")


def wait_for_late_files() -> None:
    """For the end of a run. The next one offers them."""
    for download in _downloads():
        if download.is_late and not download.done.is_set():
            with SCHEDULER.without_slot(), progress_bar() as show:
                while not download.done.wait(POLL_SECONDS):
                    show(0, f"Still making {download.name}")
            st.rerun()
