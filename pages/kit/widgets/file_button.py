"""A button that makes a file when it is clicked, and says so if that fails or takes too long."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.kit.session.subject import file_name
from pages.kit.widgets.texts import plain, with_controls
from tcore import InputError

BROWSER_SECONDS = 175  # Streamlit's page gives up waiting for a file after 180

_FAULT = "That file could not be made, by a fault on our side. The server's log has the details."
_NO_MEMORY = "The server ran out of memory. Try again, or choose a smaller size or lower ranks."


class _File:
    """The browser's request and the button's own run both ask for it, and it is made once."""

    def __init__(self, make: Callable[[], bytes | str]) -> None:
        self._make, self._lock = make, threading.Lock()
        self._content: bytes | str | None = None
        self.failure, self.is_late, self.is_offered = "", False, False

    def content(self) -> bytes | str:
        with self._lock:
            if self._content is None and not self.failure:
                self._try_to_make()
            if self._content is None:
                raise InputError(self.failure)
            return self._content

    def _try_to_make(self) -> None:
        start = time.monotonic()
        try:
            self._content = self._make()
        except InputError as error:
            self.failure = with_controls(error)
        except MemoryError:
            self.failure = _NO_MEMORY
        except Exception:
            logging.getLogger(__name__).exception("A download failed")
            self.failure = _FAULT
        self.is_late = time.monotonic() - start > BROWSER_SECONDS


@st.fragment
def _button(label: str, file: _File, name: str, keywords: dict[str, Any]) -> None:
    """The browser's request cannot write on the page, so the click also runs this fragment."""
    is_clicked = st.download_button(label, file.content, name, **keywords)
    if not (is_clicked and file.is_offered):  # a click that a page's run gets was on an older file
        file.is_offered = True
        return
    try:
        file.content()
    except InputError as error:
        st.error(plain(error))
        file.failure = ""  # so that another click tries again
        return
    if file.is_late:
        st.success("That took longer than the browser waits. The file is ready now: click again.")
        file.is_late = False


def file_button(label: str, name: str, make: Callable[[], bytes | str], **keywords: Any) -> None:
    """The file's name is the page's subject, and then ``name``. ``keywords`` are Streamlit's.

    ``make`` runs later, and without the session, so it must hold all that it saves.
    """
    drawn = st.session_state["file_buttons"]
    drawn[name] += 1  # a run that streams results draws its buttons again
    keywords["key"] = f"file-{name}-{drawn[name]}"
    with st.container(width="content"):  # or the fragment would fill its line
        _button(label, _File(make), file_name(name), keywords)
