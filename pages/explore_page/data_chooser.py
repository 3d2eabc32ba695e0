"""A row of pictures from which to choose the data, each with a line on what to notice."""

from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
import streamlit as st
from PIL import Image

from pages.kit.session import state
from pages.kit.session.settings import UPLOAD
from pages.kit.session.upload import upload
from pages.kit.sources import download_prompt
from pages.kit.widgets.galleries import clickable
from tcore import InputError
from tcore.data.catalogue import CATALOGUE, is_only_at_paper_size
from tcore.data.covers import cover
from tcore.data.images.originals import shrink_to_side
from tcore.drawing import markup


@dataclass(frozen=True)
class Example:
    """``if_small`` replaces ``settings`` where only the paper's copy of the set is at hand."""

    data: str
    title: str
    line: str
    settings: dict[str, Any] = field(default_factory=dict)
    if_small: dict[str, Any] = field(default_factory=dict)

    @property
    def values(self) -> dict[str, Any]:
        is_small = self.data in CATALOGUE and is_only_at_paper_size(self.data)
        return self.if_small if is_small else self.settings

    @property
    def is_open(self) -> bool:
        now = state.current()
        kind = "only" in self.settings, "jitter" in self.settings
        return now.data == self.data and kind == (now.only is not None, now.jitter is not None)


_PICTURED = (
    Example("lamps", "Lamps", "Rendered. Light simply adds up"),
    Example(
        "yaleb",
        "One person",
        "Real light adds up too",
        {"only": ("yaleB01",), "size": (96, 84), "r1": 24, "r2": 9},
        {"only": ("0",), "r1": 12, "r2": 6},
    ),
    Example("lamps", "Misaligned", "Shifts keep the score up", {"jitter": 12}),
    Example("sample", "Sample faces", "Strangers add up to a blur"),
    Example("orl", "ORL", "People lean on look-alikes", {"size": (56, 46), "r1": 20, "r2": 24}),
    Example(UPLOAD, "Your own", "Photos, arrays or a video"),
)
_LISTED = (
    Example("yaleb", "Yale B", "38 people, each under every lamp"),
    Example("frey", "Frey", "One man's expressions, from a video"),
    Example("cbcl", "CBCL", "Thousands of tiny faces"),
    Example("umist", "UMIST", "Heads that turn, which shifts cannot mimic"),
)
_EXAMPLES = (*_PICTURED, *_LISTED)


def _picture(example: Example) -> str:
    if example.data == UPLOAD:
        return '<i class="own"></i>'
    pixels = None
    with suppress(InputError):  # a damaged set is named when it is opened
        pixels = cover(example.data)
    if pixels is None:
        return '<i class="absent"></i>'
    if "jitter" in example.settings:
        pixels = np.maximum(np.roll(pixels, -14, axis=1) // 3, np.roll(pixels, 14, axis=1))
    return markup.image(Image.fromarray(shrink_to_side(pixels, 96)), example.title)


def _button(example: Example, body: str) -> str:
    about = f"{example.line}."
    if download_prompt.is_missing(example.data):
        about += " It needs a download; its terms are shown first."
    return (
        f'<button data-pick="{_EXAMPLES.index(example)}" title="{escape(about)}" '
        f'aria-pressed="{str(example.is_open).lower()}">{body}</button>'
    )


def _open(place: int) -> None:
    if place >= len(_EXAMPLES):
        return
    example = _EXAMPLES[place]
    if example.data == UPLOAD and (not upload() or example.is_open):
        st.session_state["wants_upload"] = True  # a callback cannot change the page
    else:
        state.open_data(example.data, **example.values)


def show() -> None:
    if st.session_state.pop("wants_upload", False):
        st.switch_page("pages/Data.py", query_params=state.current().changed(view="").to_link())
    pictured = "".join(
        _button(one, f"{_picture(one)}<span><b>{one.title}</b> {one.line}</span>")
        for one in _PICTURED
    )
    listed = "".join(_button(one, one.title) for one in _LISTED)
    buttons = f"{pictured}<div>{listed}</div>"
    attributes = 'class="showcase" role="group" aria-label="Data" data-answered-in-place'
    html = f"<div {attributes}>{buttons}</div>"
    clickable("showcase", html, _open)
