"""Read and change the session's present `Settings`, and keep the URL in step with them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from pages.kit.session import changes
from pages.kit.session.remembered import session, upload
from pages.kit.session.settings import (
    DEFAULT_SETTINGS,
    OF_A_SYNTHETIC,
    OF_ROWS,
    OF_THE_RESULT,
    PREPARATION,
    RESET_WITH_DATA,
    UPLOAD,
    Settings,
    as_link,
    defaults,
    values_of,
)
from pages.kit.session.streamlit_internals import commit, went_back

_OF_THE_IMAGES = ("data", "upload", *PREPARATION, *OF_A_SYNTHETIC)


def current() -> Settings:
    return session().settings


def noun() -> str:
    """What an image of the data that was last on screen is called."""
    return session().noun


def has_browser() -> bool:
    """A session that a test or a script drives has none, and so no component can answer it."""
    return st.context.locale is not None


def adopt(settings: Settings, notices: Sequence[str] = ()) -> None:
    """Take settings that the user chose. The notices show until the next choice."""
    present = session()
    present.settings, present.notices = settings, list(notices)
    present.tab.is_link_behind = True
    commit()


def switch_to(settings: Settings, notices: Sequence[str] = (), meant: tuple[str, ...] = ()) -> None:
    """`adopt`, and say what work is dropped, apart from the settings that were ``meant`` to go."""
    adopt(settings, [*notices, *changes.losses(current(), settings, noun(), meant)])


def refuse(reason: str) -> None:
    """Leave the settings as they are, and say why."""
    adopt(current(), [reason])
    session().tab.refusals += 1


def _differ(old: Settings, new: Settings, names: tuple[str, ...]) -> bool:
    return values_of(old, names) != values_of(new, names)


def holding_face(new: Settings) -> Settings:
    """Each result has its own typical face. For the one on screen to stay, the link names it."""
    old, shown = current(), session().page.shown_face
    is_open = new.face is None and not (new.lamp or new.versus or new.selected)
    if not is_open or _differ(old, new, _OF_THE_IMAGES) or not _differ(old, new, OF_THE_RESULT):
        return new
    session().choices.held_face = shown
    return replace(new, face=shown)


def without_held_face(settings: Settings) -> Settings:
    """Undo `holding_face`, unless the visitor has chosen another face since."""
    if settings.face == session().choices.held_face:
        return replace(settings, face=None)
    return settings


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
    switch_to(holding_face(new), notices, (*values, *carried_over))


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
    adopt(replace(current(), **values), [*session().notices, *notices])
    st.rerun()


def _read(link: dict[str, str]) -> tuple[Settings, list[str]]:
    return Settings.from_link(link) if link else (DEFAULT_SETTINGS, [])


def read_link(page: str) -> None:
    """Take the settings from the URL, on arrival and after Back or Forward.

    At other times an older URL counts for nothing, since a browser can lag behind the server.
    """
    link = st.query_params.to_dict()
    present = session()
    was_chosen, present.tab.is_link_behind = present.tab.is_link_behind, False
    is_new_page = present.page.name != page
    has_moved = link != present.tab.link or is_new_page
    if present.tab.link is None or (has_moved and not was_chosen and went_back()):
        present.settings, present.notices = _read(link)
        present.tab.link, present.deferred = link, []
    elif is_new_page:
        if not was_chosen:
            present.notices = []
        _follow(link, page)
    if is_new_page:
        present.turn_to(page)


def _follow(link: dict[str, str], page: str) -> None:
    """A link between pages changes the view, or the lesson, and may be older than the rest."""
    linked, _ = _read(link)
    present = session()
    if page == "Learn" and link:
        present.settings = present.settings.changed(lesson=linked.lesson)
    present.settings = present.settings.changed(view=linked.view)
    present.tab.link = link
    if present.page.name == "Learn" and linked.view == "replay":  # of that lesson's method
        change(method=linked.method)
        present.tab.is_link_behind = False


def write_link() -> None:
    """Each new address is a step for Back, so settings are written only once they are corrected."""
    links = st.query_params.to_dict(), session().tab.link or {}
    if any(_read(link) != (current(), []) for link in links):
        new_link = current().to_link()
        session().tab.link = new_link
        st.query_params.from_dict(new_link)
