"""Two results side by side."""

from collections.abc import Callable, Hashable

import streamlit as st

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets import views
from pages.kit.widgets.downloads import download_button
from pages.kit.widgets.texts import plain
from tcore.analysis.pair import Pair
from tcore.data.terms import sharing_notice
from tcore.factors.result import Factorization
from tcore.views.pair.page import Comparison
from tcore.views.pair.scene import pair_scene
from tcore.views.parts.display import Display

Results = tuple[Factorization, Factorization]


def show(display: Display, key: Hashable, results: Callable[[], Results]) -> Callable[[], None]:
    """``key`` identifies both results. The function that it returns adds a button to save them."""
    both = cache.remember("pair", key, results, None)
    face = state.current().face

    def scene() -> dict[str, str]:
        return pair_scene(Pair(display.data.tensor, both), display)

    def page() -> str:
        return Comparison(Pair(display.data.tensor, both), display, face).html

    def button() -> None:
        download_button("comparison.html", "A and B, as a page", page, "compare")
        st.caption(plain(sharing_notice(display.data, display.sharp)))

    views.show("pair", (key, display.token), scene, "face")
    return button
