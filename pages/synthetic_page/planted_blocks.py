"""Pictures of a synthetic tensor, with its planted indices marked."""

import numpy as np
import streamlit as st

from pages.kit.widgets import charts
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Planted
from tcore.pictures import markup
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR
from tcore.views.parts import overview
from tcore.views.parts.display import Display


def blocks(display: Display, planted: Planted) -> None:
    front = display.data.tensor[:, :, 0]
    order = [
        np.concatenate([first, np.delete(np.arange(size), first)])
        for first, size in zip((planted.rows, planted.cols), front.shape, strict=True)
    ]
    r1, r2 = len(planted.rows), len(planted.cols)
    views = {
        "As the method gets it": (front, planted.rows, planted.cols),
        "Unshuffled: the core is at the top left": (
            front[np.ix_(*order)],
            np.arange(r1),
            np.arange(r2),
        ),
    }
    for column, (title, (values, rows, cols)) in zip(
        st.columns(2, gap="medium"), views.items(), strict=True
    ):
        chart = charts.heatmap(values, "j", "i", display.range, 310)
        m, n = values.shape
        marks = {
            "row": ([-0.5 - n / 50] * r1, rows, "y", "triangle-right", ROW_COLOUR),
            "slice": (cols, [-0.5 - m / 30] * r2, "x", "triangle-down", FACE_COLOUR),
        }
        for noun, (x, y, axis, symbol, colour) in marks.items():
            chart.add_scatter(
                x=x,
                y=y,
                mode="markers",
                marker={"size": 8, "symbol": symbol, "color": colour},
                name=f"planted {noun}s",
                hovertemplate=f"{noun} %{{{axis}}}",
            )
        if values is not front:
            chart.add_shape(
                x0=-0.5, x1=n - 0.5, y0=-0.5, y1=r1 - 0.5, line_color=ROW_COLOUR, line_width=2
            )
            chart.add_shape(
                x0=-0.5, x1=r2 - 0.5, y0=-0.5, y1=m - 0.5, line_color=FACE_COLOUR, line_width=2
            )
        with column:
            st.header(title, anchor=False)
            charts.show(
                chart.update_layout(showlegend=False), title, f"The first frontal slice. {title}"
            )
    st.caption(
        "The first frontal slice. Orange marks the planted rows, blue the planted lateral slices."
    )


def faces(display: Display, planted: Planted, result: Factorization) -> None:
    panels = overview.picks(
        "Planted", display, planted.rows.tolist(), sorted(planted.cols.tolist())
    )
    found = result.rows.tolist(), sorted(result.cols.tolist())
    panels += overview.picks("Found", display, *found, result.pixels)
    tiles = [
        display.tile(index, "representative" if index in planted.cols else "")
        for index in range(min(result.shape[1], 60))
    ]
    note = "Blends of the planted faces, which have a blue frame."
    stack = markup.panel("The stack", markup.gallery(tiles, 42, display.aspect), note)
    st.html(markup.box("panels", panels) + stack)
