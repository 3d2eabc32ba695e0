"""Galleries that report clicks, and page numbers for long ones."""

import math
from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from pages.kit.widgets.components import component
from tcore.pictures import markup
from tcore.views.parts.display import Display


def checked_pick(on_pick: Callable[[int], object]) -> Callable[[object], None]:
    """A handler that ignores whatever is no index, since a browser can send anything."""

    def report(pick: object) -> None:
        if isinstance(pick, int) and pick >= 0:
            on_pick(pick)

    return report


def clickable(key: str, html: str, on_pick: Callable[[int], object]) -> None:
    """Markup from `tcore.pictures.markup`, whose buttons call ``on_pick`` with their index."""
    component("clickable", "clickable.js", html, key, pick=checked_pick(on_pick))


def paged(key: str, indices: Sequence[int], per_page: int) -> Sequence[int]:
    """A page turner, and the indices on its present page."""
    pages = math.ceil(len(indices) / per_page)
    if pages <= 1:
        return indices
    page = st.pagination(pages, key=f"{key}-{hash(tuple(indices))}", max_visible_pages=7)
    return indices[(page - 1) * per_page : page * per_page]


def paged_gallery(
    key: str,
    display: Display,
    indices: Sequence[int],
    per_page: int,
    on_pick: Callable[[int], object],
    marks: Callable[[int], str],
    notes: Mapping[int, str],
    heading: tuple[str, str],
    width: int = 58,
) -> None:
    """Images to click, over their page turner. ``notes`` take the place of their labels."""
    place = st.container()
    tiles = [
        display.tile(index, marks(index), notes[index], clickable=True)
        for index in paged(key, indices, per_page)
    ]
    gallery = markup.gallery(tiles, width, display.aspect)
    with place:
        clickable(key, markup.panel(heading[0], gallery, heading[1]), on_pick)
