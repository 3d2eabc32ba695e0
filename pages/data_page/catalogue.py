"""List the built-in data sets, with their credits, terms and buttons to use them."""

from functools import partial
from typing import Any

import streamlit as st

from pages.kit.layout import frame
from pages.kit.session import state
from pages.kit.sources import download_prompt
from pages.kit.sources.examples import open_set
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE, Preset, is_at_hand, is_only_at_paper_size


def _as_in_the_paper(preset: Preset) -> dict[str, Any]:
    r1, r2 = preset.ranks
    steps = {"size": preset.size, "per_label": preset.per_label, "rotate": 90 * preset.transposed}
    return steps | {"r1": r1, "r2": r2, "pin": False}


def show() -> None:
    for name, entry in CATALOGUE.items():
        with st.container(border=True, gap="xsmall"):
            download_prompt.describe(name)
            if preset := entry.preset:
                sampling = f", {preset.per_label} a person" if preset.per_label else ""
                st.caption(f"In the paper: {by(preset.size)}{sampling}, ranks {preset.ranks}.")
            if is_only_at_paper_size(name):
                st.caption("Only the paper's small copy is on this machine.")
            if not is_at_hand(name):
                download_prompt.download_button(name, partial(open_set, name))
            if download_prompt.is_missing(name):
                continue
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Use", f"open-{name}", help_for("open"), partial(open_set, name))
                if preset:
                    controls.data_button(
                        "preset", "Use as in the paper", name, **_as_in_the_paper(preset)
                    )
                if name == state.current().data:
                    frame.link("Explore", "In use: explore it")
