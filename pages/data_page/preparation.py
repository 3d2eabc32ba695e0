"""The sidebar's controls that crop, rotate, resize and sub-sample the current data set."""

from functools import partial

import streamlit as st

from pages.data_page import cropping, uploaded_files
from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import MAX_SIDE, SYNTHETIC
from pages.kit.session.sizes import full_size, original_shape
from pages.kit.sources import datasets
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.views.parts.display import Display


def _size_controls(size: tuple[int, ...]) -> None:
    full = full_size(state.current())

    def in_proportion(place: int, side: int) -> tuple[int, int]:
        other = min(MAX_SIDE, max(1, round(side * full[1 - place] / full[place])))
        return (other, side) if place else (side, other)

    is_proportional = size in (in_proportion(0, size[0]), in_proportion(1, size[1]))
    is_locked = session().choices.keeps_proportions and is_proportional

    def store(place: int, side: int) -> None:
        if is_locked:
            state.change(size=in_proportion(place, side))
        else:
            state.change_part("size", size, place, side)

    def lock(is_wanted: bool) -> None:
        session().choices.keeps_proportions = is_wanted
        if is_wanted:
            state.change(size=in_proportion(0, state.latest("size", size)[0]))

    sides = st.container(horizontal=True, gap="xsmall")
    for place, label in enumerate(("Height", "Width")):
        with sides.container(width=106):
            controls.number("size", label, 1, MAX_SIDE, size[place], partial(store, place), label)
    controls.switch("proportions", "Keep the proportions", is_locked, lock)


def _rotate(degrees: int) -> None:
    state.change(rotate=degrees)
    uploaded_files.follow_rotation()


def _label_filter(display: Display) -> None:
    settings = state.current()
    if settings.only is not None:  # the labels left out must stay on offer
        whole = settings.changed(
            only=None, per_label=1, limit=None, drop=None, size=(1, 1), align=False
        )
        labels = datasets.display_of(datasets.source_of(whole), "labels").data.labels
    else:
        labels = display.data.labels
    assert labels is not None
    chosen = list(settings.only or ())
    keywords = controls.bound(
        "only", chosen, lambda new: state.change(only=tuple(new) or None), f"-{settings.data}"
    )
    options = list(dict.fromkeys([*map(str, labels.tolist()), *chosen]))
    st.multiselect(
        "Keep only the labels",
        options,
        chosen,
        help=help_for("only"),
        placeholder="all",
        select_all=False,
        wrap=True,
        **keywords,
    )


def show(display: Display) -> None:
    settings = state.current()
    if settings.data == SYNTHETIC:
        frame.link("Synthetic", "Set its shape and noise")
        return
    n, size = original_shape(settings)[1], display.data.tensor.shape[::2]
    if display.data.is_images and max(size) <= MAX_SIDE:
        _size_controls(size)
    cropping.show(display)
    turns = {0: "Not at all", 90: "A quarter left", 180: "Upside down", 270: "A quarter right"}
    controls.choose("rotate", "Rotate", turns, settings.rotate, _rotate)
    if display.data.is_images:
        sidebar.jitter_control(display)
    if display.data.labels is not None:
        _label_filter(display)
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
    if settings.negatives or NEGATIVE_NOTE in display.data.notes:
        ways = {"": "Leave them", "shift": "Shift all values up", "clip": "Clip at zero"}
        controls.choose(
            "negatives",
            "Negative values",
            ways,
            settings.negatives or "",
            lambda way: state.change(negatives=way or None),
        )
