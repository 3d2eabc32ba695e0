"""Carry a visitor's uploads over a reload of the tab, which starts a new session.

The tab keeps a secret key in its `sessionStorage`, which no link holds and no visitor shares.
The key finds the old session's uploads for as long as that session is kept. The new session then
takes its place, so that an upload which it replaces is held nowhere else.
"""

import copy
import secrets
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from pages.kit.session import cleanup, state
from pages.kit.session.settings import UPLOAD
from pages.kit.session.streamlit_internals import session_id
from pages.kit.widgets.components import component

# The entries of the session that the address cannot restore.
_CARRIED = (
    "upload",
    "uploaded_files",
    "dropped_files",
    "opened",
    "result_without_data",
    "new_image_files",
    "new_images",
    "chosen_new_image",
)


@dataclass(eq=False)
class _Uploads:
    entries: dict[str, Any] = field(default_factory=dict)
    key: str = field(default_factory=secrets.token_urlsafe)
    session: str = field(default_factory=session_id)


# Only its session keeps an entry alive, so cleaning up after the session frees the uploads.
_BY_KEY: WeakValueDictionary[str, _Uploads] = WeakValueDictionary()


def record_uploads() -> str | None:
    """Note what the session has now, and return its key if that is anything."""
    mine: _Uploads = st.session_state.setdefault("uploads_for_reload", _Uploads())
    entries = {name: st.session_state[name] for name in _CARRIED if name in st.session_state}
    if any(entries.get(name) is not old for name, old in mine.entries.items()):
        st.session_state["has_dropped_upload"] = True
    mine.entries, st.session_state["has_uploads"] = entries, bool(entries)
    _BY_KEY[mine.key] = mine
    return mine.key if mine.entries else None


def _restore(key: object) -> None:
    earlier = _BY_KEY.get(key) if isinstance(key, str) else None
    if earlier and not st.session_state.get("tab_has_answered"):
        for name, value in earlier.entries.items():
            # A duplicated tab has the key too, and must not change the hints of the first.
            st.session_state.setdefault(name, copy.copy(value))
        if cleanup.close_if_disconnected(earlier.session):
            # With the same key, a second reload finds them even before the tab has been answered.
            st.session_state["uploads_for_reload"] = _Uploads(key=earlier.key)
            record_uploads()
    st.session_state["tab_has_answered"] = True


def exchange_key() -> None:
    """Give the tab this session's key, or ask for its old one. Wait if the page depends on it."""
    is_asking = state.has_browser() and not st.session_state.get("tab_has_answered")
    lacks_upload = state.current().data == UPLOAD and "upload" not in st.session_state
    lacks_images = state.current().own_images and "new_images" not in st.session_state
    must_wait = is_asking and (lacks_upload or lacks_images)
    data = {"key": record_uploads(), "isAsking": is_asking, "mustAnswer": must_wait}
    with st.container(key="tab-key"):
        component("tab-key", "tab_key.js", data, "tab-key-exchange", old_key=_restore)
    if must_wait:
        st.stop()
