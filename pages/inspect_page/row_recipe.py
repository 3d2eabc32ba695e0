"""One pixel row, as a mix of the key rows."""

import streamlit as st

from pages.inspect_page.recipe import chosen_face, face_control, term_records
from pages.kit import charts, controls, results, state
from pages.kit.results import Outcome
from pages.kit.show import clickable, csv_button
from pages.kit.sidebar import Study
from tcore.arrays import Floats, Indices
from tcore.drawing import markup, overview
from tcore.drawing.look import ROW_COLOUR
from tcore.insight.recipes import Recipe, row_recipe


def _stack(recipe: Recipe, rows: Indices, original: Floats) -> None:
    chart = charts.figure("place along the row, k", "value", 250)
    for place, (slot, values) in enumerate(recipe.by_slot().items()):
        opacity = max(0.85 * 0.6**place, 0.12)
        red, green, blue = bytes.fromhex(ROW_COLOUR[1:])
        chart.add_scatter(
            y=values[0], name=f"from row {rows[slot]}", stackgroup="terms", showlegend=place < 4,
            line={"color": ROW_COLOUR, "width": 1}, mode="lines",
            fillcolor=f"rgba({red},{green},{blue},{opacity:.2f})",
        )  # fmt: skip
    chart.add_scatter(
        y=original, name="original", mode="lines+markers", line={"color": charts.GREY, "width": 2.5}
    )
    chart.update_layout(legend_traceorder="normal")
    charts.show(
        chart, "row-stack", "The key rows' contributions, stacked up against the original row"
    )


def show(study: Study, outcome: Outcome) -> None:
    look, result, errors = study.look, outcome.result, results.errors_of(study, outcome)
    thing, picks = study.row_noun, result.rows.tolist()
    face, row = chosen_face(study, outcome), state.current().row
    if row is None:
        others = [index for index in range(len(result.left)) if index not in picks] or picks
        row = others[len(others) // 2]
    left, right = st.columns([0.45, 0.55], gap="medium")
    with left:
        with st.container(horizontal=True):
            with st.container(width=150):
                controls.number("row", thing.capitalize(), 0, len(result.left) - 1, row)
            face_control(study, face)
        worst = errors.by_row.max()
        picture = markup.marked_image(
            look.image(face), f"{look.describe(face)}, with its key {thing}s", look.aspect, picks,
            pixels=result.pixels, height=340, clickable=True, chosen=[row],
            bars=(errors.by_row / (worst or 1)).tolist(),
        )  # fmt: skip
        note = (
            f"The bars are each row's error over all {look.noun}s, up to {overview.percent(worst)}."
        )
        clickable(
            "row-picker",
            markup.panel(f"Click a {thing}", picture, note, "rows"),
            lambda index: state.change(row=index),
        )
    recipe = row_recipe(result, row, face)
    records = term_records(recipe, result.rows, f"key {thing}")
    with right:
        st.subheader(f"Recipe of {thing} {row}", anchor=False)
        used = ", ".join(str(picks[slot]) for slot in recipe.by_slot())
        if row in picks and result.pin_core:
            st.markdown(f"It is a :orange[**key {thing}**], and stands for itself.")
        elif records:
            st.markdown(
                f"In every {look.noun}, it is the same mix of :orange[**key {thing}s {used}**]."
            )
        else:
            st.markdown(f"No key {thing} helps with it, so it is rebuilt as zero.")
        if not result.pixels:
            _stack(recipe, result.rows, look.data.tensor[row, face])
        share = st.column_config.ProgressColumn(
            "share of the sum", format="percent", color="orange", max_value=1
        )
        st.dataframe(
            records, height=min(38 + 35 * len(records), 215),
            column_order=("key pixel", "weight", "share") if result.pixels else None,
            alt=f"The terms of {thing} {row}",
            column_config={"share": share, "weight": st.column_config.NumberColumn(format="%.4g")},
        )  # fmt: skip
        csv_button(f"{thing}-{row}", lambda: records)
