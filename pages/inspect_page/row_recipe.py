"""One pixel row, as a sum of the key rows."""

import streamlit as st

from pages.inspect_page.residual import face_control, term_records
from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls, equation
from pages.kit.widgets.downloads import csv_button
from tcore.analysis.recipes import row_recipe
from tcore.analysis.result import Analysis
from tcore.views.parts import captions


def show(study: Study, analysis: Analysis) -> None:
    result, thing = analysis.result, study.row_noun
    face, row = results.chosen_face(analysis), state.current().row
    if row is None:
        picks = result.rows.tolist()
        others = [index for index in range(len(result.left)) if index not in picks] or picks
        row = others[len(others) // 2]
    equation.show(study.display, analysis, face, row=row)
    worst = captions.percent(analysis.errors.by_row.max())
    st.caption(
        f"Point at any {thing} of the large picture, and click to choose it. The bars are each "
        f"row's error over all {study.display.noun}s, up to {worst}."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=150):
            controls.number("row", thing.capitalize(), 0, len(result.left) - 1, row)
        face_control(study, face)
        csv_button(
            f"{thing}-{row}",
            lambda: term_records(row_recipe(result, row, face), result.rows, f"key {thing}"),
        )
