"""Read and change the session's present `Settings`, and keep the URL in step with them."""

from typing import Any, NoReturn

import streamlit as st

from pages.kit.session.settings import DEFAULT_SETTINGS, Settings, as_link
from pages.kit.session.streamlit_internals import went_back


def current() -> Settings:
    settings: Settings = st.session_state["settings"]
    return settings


def has_browser() -> bool:
    """A session that a test or a script drives has none, and so no component can answer it."""
    return st.context.locale is not None


def adopt(settings: Settings) -> None:
    """Take settings that the user chose."""
    st.session_state.update(settings=settings, notices=[], chosen_here=True)


def change(**values: Any) -> None:
    """A browser can send any text for a choice, so values must pass the checks of a link."""
    parsed, notices = Settings.from_link(as_link(values.get("options", {}) | values))
    if not notices:
        adopt(current().changed(**{name: getattr(parsed, name) for name in values}))


def latest(name: str, drawn: tuple[int, ...]) -> tuple[int, ...]:
    """For a callback that changes part of a setting: clicks can come faster than pages."""
    value = getattr(current(), name)
    return drawn if value is None else value


def change_part(name: str, drawn: tuple[int, ...], place: int, value: int) -> None:
    values = latest(name, drawn)
    change(**{name: (*values[:place], value, *values[place + 1 :])})


def correct(notice: str, **values: Any) -> NoReturn:
    """Replace settings that cannot be used, say so, and draw the page again."""
    earlier = st.session_state["notices"]
    adopt(Settings(**vars(current()) | values))
    st.session_state["notices"] = [*earlier, notice]
    st.rerun()


def _read(link: dict[str, str]) -> tuple[Settings, list[str]]:
    return Settings.from_link(link) if link else (DEFAULT_SETTINGS, [])


def synchronize(page: str) -> list[str]:
    """Read the URL on arrival or after Back, write it otherwise. Returns the notices to show."""
    state, link = st.session_state, st.query_params.to_dict()
    chosen_here = state.pop("chosen_here", False)
    same_page = state.get("page") == page
    returned = same_page and not chosen_here and link != state.get("link") and went_back()
    if "settings" not in state or returned:
        state["settings"], state["notices"] = _read(link)
    elif not same_page:
        # A link between pages changes the view, or the lesson, and may be older than the rest.
        linked = _read(link)[0]
        moved = current().changed(lesson=linked.lesson) if page == "Learn" and link else current()
        state["settings"], state["notices"] = moved.changed(view=linked.view), []
    if not same_page:
        state.update(control_keys={}, pictured=None)
    # Rewriting an address that is right already would add a step that Back could never leave.
    is_right = not chosen_here and _read(link) == (current(), [])
    wanted = link if is_right else current().to_link()
    state.update(page=page, link=wanted)
    if link != wanted:
        st.query_params.from_dict(wanted)
    return list(state["notices"])
