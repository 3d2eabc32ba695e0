"""Show the current data set's notes and thumbnails. A click drops an image, or brings it back."""

from dataclasses import replace

import streamlit as st

from pages.data_page import aligning
from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.sources.dropping import undropped
from pages.kit.widgets.galleries import clickable, paged
from pages.kit.widgets.texts import help_for, with_controls
from tcore.align.dataset import is_about_alignment
from tcore.common.wording import by, counted
from tcore.data.images.subsample import DROPPED
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.pictures import markup
from tcore.views.parts.display import Display


def _heading(display: Display) -> None:
    data = display.data
    m, n, p = data.tensor.shape
    facts = f"{counted(n, display.noun)} of {by((m, p))}"
    if data.labels is not None:
        facts += f", {counted(len(set(data.labels.tolist())), 'label')}"
    # The sheet shows what a click has dropped, and a new note above it would move it.
    hidden = (NEGATIVE_NOTE, DROPPED) if state.current().drop else NEGATIVE_NOTE
    shown = (note for note in data.notes if not note.startswith(hidden))
    notes = [with_controls(note) for note in shown if not is_about_alignment(note)]
    body = markup.bullets(notes, "notes")
    st.html(markup.panel(data.title, body, ". ".join(filter(None, [facts, data.credit]))))


def _page_of(count: int) -> list[int]:
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        with st.container():
            places = paged("sheet", range(count), 32)
        frame.link("Explore", "Explore it")
    return list(places)


def _sheet_to_click(display: Display) -> None:
    """Dropped images stay in their places, faded, so that nothing moves under the pointer."""
    whole, images = undropped(display.data)
    kept, noun, count = images.kept(), display.noun, len(images.names)
    index_at = {place: index for index, place in enumerate(kept)}
    suspects = [kept[index] for index in display.data.suspects]
    present, absent = Display(display.data, sharp=False), Display(whole, sharp=False)

    def tile(place: int) -> markup.Tile:
        if place in index_at:
            marks = "suspect" * (place in suspects)
            return replace(present.tile(index_at[place], marks), pick=place)
        alt = f"dropped, {whole.names[place]}"
        return markup.Tile(absent.image(place), alt, "", "dropped", place, "faded")

    gallery = st.container()
    st.caption(f"Click any {noun} to drop it, and again to bring it back.")
    with st.container(horizontal=True):
        if suspects:
            label = f"Drop {counted(len(suspects), f'outlined {noun}')}"
            st.button(label, "drop", help_for("drop"), images.drop, [suspects], type="primary")
        if len(kept) < count:
            label = f"Bring back {counted(count - len(kept), noun)}"
            st.button(label, "undrop", help_for("undrop"), images.keep, [range(count)])
    html = markup.gallery(map(tile, _page_of(count)), 58, display.aspect, "sheet")
    with gallery:
        clickable("sheet", html, images.toggle)


def show(display: Display) -> None:
    with st.container():
        if NEGATIVE_NOTE in display.data.notes:
            sidebar.ask_about_negatives()
    _heading(display)
    aligning.show(display)
    _sheet_to_click(display)
