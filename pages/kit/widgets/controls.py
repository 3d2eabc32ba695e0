"""Streamlit's input widgets, each bound to one setting and given its tooltip."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.widgets.texts import help_for

Store = Callable[[Any], object]

_serials = count()


def watched(key: str, value: Any, store: Store) -> dict[str, Any]:
    """Keywords for a widget that now holds ``value``, and hands any other to ``store``.

    Streamlit also reports a change when a lagging browser repeats the value of a dropped widget.
    """

    def on_change() -> None:
        nonlocal value
        if st.session_state[key] != value:
            value = st.session_state[key]
            store(value)

    return {"key": key, "on_change": on_change}


def bound(name: str, value: Any, store: Store | None = None, part: str = "") -> dict[str, Any]:
    """Keywords for a widget whose default is ``value``, and which hands a new one to ``store``.

    By default it goes to the setting ``name``. ``part`` tells apart the widgets of one setting.
    A value that changed elsewhere gets a new widget. Were the old one updated, a browser that is
    still a step behind would send its old value back, and so undo the change.
    """
    keys, base = session().page.control_keys, f"control-{name}{part}"
    if base not in keys or st.session_state.get(keys[base], value) != value:
        keys[base] = f"{base}-{next(_serials)}"
    return watched(keys[base], value, store or (lambda new: state.change(**{name: new})))


def preset_widget(key: str, value: object) -> None:
    """Give a new widget its first value. A number box with a default could not be cleared."""
    st.session_state.setdefault(key, value)


def set_widget(key: str, value: object) -> None:
    """For a callback, and a widget that is bound to no setting."""
    st.session_state[key] = value


def _explained(name: str, value: Any, store: Store | None, part: str = "") -> dict[str, Any]:
    return bound(name, value, store, part) | {"help": help_for(name)}


def slide(
    name: str,
    label: str,
    low: int,
    high: int,
    value: Any,
    store: Store | None = None,
    part: str = "",
) -> None:
    """With only one value to choose it is disabled, where `st.slider` would raise."""
    keywords = _explained(name, value, store, f"{part}-{low}-{high}")
    st.slider(label, low, max(high, low + 1), value, disabled=low >= high, **keywords)


def number(
    name: str,
    label: str,
    low: int,
    high: int,
    value: int | None,
    store: Store | None = None,
    part: str = "",
    empty: str | None = None,
) -> None:
    """A whole number. With ``empty``, the text for no number, it may be cleared."""
    keywords = _explained(name, value, store, f"{part}-{high}")
    if empty is not None:
        preset_widget(keywords["key"], value)
    st.number_input(label, low, high, None if empty else value, placeholder=empty, **keywords)


def choose(
    name: str, label: str, choices: Mapping[Any, str], value: Any, store: Store | None = None
) -> None:
    options = list(choices)
    keywords = _explained(name, value, store, _fingerprint(choices))
    st.selectbox(label, options, options.index(value), choices.__getitem__, **keywords)


def _fingerprint(choices: Mapping[Any, str]) -> str:
    """Browsers remember a choice by its text, so new texts need a new widget."""
    return f"-{hash(tuple(choices.values())):x}"


def switch(name: str, label: str, value: bool, store: Store | None = None) -> None:
    st.toggle(label, value, **_explained(name, value, store))


def segments(
    name: str,
    label: str,
    choices: Mapping[Any, str],
    value: Any,
    store: Store | None = None,
    **more: Any,
) -> None:
    """A row of buttons, of which exactly one is down."""
    keywords = _explained(name, value, store, _fingerprint(choices)) | more
    st.segmented_control(
        label,
        list(choices),
        default=value,
        required=True,
        format_func=choices.__getitem__,
        wrap=True,
        **keywords,
    )


def view(choices: Mapping[str, str], of_first: Collection[str] = ()) -> str:
    """The tabs of a page. Only the chosen one is computed, and it goes into the link.

    The first tab also answers to the views ``of_first``.
    """
    wanted = "" if state.current().view in of_first else state.current().view
    if wanted and wanted not in choices:
        state.correct(
            f"This page has no view called {wanted[:40]}, so it shows its first.", view=""
        )
    value = wanted or next(iter(choices))
    if len(choices) > 1:
        segments("view", "View", choices, value, label_visibility="collapsed", help=None)
    return value


def button(name: str, label: str, values: Mapping[str, Any], **more: Any) -> None:
    """A button that changes settings."""
    st.button(label, help=help_for(name), on_click=state.change, kwargs=dict(values), **more)


def data_button(name: str, label: str, data: str, **values: Any) -> None:
    """A button that opens a data set, with these settings."""
    st.button(label, f"{name}-{data}", help_for(name), partial(state.open_data, data, **values))


def remark(text: str) -> None:
    """A caption. An empty one holds its place, or what follows would show twice for a while."""
    if text:
        st.caption(text)
    else:
        st.empty()
