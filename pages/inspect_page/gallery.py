"""A paged gallery of the whole data set, to be sorted, filtered and clicked."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from pages.kit.session import state
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import paged_gallery
from tcore.common.arrays import Floats
from tcore.views.parts.display import Display

_ORDERS = {"index": "Index", "worst": "Error, worst first", "best": "Error, best first"}


def _arranged(display: Display, errors: Floats) -> list[int]:
    """Controls that sort and filter. Returns the indices that they leave, in their order."""
    settings, by_error = state.current(), np.argsort(errors, kind="stable")
    orders = {"index": np.arange(len(errors)), "best": by_error, "worst": by_error[::-1]}
    indices = orders[settings.sort]
    controls.choose("sort", "Sort by", _ORDERS, settings.sort)
    if display.data.labels is not None:
        labels = display.data.labels.astype(str)
        choices = {None: "all"} | {label: label for label in labels.tolist()}
        label = settings.label if settings.label in choices else None
        controls.choose("label", "Label", choices, label)
        indices = indices if label is None else indices[labels[indices] == label]
    return list(indices.tolist())


def browse(
    name: str,
    display: Display,
    errors: Floats,
    marks: Callable[[int], str],
    on_pick: Callable[[int], object],
    per_page: int,
) -> None:
    with st.container(horizontal=True, wrap=False, key="arranging"):
        indices = _arranged(display, errors)
    is_by_error = state.current().sort != "index"
    notes = {index: f"{errors[index]:.0%}" for index in indices} if is_by_error else {}
    paged_gallery(f"{name}-gallery", display, indices, per_page, on_pick, marks, notes, width=60)
