"""Mount one of our browser components: an ES module from assets/, or a view of tcore/views/."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.kit.session import clicks
from pages.kit.widgets.texts import ASSETS, help_for
from tcore.pictures import markup
from tcore.views.parts import bundle


def component(
    name: str, script: str | Path, data: object, key: str = "", **handlers: Callable[[Any], object]
) -> None:
    """Run ``script`` on an element whose class is ``name``. Handlers get whatever is sent.

    The handler called ``pick`` gets the clicks that clickable.js posts, of which none is lost.
    """
    key = key or name
    mount = st.components.v2.component(
        name.replace(" ", "-"),
        html=markup.box(name),
        js=bundle.module(ASSETS / script),
        isolate_styles=False,
    )

    def report(event: str) -> None:
        if (value := st.session_state.get(key, {}).get(event)) is not None:
            handlers[event](value)

    callbacks: dict[str, Any] = {f"on_{event}_change": partial(report, event) for event in handlers}
    if on_pick := handlers.get("pick"):
        callbacks["on_pick_change"] = partial(clicks.deliver, key, on_pick)
        if clicks.deliver(key, on_pick):
            st.rerun()  # what is above has been drawn without them
    mount(key=key, data=data, **callbacks)


def click_channel() -> None:
    """For the start of every run."""
    with st.container(key="clicks"):
        component(clicks.CHANNEL, "click_channel.js", clicks.receipt(), outbox=lambda _: None)


def copy_button(key: str, label: str, tooltip: str, **what: str) -> None:
    """It copies a ``text``, or the page's address with a ``query``."""
    data = {"label": label, "help": help_for(tooltip), "done": "Copied", **what}
    component("copy", bundle.VIEWS / "parts" / "copy.js", data, key)
