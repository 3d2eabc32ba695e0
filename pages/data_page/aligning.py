"""The switch for alignment, beside the mean image before and after it."""

import streamlit as st
from markupsafe import Markup
from PIL import Image

from pages.data_page import uploaded_files
from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.settings import SYNTHETIC, UPLOAD
from pages.kit.widgets import controls
from tcore.align.dataset import before_alignment, is_about_alignment
from tcore.pictures import markup
from tcore.views.parts.display import Display

_TILE_SIDE = 150  # the longer one
_SAMPLE = 400


def _store(is_wanted: bool) -> None:
    """A saved result may have had the files aligned as they were read."""
    state.change(align=is_wanted)
    uploaded = uploaded_files.accepted()
    if state.current().data == UPLOAD and uploaded and uploaded.hints.get("align"):
        uploaded_files.read_again(uploaded, align=None)


def _mean_before(display: Display) -> Image.Image:
    def compute() -> Image.Image:
        with working() as progress:
            before = before_alignment(display.data, _SAMPLE, progress)
        return Display(before, display.sharp).mean_portrait

    return cache.remember("mean before", display.token, compute, cache.DRAWN)


def _means(display: Display) -> Markup:
    """With the switch off, a gap holds the second one's place, so that nothing moves."""
    mean, is_original = f"The mean {display.noun}", display.shows_originals
    after: Image.Image | Markup
    if display.data.reference:
        before, after = _mean_before(display), display.mean_portrait
    else:
        before = display.mean_portrait
        after = markup.box("gap", style=f"aspect-ratio:{display.aspect:.4f}")
    tiles = [
        markup.Tile(before, f"{mean} before alignment", "Mean before", original=is_original),
        markup.Tile(after, f"{mean} after alignment", "Mean after", original=is_original),
    ]
    return markup.strip(tiles, round(_TILE_SIDE * min(display.aspect, 1)), display.aspect)


def show(display: Display) -> None:
    settings, noun = state.current(), display.noun
    if settings.data == SYNTHETIC or not (display.data.is_images or settings.align):
        st.empty()
        return
    with st.container(key="aligning", horizontal=True, vertical_alignment="top"):
        with st.container(width=2 * round(_TILE_SIDE * min(display.aspect, 1)) + markup.GAP):
            st.html(_means(display))
        with st.container(gap="xsmall"):
            is_on = settings.align or display.data.reference is not None
            controls.switch("align", f"Align the {noun}s", is_on, _store)
            notes = " ".join(filter(is_about_alignment, display.data.notes))
            why = f"The better they lie on one another, the sharper their mean {noun}."
            st.html(markup.paragraph(notes or why, "note"))
