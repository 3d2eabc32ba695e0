"""One face, as the sum of its terms."""

import streamlit as st

from pages.inspect_page.browser import arranged
from pages.kit import controls, equation, results
from pages.kit.results import Outcome
from pages.kit.show import csv_button
from pages.kit.sidebar import Study
from tcore.arrays import Indices
from tcore.drawing import overview
from tcore.experiments.trials import Record
from tcore.insight.recipes import Recipe, image_recipe


def term_records(recipe: Recipe, picks: Indices, name: str) -> list[Record]:
    columns = picks[recipe.slots], recipe.shifts, recipe.weights, recipe.shares
    names = name, "shift", "weight", "share"
    return [
        dict(zip(names, term, strict=True))
        for term in zip(*(one.tolist() for one in columns), strict=True)
    ]


def face_control(study: Study, face: int) -> None:
    with st.container(width=150):
        last = study.look.data.tensor.shape[1] - 1
        controls.number("face", study.look.noun.capitalize(), 0, last, face)


def show(study: Study, outcome: Outcome) -> None:
    look, result = study.look, outcome.result
    face, errors = results.chosen_face(study, outcome), results.errors_of(study, outcome)
    picture = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.container(width=150)
        order, _ = arranged("faces", look, errors.by_image)
        if face not in order:
            face = order[0]
        with picture:
            equation.show(study, outcome, face, order=order, with_residual=True)
            st.html(overview.legend(look))
        with number:
            face_control(study, face)
        csv_button(
            f"recipe-{face}",
            lambda: term_records(image_recipe(result, face), result.cols, "representative"),
        )
