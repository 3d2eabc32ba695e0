"""One face, its rebuild, and what is left over."""

import streamlit as st

from pages.inspect_page.gallery import browse
from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.downloads import csv_button
from tcore.analysis.recipes import Recipe, image_recipe
from tcore.analysis.result import Analysis
from tcore.common.arrays import Indices, Record
from tcore.pictures import markup
from tcore.views.parts import captions, overview


def term_records(recipe: Recipe, picks: Indices, name: str) -> list[Record]:
    columns = picks[recipe.slots], recipe.shifts, recipe.weights, recipe.shares
    names = name, "shift", "weight", "share"
    return [
        dict(zip(names, term, strict=True))
        for term in zip(*(column.tolist() for column in columns), strict=True)
    ]


def face_control(study: Study, face: int) -> None:
    with st.container(width=150):
        last = study.data.tensor.shape[1] - 1
        controls.number("face", study.display.noun.capitalize(), 0, last, face)


def show(study: Study, analysis: Analysis) -> None:
    display, result = study.display, analysis.result
    face, errors = results.chosen_face(analysis), analysis.errors
    title = f"{display.noun.capitalize()} {face}: error {captions.percent(errors.by_image[face])}"
    pictures = overview.rebuild_of(
        result, display, errors, face, round(260 * min(1, display.aspect))
    )
    left, right = st.columns([0.6, 0.4], gap="medium")
    left.container(key="answer").html(markup.panel(title, pictures + overview.legend(display)))
    with left, st.container(horizontal=True, vertical_alignment="bottom"):
        face_control(study, face)
        csv_button(
            f"recipe-{face}",
            lambda: term_records(image_recipe(result, face), result.cols, "representative"),
            "CSV of its terms",
        )

    def marks(index: int) -> str:
        return f"{'representative' * (index in result.cols)} {'chosen' * (index == face)}"

    with right:
        browse("faces", display, errors.by_image, marks, lambda index: state.change(face=index), 20)
