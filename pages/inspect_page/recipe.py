"""One face, built up term by term."""

import streamlit as st

from pages.inspect_page.browser import browse
from pages.kit import controls, results, state
from pages.kit.results import Outcome
from pages.kit.show import csv_button
from pages.kit.sidebar import Study
from pages.kit.texts import help_for
from tcore.arrays import Indices
from tcore.drawing import markup, overview
from tcore.experiments.trials import Record
from tcore.insight.recipes import Recipe, image_recipe, relative_gap

_MOST_TILES = 60


def term_records(recipe: Recipe, picks: Indices, name: str) -> list[Record]:
    columns = picks[recipe.slots], recipe.shifts, recipe.weights, recipe.shares
    names = name, "shift", "weight", "share"
    return [
        dict(zip(names, term, strict=True))
        for term in zip(*(one.tolist() for one in columns), strict=True)
    ]


def chosen_face(study: Study, outcome: Outcome) -> int:
    """The one that was clicked, or else a typical one."""
    face = state.current().face
    if face is None:
        face = results.errors_of(study, outcome).examples(outcome.result.cols)["typical"]
    return face


def face_control(study: Study, face: int) -> None:
    with st.container(width=150):
        last = study.look.data.tensor.shape[1] - 1
        controls.number("face", study.look.noun.capitalize(), 0, last, face)


def _term_tile(study: Study, recipe: Recipe, term: int, index: int, added: bool) -> markup.Tile:
    shift, weight = recipe.shifts[term], recipe.weights[term]
    moved = (
        f"shifted {abs(shift)} to the {'right' if shift > 0 else 'left'}" if shift else "unshifted"
    )
    return markup.Tile(
        study.look.grey(recipe.shifted(term)),
        f"{weight:.4g} × representative {index}, {moved}: {recipe.shares[term]:.1%} of the sum",
        f"{weight:.2f}" if weight >= 0.005 else "<.01",
        f"× {index}" + (f" {'→' if shift > 0 else '←'}{abs(shift)}" if shift else ""),
        marks="representative" + " faded" * (not added),
    )


def show(study: Study, outcome: Outcome) -> None:
    look, result = study.look, outcome.result
    face, picked = chosen_face(study, outcome), set(result.cols.tolist())
    left, right = st.columns([0.36, 0.64], gap="medium")
    with left:
        browse(
            "faces", look, results.errors_of(study, outcome).by_image,
            lambda index: "representative" * (index in picked) + " chosen" * (index == face),
            lambda index: state.change(face=index), 20, face,
        )  # fmt: skip
    recipe = image_recipe(result, face)
    with right:
        with st.container(horizontal=True, gap="medium"):
            face_control(study, face)
            count = controls.slider(
                "Terms added", 0, len(recipe), len(recipe),
                key=f"terms-{face}-{hash(outcome.key)}", help=help_for("terms"),
            )  # fmt: skip
        total = recipe.total(count)
        error = overview.percent(relative_gap(look.data.tensor[:, face], total))
        st.html(
            markup.panel(
                f"Recipe of {look.noun} {face}"
                + (look.label(face) and f", label {look.label(face)}"),
                overview.triptych(
                    look, face, total, round(160 * min(look.aspect, 1.2)), "sum so far"
                )
                + overview.legend(look),
                f"{count} of {len(recipe)} terms, error {error}",
            )
        )
        tiles = [
            _term_tile(study, recipe, term, result.cols[slot], term < count)
            for term, slot in enumerate(recipe.slots[:_MOST_TILES])
        ]
        note = "Weight × representative, as rebuilt from its key rows, and its shift in pixels."
        if len(recipe) > _MOST_TILES:
            note += f" These are the first {_MOST_TILES}."
        st.html(markup.panel("The terms", markup.gallery(tiles, 82, look.aspect), note, "faces"))
        csv_button(f"recipe-{face}", lambda: term_records(recipe, result.cols, "representative"))
