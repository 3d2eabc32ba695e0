"""The controls that describe a synthetic tensor."""

from functools import partial

import streamlit as st

from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import MAX_SEED, MAX_SHAPE, SYNTHETIC
from pages.kit.sources import datasets
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore.data.synthetic import FACE_COUNT, KINDS
from tcore.experiments.paper import NOISE_LEVELS
from tcore.views.parts.display import Display


def controls_and_tensor() -> Display:
    settings = state.current()
    source = datasets.synthetic_source(settings)
    shape, ranks = source.arguments["shape"], source.arguments["ranks"]
    with st.sidebar:
        titles = {name: kind.title for name, kind in KINDS.items()}
        controls.choose("kind", "Kind", titles, settings.kind)
        st.caption(KINDS[settings.kind].summary)
        sides = st.container(horizontal=True, gap="xsmall")
        for place in range(3):
            with sides, st.container(width=68):
                store = partial(state.change_part, "shape", shape, place)
                controls.number(
                    "shape", "mnp"[place], 1, MAX_SHAPE[place], shape[place], store, str(place)
                )
        for place, label in enumerate(("Planted rows, r1", "Planted slices, r2")):
            store = partial(state.change_part, "planted", ranks, place)
            top = max(ranks[place], min(shape[place], FACE_COUNT, 40))
            controls.slide("planted", label, 1, top, ranks[place], store, str(place))
        levels = sorted({0.0, *NOISE_LEVELS, 0.3, settings.noise})
        st.select_slider(
            "Noise",
            levels,
            settings.noise,
            lambda level: f"{level:g}",
            help=help_for("noise"),
            **controls.bound("noise", settings.noise, part=str(len(levels))),
        )
        controls.number("draw", "Tensor seed", 0, MAX_SEED, settings.draw)
    display = datasets.display_of(source, "synthetic")
    session().noun = display.noun
    return display


def use_everywhere() -> None:
    in_use = state.current().data == SYNTHETIC
    label = "In use on every page" if in_use else "Use on every page"
    controls.button("use", label, {"data": SYNTHETIC}, disabled=in_use)
