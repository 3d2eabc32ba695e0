"""Show thumbnails of the current data set, with the notes on how it was read."""

from html import escape

import streamlit as st

from pages.kit.layout import frame, sidebar
from pages.kit.widgets.galleries import paged
from pages.kit.widgets.texts import with_controls
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.wording import by, counted


def show(display: Display) -> None:
    data = display.data
    prepared = Display(data, sharp=False)  # this sheet shows what the preparation did
    m, n, p = data.tensor.shape
    facts = f"{counted(n, display.noun)} of {by((m, p))}"
    if data.labels is not None:
        facts += f", {counted(len(set(data.labels.tolist())), 'label')}"
    notes = "".join(
        f"<li>{escape(with_controls(note))}</li>" for note in data.notes if note != NEGATIVE_NOTE
    )
    with st.container():
        if NEGATIVE_NOTE in data.notes:
            sidebar.ask_about_negatives()
    sheet = st.empty()
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        with st.container():
            tiles = [markup.tile_of(prepared, index) for index in paged("sheet", range(n), 32)]
        frame.link("Explore", "Explore it")
    body = f'<ul class="notes">{notes}</ul>' + markup.gallery(tiles, 58, display.aspect, "sheet")
    sheet.html(markup.panel(data.title, body, ". ".join(filter(None, [facts, data.credit]))))
