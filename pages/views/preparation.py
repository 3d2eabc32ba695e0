"""Controls that crop, turn, resize and sub-sample the present data."""

import streamlit as st

from pages.kit import controls, frame, sources, state
from pages.kit.settings import MAX_SIDE, SYNTHETIC
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.export.look import Look


def _crop(m: int, p: int) -> None:
    crop = state.current().crop or (0, m, 0, p)

    def store(new: tuple[int, ...]) -> None:
        if new[0] < new[1] and new[2] < new[3]:
            state.change(crop=None if new == (0, m, 0, p) else new)

    controls.slide(
        "crop",
        "Crop, top to bottom",
        0,
        m,
        crop[:2],
        lambda span: store((*span, *crop[2:])),
        "-rows",
    )
    controls.slide(
        "crop",
        "Crop, left to right",
        0,
        p,
        crop[2:],
        lambda span: store((*crop[:2], *span)),
        "-columns",
    )


def show(look: Look) -> None:
    settings = state.current()
    if settings.data == SYNTHETIC:
        frame.link("Synthetic", "Set its shape and noise")
        return
    m, n, p = sources.original_shape(settings)
    height, width = look.data.tensor.shape[::2]
    if look.data.is_images and max(height, width) <= MAX_SIDE:
        sides = st.container(horizontal=True, gap="xsmall")
        first, second = sides.container(width=106), sides.container(width=106)
        with first:
            controls.number(
                "size",
                "Height",
                1,
                MAX_SIDE,
                height,
                lambda new: state.change(size=(new, width)),
                "-height",
            )
        with second:
            controls.number(
                "size",
                "Width",
                1,
                MAX_SIDE,
                width,
                lambda new: state.change(size=(height, new)),
                "-width",
            )
    _crop(m, p)
    turns = {0: "Not at all", 90: "A quarter left", 180: "Upside down", 270: "A quarter right"}
    controls.choose("rotate", "Rotate", turns, settings.rotate)
    if look.data.labels is not None:
        controls.number(
            "per_label",
            "Keep per label",
            1,
            max(n, settings.per_label or 0),
            settings.per_label,
            empty="all",
        )
    controls.number(
        "limit", "Keep in all", 1, max(n, settings.limit or 0), settings.limit, empty="all"
    )
    if settings.negatives or NEGATIVE_NOTE in look.data.notes:
        ways = {"": "Leave them", "shift": "Shift all values up", "clip": "Clip at zero"}
        controls.choose(
            "negatives",
            "Negative values",
            ways,
            settings.negatives or "",
            lambda way: state.change(negatives=way or None),
        )
