"""Tick the methods that a table or a chart is to hold."""

from collections.abc import Collection, Sequence

import streamlit as st

from pages.kit.compute import sweeps
from pages.kit.session import state
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore.selection.methods import METHODS, own_methods


def ticked_methods(
    setting: str, default: Sequence[str], always: Collection[str] = (), sweep: str = ""
) -> list[str]:
    """Until the visitor chooses, the ``default`` ones are ticked, and the operator's own.

    Ticking any other method starts the ``sweep``, if one is named.
    """
    chosen = getattr(state.current(), setting)
    chosen = [*default, *own_methods()] if chosen is None else chosen
    offered = [name for name in dict.fromkeys([*default, *METHODS]) if name not in always]
    ticked = [name for name in offered if name in chosen]

    def store(names: list[str]) -> None:
        state.change(**{setting: tuple(names)})
        if sweep and set(names) - {*ticked, *default}:
            sweeps.start(sweep)

    st.pills(
        "Methods",
        offered,
        selection_mode="multi",
        default=ticked,
        format_func=lambda name: METHODS[name].label.replace("_", r"\_"),
        help=help_for(setting),
        wrap=True,
        **controls.bound(setting, ticked, store),
    )
    return [*ticked, *always]
