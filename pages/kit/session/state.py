"""Read and change the session's present `Settings`, and keep the URL in step with them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from pages.kit.session import changes
from pages.kit.session.settings import (
    DEFAULT_SETTINGS,
    OF_ROWS,
    RESET_WITH_DATA,
    UPLOAD,
    Settings,
    as_link,
    defaults,
    values_of,
)
from pages.kit.session.streamlit_internals import went_back
from pages.kit.session.upload import upload


def current() -> Settings:
    settings: Settings = st.session_state["settings"]
    return settings


def noun() -> str:
    """What an image of the data that was last on screen is called."""
    return str(st.session_state.get("noun", "face"))


def has_browser() -> bool:
    """A session that a test or a script drives has none, and so no component can answer it."""
    return st.context.locale is not None


def adopt(settings: Settings, notices: Sequence[str] = ()) -> None:
    """Take settings that the user chose. The notices show until the next choice."""
    st.session_state.update(settings=settings, notices=list(notices), chosen_here=True)


def switch_to(settings: Settings, notices: Sequence[str] = (), meant: tuple[str, ...] = ()) -> None:
    """`adopt`, and say what work is dropped, apart from the settings that were ``meant`` to go."""
    adopt(settings, [*notices, *changes.losses(current(), settings, noun(), meant)])


def refuse(reason: str) -> None:
    """Leave the settings as they are, and say why."""
    adopt(current(), [reason])
    st.session_state["refusals"] = st.session_state.get("refusals", 0) + 1


def change(**values: Any) -> None:
    """A browser can send any text for a choice, so values must pass the checks of a link."""
    parsed, faults = Settings.from_link(as_link(values.get("options", {}) | values))
    if faults:
        return
    old = current()
    new, notices = old.changed(**values_of(parsed, values)), list[str]()
    if old.data == new.data and (old.data != UPLOAD or upload()):
        new, notices = changes.rows_carried_over(old, changes.size_carried_over(old, new))
    carried_over = (name for name in OF_ROWS if getattr(new, name))
    switch_to(new, notices, (*values, *carried_over))


def open_data(data: str, **values: Any) -> None:
    """Start afresh on a set, with these settings. An upload comes back as it was left."""
    old = current()
    if Settings.from_link({"data": data})[1]:
        return
    new = old.changed(**defaults(RESET_WITH_DATA) | {"data": data} | values)
    if data == UPLOAD and (mine := upload()):
        left = replace(new, **values_of(mine.settings, (*RESET_WITH_DATA, "method")))
        asked = left if left.has_hand_picks else replace(left, method=old.method)
        new, _ = changes.rows_carried_over(left, asked)
    switch_to(new)


def latest(name: str, drawn: tuple[int, ...]) -> tuple[int, ...]:
    """For a callback that changes part of a setting: clicks can come faster than pages."""
    value = getattr(current(), name)
    return drawn if value is None else value


def change_part(name: str, drawn: tuple[int, ...], place: int, value: int) -> None:
    values = latest(name, drawn)
    change(**{name: (*values[:place], value, *values[place + 1 :])})


def correct(*notices: str, **values: Any) -> NoReturn:
    """Replace settings that cannot be used, say so, and draw the page again."""
    adopt(replace(current(), **values), [*st.session_state["notices"], *notices])
    st.rerun()


def _read(link: dict[str, str]) -> tuple[Settings, list[str]]:
    return Settings.from_link(link) if link else (DEFAULT_SETTINGS, [])


def read_link(page: str) -> None:
    """Take the settings from the URL, on arrival and after Back or Forward."""
    state, link = st.session_state, st.query_params.to_dict()
    chosen_here, same_page = state.pop("chosen_here", False), state.get("page") == page
    returned = not chosen_here and (link != state.get("link") or not same_page) and went_back()
    if "settings" not in state or returned:
        state["settings"], state["notices"] = _read(link)
        state.update(link=link, deferred=[])
    elif not same_page:
        # A link between pages changes the view, or the lesson, and may be older than the rest.
        linked = _read(link)[0]
        moved = current().changed(lesson=linked.lesson) if page == "Learn" and link else current()
        state.update(settings=moved.changed(view=linked.view), link=link)
        if not chosen_here:
            state["notices"] = []
        if state.get("page") == "Learn" and linked.view == "replay":  # of that lesson's method
            change(method=linked.method)
            del state["chosen_here"]
    if not same_page:
        state.update(page=page, control_keys={}, pictured=None)


def write_link() -> None:
    """Each new address is a step for Back, so settings are written only once they are corrected."""
    if any(
        _read(one) != (current(), [])
        for one in (st.query_params.to_dict(), st.session_state["link"])
    ):
        st.session_state["link"] = link = current().to_link()
        st.query_params.from_dict(link)
