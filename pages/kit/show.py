"""Markup that answers clicks, paged galleries, and small downloads."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from pages.kit.texts import asset, help_for
from tcore.export.tables import csv_bytes


def clickable(key: str, html: str, on_pick: Callable[[int], object]) -> None:
    """Markup from `tcore.drawing.markup`, whose buttons call ``on_pick`` with their index."""
    component = st.components.v2.component(
        "clickable", html='<div class="clickable"></div>', js=asset("clickable.js"),
        isolate_styles=False,
    )  # fmt: skip

    def report() -> None:
        pick = st.session_state[key].get("pick")
        if isinstance(pick, int) and pick >= 0:
            on_pick(pick)

    component(key=key, data=html, on_pick_change=report)


def paged(
    key: str, indices: Sequence[int], per_page: int, first: int | None = None
) -> Sequence[int]:
    """A page turner, and the indices on its present page. It opens on the page of ``first``."""
    pages = math.ceil(len(indices) / per_page)
    if pages <= 1:
        return indices
    start = indices.index(first) // per_page + 1 if first in indices else 1
    page = st.pagination(pages, default=start, key=f"{key}-{pages}", max_visible_pages=7)
    return indices[(page - 1) * per_page : page * per_page]


def csv_button(
    name: str, records: Callable[[], Iterable[Mapping[str, Any]]], label: str = "CSV"
) -> None:
    """The file is made on the click, so it has whatever has finished by then."""
    st.download_button(
        label, lambda: csv_bytes(records()), f"{name}.csv", "text/csv", f"csv-{name}",
        help_for("csv"), "ignore", type="tertiary", icon=":material/download:",
    )  # fmt: skip
