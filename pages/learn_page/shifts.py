"""Figures for the tensor and the t-product."""

from functools import cache

import numpy as np
import streamlit as st

from pages.kit.session import state
from pages.kit.widgets.components import component
from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore.analysis.recipes import relative_gap
from tcore.arrays import Floats
from tcore.drawing import markup
from tcore.drawing.markup import Tile
from tcore.lessons import algebra
from tcore.wording import by

_STACKED_FACES = slice(helpers.FACE - 11, helpers.FACE + 1)
_TUBE = (6, 0, 0, 0, 0, 0, 0, 0, 4)  # in tenths
_SHOWN_ROW, _SHOWN_COLUMNS = 20, slice(10, 22)

_portrait = cache(algebra.portrait)


def stack_of_faces() -> Numbers:
    stack, settings = helpers.sample_faces().data.tensor[:, _STACKED_FACES], state.current()
    data = {
        "shape": stack.shape,
        "levels": helpers.levels(stack),
        "cut": settings.cut,
        "at": 5 if settings.at is None else settings.at,
    }

    def take(chosen: object) -> None:
        if isinstance(chosen, list) and len(chosen) == 2:
            state.change(cut=chosen[0], at=chosen[1])

    component("shelf", "learn/shelf.js", data, slice=take)
    return {"shape": by(stack.shape)}


def _moved(face: Floats, shift: int) -> str:
    grey = helpers.sample_faces().grey
    moved, flat, whole = algebra.shifted_copy(face, shift)
    errors = [f"error {helpers.tiny(relative_gap(moved, one))}" for one in (flat, whole)]
    tiles = [
        Tile(grey(face), "The face", "Given"),
        Tile(grey(moved), "The face, moved", "Wanted"),
        Tile(grey(flat), "The best that a matrix can do", "A matrix's best", errors[0]),
        Tile(grey(whole), "The best that the t-product can do", "A tensor's best", errors[1]),
    ]
    return markup.strip(tiles, 230, None)


def why_not_flatten() -> Numbers:
    face = _portrait()
    frames = helpers.once("shift", lambda _: {shift: _moved(face, shift) for shift in range(13)})
    helpers.flipbook("shift", "Pixels moved", frames, 6)
    return {"pixels": f"{face.size:,}", "credit": algebra.PORTRAIT_CREDIT}


def _tenths() -> tuple[int, ...]:
    return (state.current().tube or _TUBE)[: _portrait().shape[1]]


def tube() -> Numbers:
    data = {"levels": helpers.levels(_portrait()), "tube": ",".join(map(str, _tenths()))}
    component("tube", "learn/tube.js", data, tube=lambda text: state.change(tube=text))
    face, tenths = np.rint(255 * _portrait()), _tenths()
    weights = np.pad(tenths, (0, face.shape[1] - len(tenths))) / 10
    products = algebra.three_products(face, weights)
    with st.expander(f"The numbers: a piece of row {_SHOWN_ROW}, in grey levels"):
        panels = (
            markup.panel(name, helpers.numbers(one[_SHOWN_ROW, _SHOWN_COLUMNS]))
            for name, one in ({"The face": face} | products).items()
        )
        st.html(helpers.side_by_side(*panels))
    return {"p": len(weights), "credit": algebra.PORTRAIT_CREDIT}
