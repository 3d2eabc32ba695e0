"""Every use of Streamlit's unpublished Python names. Each does no harm if its name is gone.

Check them before raising the cap on Streamlit's version. Without them we lose the early freeing of
uploads, the telling of Back from a lagging browser, and a click's change being whole.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

_is_committed = ContextVar("is_committed", default=False)


def _context() -> Any:
    with suppress(ImportError):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        return get_script_run_ctx()
    return None


def went_back() -> bool:
    """Whether this run follows Back or Forward. A browser that merely lags sends an old URL too."""
    return getattr(_context(), "is_history_navigation", True)


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """Let a new request stop this run only until it calls `commit`.

    Streamlit stops a run at any use of the session, which can leave a change half made.
    """
    context = _context()
    usual: Any = getattr(context, "session_state", None)
    if not {"_state", "_yield_callback"} <= getattr(usual, "__dict__", {}).keys():
        yield
        return

    def stop_unless_committed() -> None:
        if not _is_committed.get():
            usual._yield_callback()

    _is_committed.set(False)
    context.session_state = type(usual)(usual._state, stop_unless_committed)
    try:
        yield
    finally:
        context.session_state = usual


def commit() -> None:
    """Say that a change has been made, so that `all_or_nothing` lets its block finish."""
    _is_committed.set(True)


def forget_upload(file_id: str) -> None:
    """Streamlit keeps its own copy of an upload until the session ends, even if its box is gone."""
    with suppress(AttributeError, TypeError):
        context = _context()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def forget_old_callbacks() -> None:
    """Streamlit keeps every callback for good, and with it any upload that it refers to."""
    with suppress(AttributeError, TypeError):
        context = _context()
        known = context.session_state._state._new_widget_state.widget_metadata
        present = context.shared.widget_ids_this_run.snapshot()
        for widget in known.keys() - present:
            if not any(
                widget_id in widget for widget_id in present
            ):  # as in the id of a component's events
                del known[widget]


def session_id() -> str:
    return getattr(_context(), "session_id", "")


def _runtime() -> Any:
    with suppress(ImportError, RuntimeError):
        from streamlit.runtime import get_instance

        return get_instance()
    return None


def is_connected(session: str) -> bool:
    with suppress(AttributeError, TypeError):
        return bool(_runtime().is_active_session(session))
    return True


def state_of(session: str) -> dict[str, Any]:
    """For the server's own thread alone."""
    with suppress(AttributeError, TypeError):
        kept = _runtime()._session_mgr.get_session_info(session)
        return dict(kept.session.session_state.filtered_state)
    return {}


def close_session_unless_reconnected(session: str) -> None:
    """For the server's own thread alone."""
    if is_connected(session):
        return
    with suppress(AttributeError, RuntimeError, TypeError):
        runtime = _runtime()
        kept = runtime._session_mgr.get_session_info(session)
        runtime.close_session(session)
        if kept is None:  # Streamlit has let it expire, without closing it
            runtime.uploaded_file_mgr.remove_session_files(session)
            runtime.media_file_mgr.clear_session_refs(session)
            remove_orphaned_downloads()
        else:  # the server's loop still refers to the last session it served
            kept.session.session_state.clear()
            kept.session.session_state._new_widget_state.widget_metadata.clear()


def remove_orphaned_downloads() -> None:
    """A download goes only at the second such pass, and closing its session makes the first."""
    with suppress(AttributeError, TypeError):
        _runtime().media_file_mgr.remove_orphaned_files()
