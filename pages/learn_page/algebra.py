"""Figures for the tensor, the t-product and the t-SVD."""

import numpy as np
import streamlit as st

from pages.kit import charts, controls
from pages.kit.block import DIRECTIONS, block
from pages.learn_page.props import numbers, sample_faces, side_by_side, tiny
from tcore import bcirc, multirank, stable_rank, tubal_rank
from tcore.arrays import Floats
from tcore.data.wording import by
from tcore.drawing import markup, overview
from tcore.drawing.markup import Tile
from tcore.experiments.demonstrations import shifted_copy, simplified, three_products
from tcore.insight.recipes import relative_gap

_FACE = 62


def tensor() -> dict[str, object]:
    look = sample_faces()
    stack = look.data.tensor
    m, n, p = stack.shape
    with st.container(horizontal=True, gap="medium"):
        axis = controls.segments(
            "Cut", {**DIRECTIONS, 3: "Tube"}, 1, help="Which index stays fixed. A tube fixes two."
        )
        count = stack.shape[axis % 3]
        start = _FACE if axis == 1 else count // 3
        index = st.slider("Index", 0, count - 1, start, help="The value of the fixed index.")
    if axis == 3:
        fixed, values, what = (
            {0: index, 1: _FACE},
            stack[index : index + 1, _FACE],
            f"row {index} of face {_FACE}",
        )
    else:
        fixed, values = {axis: index}, np.take(stack, index, axis)
        what = (f"row {index} of every face", f"face {index}", f"column {index} of every face")[
            axis
        ]
    width = min(260, round(210 * values.shape[1] / values.shape[0]))
    picture = markup.gallery([Tile(look.grey(values), what)], width, None, "large")
    st.html(
        side_by_side(
            f'<div style="width:220px">{block(stack.shape, fixed, f"Where {what} lies")}</div>',
            markup.panel(what.capitalize(), picture),
        )
    )
    shift = st.slider(
        "Move the face sideways, in pixels",
        0,
        p // 2,
        6,
        help="Pixels that leave on the right come back on the left.",
    )
    moved, flat, whole = shifted_copy(stack[:, _FACE], shift)
    tiles = [
        Tile(look.image(_FACE), f"Face {_FACE}", note="given"),
        Tile(look.grey(moved), "The face, moved", note="wanted"),
        Tile(look.grey(flat), "The best that a matrix can do", note="matrix's best"),
        Tile(look.grey(whole), "The best that the t-product can do", note="tensor's best"),
    ]
    st.html(markup.strip(tiles, 120, look.aspect))
    errors = {"flat": tiny(relative_gap(moved, flat)), "whole": tiny(relative_gap(moved, whole))}
    return {
        "m": m,
        "n": n,
        "p": p,
        "shape": by(stack.shape),
        "pixels": m * p,
        "shift": shift,
        **errors,
    }


def _editable(name: str, values: list[list[float]], headings: list[str]) -> Floats:
    column = st.column_config.NumberColumn(min_value=-99, max_value=99, width=56)
    edited = st.data_editor(
        [dict(zip(headings, line, strict=True)) for line in values], key=f"editor-{name}", alt=name,
        column_config=dict.fromkeys(headings, column), width="content",
    )  # fmt: skip
    return np.nan_to_num(np.array([list(line.values()) for line in edited], float))


def t_product() -> dict[str, object]:
    left, right = st.columns(2)
    with left:
        st.markdown("**The image $A$**")
        image = _editable(
            "The image", [[9.0, 1.0, 0.0, 0.0], [4.0, 2.0, 0.0, 0.0]], [f"k={k}" for k in range(4)]
        )
    with right:
        st.markdown("**The weights $x$**")
        tube = _editable("The weights", [[1.0, 0.0, 0.5, 0.0]], [f"s={s}" for s in range(4)])[0]
    terms = [
        markup.panel(
            f"{weight:g} × A moved by {shift}", numbers(weight * np.roll(image, shift, axis=1))
        )
        for shift, weight in enumerate(tube)
        if weight
    ]
    products = three_products(image, tube)
    st.html(
        side_by_side(*terms) if terms else "<p>All weights are zero, so there are no terms.</p>"
    )
    st.html(side_by_side(*(markup.panel(name, numbers(one)) for name, one in products.items())))
    with st.expander("The matrix bcirc(A)"):
        st.html(f'<div class="scrolling">{numbers(bcirc(image[:, None]))}</div>')
    return {"p": len(tube), "gap": f"{np.ptp(list(products.values()), axis=0).max():.1g}"}


def t_svd() -> dict[str, object]:
    look = sample_faces()
    stack = look.data.tensor
    m, _, p = stack.shape
    with st.container(horizontal=True, gap="medium"):
        rank = st.slider(
            "Singular tubes kept, r", 1, m, 4, help="The t-SVD is cut after this many."
        )
        kept = st.slider(
            "Frequencies kept",
            1,
            p // 2 + 1,
            p // 2 + 1,
            help="The finest detail across the face goes first.",
        )
    copy = simplified(stack, rank, kept)
    st.html(overview.triptych(look, _FACE, copy[:, _FACE], 170))
    chart = charts.figure("Fourier slice k", "its rank", 220, range=(0, m))
    chart.add_bar(y=multirank(copy), marker_color=charts.ACCENT)
    charts.show(chart, "multirank", "The multirank: the rank of each Fourier slice")
    return {
        "tubal": tubal_rank(copy), "stable": f"{stable_rank(copy):.2f}", "p": p,
        "error": tiny(relative_gap(stack, copy)),
    }  # fmt: skip
