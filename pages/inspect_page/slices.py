"""Any slice of any tensor of the factorization, with exact values on hover."""

import numpy as np
import streamlit as st

from pages.kit.compute import results
from pages.kit.session.study import Study
from pages.kit.widgets import charts, controls
from pages.kit.widgets.tensor_diagram import DIRECTIONS, block
from pages.kit.widgets.texts import help_for
from tcore.analysis.result import Analysis
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR


def _chosen_slice(label: str, setting: str, value: int, names: list[int]) -> int:
    """Its position among the ``names`` by which the slices go."""
    value = value if value in names else names[0]
    if names == list(range(len(names))):
        controls.slide(setting, label, 0, len(names) - 1, value, part=label)
    elif len(names) > 1:
        keywords = controls.bound(setting, value, part=f"-{hash((label, *names))}")
        st.select_slider(label, names, value, help=help_for(setting), **keywords)
    return names.index(value)


def show(study: Study, analysis: Analysis) -> None:
    display, result = study.display, analysis.result
    (row, noun), settings = study.nouns, study.settings
    across = "pixel column" if display.data.is_images else "depth"
    picture = "row", noun, across
    # An axis that runs over picks goes by their own indices, as they do everywhere else.
    key_row, representative = f"key {row}", "representative"
    picks = {key_row: result.rows.tolist(), representative: result.cols.tolist()}
    tensors = {
        "A": (display.data.tensor, picture),
        "Core": (result.core, (key_row, representative, across)),
        "P1": (result.left, (row, key_row, "shift")),
        "P2": (result.right, (representative, noun, "shift")),
        "Rebuilt": (analysis.errors.rebuilt, picture),
        "Residual": (display.data.tensor, picture),
    }
    left, right = st.columns([0.42, 0.58], gap="medium")
    with left:
        name, axis = settings.tensor, settings.direction
        controls.segments("tensor", "Tensor", {tensor: tensor for tensor in tensors}, name)
        controls.segments("direction", "Direction", DIRECTIONS, axis)
        tensor, meanings = tensors[name]
        axes = [f"{letter}, {meaning}" for letter, meaning in zip("ijk", meanings, strict=True)]
        names = [picks.get(meaning) for meaning in meanings]
        setting = "face" if meanings[axis] == noun else "slice"
        wanted = results.chosen_face(analysis) if setting == "face" else settings.slice
        own_names = names.pop(axis) or list(range(tensor.shape[axis]))
        index = _chosen_slice(axes.pop(axis), setting, wanted, own_names)
        called = f"{meanings[axis]} {own_names[index]}" if meanings[axis] in picks else str(index)
        place = ", ".join(called if direction == axis else ":" for direction in range(3))
        colour = {key_row: ROW_COLOUR, representative: FACE_COLOUR}.get(meanings[axis])
        alt = f"The place of slice [{place}] in {name}"
        st.html(block(tensor.shape, {axis: index}, alt, colour))
    values = np.take(tensor, index, axis)
    span = (0.0, float(values.max()) or 1.0) if name in ("P1", "P2") else display.range
    if name == "Residual":
        values = values - np.take(analysis.errors.rebuilt, index, axis)
        span = -display.reach, display.reach
    with right:
        st.header(f"{name}[{place}]", anchor=False)
        square = axis == 1 and display.data.is_images and meanings is picture
        chart = charts.heatmap(values, axes[1], axes[0], span, 440, square)
        charts.name_cells(chart, names[1], names[0])
        charts.show(chart, "slice", f"{DIRECTIONS[axis]} slice {called} of {name}")
