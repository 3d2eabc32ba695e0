"""Carry a visitor's uploads over a reload of the tab, which starts a new session.

The tab keeps a secret key in its `sessionStorage`, which no link holds and no visitor shares.
The key finds the old session's uploads for as long as that session is kept. The new session then
takes its place, so that an upload which it replaces is held nowhere else. The key must never
enter the URL, since links are shared.
"""

import copy
from weakref import WeakValueDictionary

import streamlit as st

from pages.kit.session import cleanup, state
from pages.kit.session.remembered import session
from pages.kit.session.settings import UPLOAD
from pages.kit.session.upload import ReloadRecord
from pages.kit.widgets.components import component

# Only its session keeps a record alive, so cleaning up after the session frees the uploads.
_BY_KEY: WeakValueDictionary[str, ReloadRecord] = WeakValueDictionary()


def record_uploads() -> str | None:
    """Note what the session has now, and return its key if that is anything."""
    present = session()
    record = present.tab.reload
    if present.uploads.has_lost_any_of(record.uploads):
        present.has_dropped_upload = True
    record.uploads = copy.copy(present.uploads)
    _BY_KEY[record.key] = record
    return None if record.uploads.is_empty else record.key


def _restore(key: object) -> None:
    """Take the uploads of the session that has this key. A duplicated tab has the key too."""
    earlier = _BY_KEY.get(key) if isinstance(key, str) else None
    if earlier and not session().tab.has_sent_key:
        session().uploads.fill_from(earlier.uploads)
        if cleanup.close_if_disconnected(earlier.session_id):
            # With the same key, a second reload finds them even before the tab has been answered.
            session().tab.reload = ReloadRecord(key=earlier.key)
            record_uploads()
    session().tab.has_sent_key = True


def exchange_key() -> None:
    """Give the tab this session's key, or ask for its old one. Wait if the page depends on it."""
    settings, uploads = state.current(), session().uploads
    is_asking = state.has_browser() and not session().tab.has_sent_key
    lacks_upload = settings.data == UPLOAD and uploads.data_set is None
    lacks_images = settings.own_images and uploads.new_images is None
    must_wait = is_asking and (lacks_upload or lacks_images)
    data = {"key": record_uploads(), "isAsking": is_asking, "mustAnswer": must_wait}
    with st.container(key="tab-key"):
        component("tab-key", "tab_key.js", data, "tab-key-exchange", old_key=_restore)
    if must_wait:
        st.stop()
