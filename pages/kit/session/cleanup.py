"""Free uploads and what was made of them: once they are replaced, and soon after a tab closes.

Streamlit keeps a disconnected session for a while, in case the browser comes back, but drops it
only when some other session ends.
"""

import asyncio
from contextlib import suppress

import streamlit as st

from pages.kit.compute.bounded import size_of
from pages.kit.compute.run_limits import free_memory
from pages.kit.session import streamlit_internals
from pages.kit.session.remembered import KEY, Session, session

_SHARE_OF_GRACE = 0.9  # once all of it has passed, Streamlit no longer finds the session
_COLLECT_SECONDS = 10
_LARGE_BYTES, _RECONNECT_SECONDS = 50e6, 1
_FETCH_SECONDS = 3  # for another visitor's browser to fetch a download that was just made

_timers: dict[str, tuple[asyncio.AbstractEventLoop, asyncio.TimerHandle]] = {}


def _cancel_timer(session_id: str) -> None:
    if session_id in _timers:
        _timers.pop(session_id)[1].cancel()


def _close(session_id: str) -> None:
    _cancel_timer(session_id)
    streamlit_internals.close_session_unless_reconnected(session_id)
    loop = asyncio.get_running_loop()
    loop.call_later(0.2, free_memory)  # once the session's own run has stopped
    loop.call_later(_FETCH_SECONDS, streamlit_internals.remove_orphaned_downloads)
    loop.call_later(_FETCH_SECONDS + 0.1, free_memory)


def _close_if_large(session_id: str) -> None:
    """Without uploads, the link restores all. Each reload would else add a copy of the data."""
    state = streamlit_internals.state_of(session_id)
    remembered: Session | None = state.get(KEY)
    if remembered and remembered.uploads.is_empty and size_of(state) > _LARGE_BYTES:
        _close(session_id)


def _on_disconnect(session_id: str) -> None:
    with suppress(RuntimeError):  # no server runs in this thread
        loop = asyncio.get_running_loop()
        grace = _SHARE_OF_GRACE * st.get_option("server.disconnectedSessionTTL")
        _cancel_timer(session_id)
        _timers[session_id] = loop, loop.call_later(grace, _close, session_id)
        loop.call_later(_RECONNECT_SECONDS, _close_if_large, session_id)


def close_if_disconnected(session_id: str) -> bool:
    """Without waiting for its browser to come back. Returns whether it was disconnected."""
    if (timer := _timers.get(session_id)) is None or streamlit_internals.is_connected(session_id):
        return False
    timer[0].call_soon_threadsafe(_close, session_id)
    return True


@st.cache_resource(ttl=_COLLECT_SECONDS, show_spinner=False)
def _free_memory_now_and_then() -> None:
    free_memory()


def after_run() -> None:
    """For the end of a run that has drawn all its widgets."""
    if session().has_dropped_upload:
        session().has_dropped_upload = False
        streamlit_internals.forget_old_callbacks()
        _free_memory_now_and_then.clear()
    _free_memory_now_and_then()


@st.cache_resource(scope="session", on_release=_on_disconnect, show_spinner=False)
def watch_for_disconnect() -> str:
    return streamlit_internals.session_id()
