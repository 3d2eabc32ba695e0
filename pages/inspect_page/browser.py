"""A paged gallery of the whole data set, to be sorted, filtered and clicked."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from pages.kit.show import clickable, paged
from pages.kit.texts import help_for
from tcore.arrays import Floats
from tcore.drawing import markup
from tcore.drawing.look import Look

_ORDERS = {"index": "Index", "worst": "Error, worst first", "best": "Error, best first"}


def browse(
    name: str, look: Look, errors: Floats, marks: Callable[[int], str],
    on_pick: Callable[[int], object], per_page: int, first: int | None = None,
) -> None:  # fmt: skip
    labels, label = look.data.labels, None
    with st.container(horizontal=True, wrap=False):
        order = st.selectbox(
            "Sort by", _ORDERS, 0, _ORDERS.__getitem__, f"{name}-sort", help_for("sort")
        )
        if labels is not None:
            label = st.selectbox(
                "Label", list(dict.fromkeys(labels.tolist())), None, str,
                f"{name}-label-{look.data.digest}", help_for("label"), placeholder="all",
            )  # fmt: skip
    by_error = np.argsort(errors, kind="stable")
    indices = {"index": np.arange(len(errors)), "best": by_error, "worst": by_error[::-1]}[order]
    if labels is not None and label is not None:
        indices = indices[labels[indices] == label]
    pictures = st.container()
    tiles = [
        markup.tile_of(
            look, index, marks(index), None if order == "index" else f"{errors[index]:.0%}", True
        )
        for index in paged(
            f"{name}-{order}-{label}",
            indices.tolist(),
            per_page,
            first if order == "index" else None,
        )
    ]
    with pictures:
        clickable(f"{name}-gallery", markup.gallery(tiles, 60, look.aspect), on_pick)
