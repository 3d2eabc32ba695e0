"""Two results side by side."""

from collections.abc import Callable, Hashable
from uuid import uuid4

import streamlit as st

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets.components import component
from pages.kit.widgets.downloads import download_button
from pages.kit.widgets.texts import plain
from tcore.analysis.pair import Pair
from tcore.data.terms import sharing_notice
from tcore.factors.result import Factorization
from tcore.views.pair.page import Comparison
from tcore.views.pair.scene import pair_scene
from tcore.views.parts.display import Display
from tcore.views.parts.overview import names_apart

Results = tuple[Factorization, Factorization]


def show(display: Display, key: Hashable, results: Callable[[], Results]) -> Callable[[], None]:
    """``key`` identifies both results. The function that it returns adds a button to save them."""
    both = cache.remember("pair", key, results, None)

    face = state.current().face

    def draw() -> dict[str, object]:
        names = names_apart(*both, display.noun)
        return {
            "id": uuid4().hex,
            "scene": pair_scene(Pair(display.data.tensor, both), display, names),
        }

    def page() -> str:
        return Comparison(Pair(display.data.tensor, both), display, face).html

    def button() -> None:
        download_button("comparison.html", "A and B, as a page", page, "compare")
        st.caption(plain(sharing_notice(display.data, display.sharp)))

    data = cache.remember("pair scene", (key, display.token), draw, cache.DRAWN)
    data = data | {"at": face, "setting": "face"}
    component("pair", "#views/pair/main.js", data, at=lambda face: state.change(face=face))
    return button
