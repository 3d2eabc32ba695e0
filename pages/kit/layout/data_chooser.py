"""The one place where data is chosen: a menu of pictures at the end of the navigation."""

from contextlib import suppress

import numpy as np
import streamlit as st
from markupsafe import Markup
from PIL import Image

from pages.kit.session import state
from pages.kit.session.remembered import session, upload
from pages.kit.session.settings import SYNTHETIC, UPLOAD, defaults
from pages.kit.session.sizes import offered_sizes
from pages.kit.sources import download_prompt
from pages.kit.sources.examples import EXAMPLES, Example
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable
from pages.kit.widgets.texts import plain
from tcore import InputError
from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE
from tcore.data.covers import cover
from tcore.data.images.originals import shrink_to_side
from tcore.data.options import SUBSAMPLING
from tcore.inputs.dataset import Dataset
from tcore.pictures import markup
from tcore.pictures.templates import template


def _picture(example: Example) -> Markup:
    if download_prompt.is_missing(example.data):
        return template(__file__).icon("absent")
    pixels = None
    if example.data in CATALOGUE:
        with suppress(InputError):  # a damaged set is named when it is opened
            pixels = cover(example.data)
    if pixels is None:
        return template(__file__).icon("own" if example.data == UPLOAD else "plain")
    if "jitter" in example.settings:
        pixels = np.maximum(np.roll(pixels, -14, axis=1) // 3, np.roll(pixels, 14, axis=1))
    return markup.image(Image.fromarray(shrink_to_side(pixels, 96)), "")


def _button(place: int, example: Example) -> Markup:
    line = example.line
    if download_prompt.is_missing(example.data):
        line += ". It needs a download"
    elif example.data == UPLOAD and (mine := upload()):
        line = mine.data.title
    return template(__file__).choice(place, example.is_open, _picture(example), example.title, line)


def _open(place: int) -> None:
    if place >= len(EXAMPLES):
        return
    session().tab.data_choices += 1
    if EXAMPLES[place].data == UPLOAD and (not upload() or EXAMPLES[place].is_open):
        session().choices.wants_data_page = True  # a callback cannot change the page
    else:
        EXAMPLES[place].open()


def show(data: Dataset | None) -> None:
    """``data`` is None while the chosen set has yet to be downloaded."""
    settings = state.current()
    if session().choices.wants_data_page:
        session().choices.wants_data_page = False
        st.switch_page("pages/Data.py", query_params=settings.changed(view="").to_link())
    title = f"{data.title[:40]}, {by(data.tensor.shape[::2])}" if data else "Choose data"
    # Under a new key the menu is closed, which it should be once data is chosen.
    key = f"data-menu-{session().tab.data_choices}"
    with session().run.data_place.popover(plain(title), icon=":material/image:", key=key):
        buttons = [_button(place, example) for place, example in enumerate(EXAMPLES)]
        menu = markup.box(
            "showcase", *buttons, role="group", aria_label="Data", data_answered_in_place=""
        )
        clickable("showcase", menu, _open)
        if data and settings.data != SYNTHETIC and data.is_images:
            size = data.tensor.shape[::2]
            offered = sorted({*offered_sizes(settings)[0], size}, reverse=True)
            labels = {choice: by(choice) for choice in offered}
            controls.choose("size", "Image size", labels, size)
        if any(getattr(settings, name) for name in SUBSAMPLING):
            controls.button("all_images", "Use all of its images", defaults(SUBSAMPLING))
