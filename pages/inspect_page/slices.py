"""Any slice of any tensor of the factorization, with exact values on hover."""

import numpy as np
import streamlit as st

from pages.kit import charts, controls, results
from pages.kit.block import DIRECTIONS, block
from pages.kit.results import Outcome
from pages.kit.sidebar import Study
from pages.kit.texts import help_for


def show(study: Study, outcome: Outcome) -> None:
    look, result = study.look, outcome.result
    row, noun = study.row_noun, look.noun
    across = "pixel column" if look.data.is_images else "depth"
    picture = "row", noun, across
    tensors = {
        "A": (look.data.tensor, picture),
        "Core": (result.core, (f"key {row} number", "representative number", across)),
        "P1": (result.left, (row, f"key {row} number", "shift")),
        "P2": (result.right, ("representative number", noun, "shift")),
        "Residual": (look.data.tensor, picture),
    }
    left, right = st.columns([0.36, 0.64], gap="medium")
    with left:
        name = controls.segments(
            "Tensor", {one: one for one in tensors}, "A", key="tensor", help=help_for("tensor")
        )
        axis = controls.segments(
            "Direction", DIRECTIONS, 1, key="direction", help=help_for("direction")
        )
        tensor, meanings = tensors[name]
        axes = [f"{letter}, {meaning}" for letter, meaning in zip("ijk", meanings, strict=True)]
        last = tensor.shape[axis] - 1
        index = controls.slider(
            axes.pop(axis), 0, last, 0, key=f"slice-{axis}-{last}", help=help_for("slice")
        )
        place = ", ".join(str(index) if one == axis else ":" for one in range(3))
        st.html(block(tensor.shape, {axis: index}, f"The place of slice [{place}] in {name}"))
    values = np.take(tensor, index, axis)
    span = (0.0, float(values.max()) or 1.0) if name in ("P1", "P2") else look.range
    if name == "Residual":
        values = values - np.take(results.errors_of(study, outcome).rebuilt, index, axis)
        span = -look.reach, look.reach
    with right:
        st.subheader(f"{name}[{place}]", anchor=False)
        square = axis == 1 and look.data.is_images and name in ("A", "Residual")
        chart = charts.heatmap(values, axes[1], axes[0], span, 440, square)
        charts.show(chart, "slice", f"{DIRECTIONS[axis]} slice {index} of {name}")
