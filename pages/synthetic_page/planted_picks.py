"""Planted against found indices, and the numbers that led to the picks."""

from functools import partial

import streamlit as st

from pages.kit.compute import cache
from pages.kit.widgets import charts
from tcore.analysis.quality import Recovery
from tcore.arrays import Floats, Indices
from tcore.dataset import Dataset, Planted
from tcore.drawing import markup
from tcore.drawing.display import FACE_COLOUR, ROW_COLOUR
from tcore.experiments.trials import result_key
from tcore.selection.request import Selection
from tcore.spec import ByMethod


def _evidence(
    key: str, scores: Floats, what: str, things: str, recovery: Recovery, colour: str
) -> None:
    chart = charts.figure("index", what, 220, rangemode="tozero")
    chart.add_bar(
        y=scores,
        marker_color=charts.GREY,
        showlegend=False,
        hovertemplate="%{x}: %{y:.4g}<extra></extra>",
    )
    kinds = {
        "hit": (recovery.hits, "circle"),
        "miss": (recovery.misses, "circle-open"),
        "false pick": (recovery.false, "x"),
    }
    if recovery.repeats:
        kinds["copy of a hit"] = recovery.repeats, "diamond-open"
    for name, (indices, symbol) in kinds.items():
        marker = {"symbol": symbol, "size": 10, "color": colour}
        chart.add_scatter(
            x=indices, y=scores[indices], mode="markers", name=name, marker=marker, cliponaxis=False
        )
    charts.show(
        chart.update_layout(showlegend=True),
        key,
        f"The {what} of the {things}, with hits, misses and false picks",
    )


def selection(data: Dataset, spec: ByMethod) -> Selection:
    return cache.worked_out("selection", result_key(data, spec), partial(spec.select, data.tensor))


def _chips(name: str, indices: list[int]) -> str:
    chips = "".join(f"<span>{index}</span>" for index in indices) or "none"
    return f'<div class="chips"><b>{name}</b>{chips}</div>'


def show(data: Dataset, planted: Planted, key: str, title: str, spec: ByMethod) -> bool:
    """Hits, misses and false picks on both axes. True if the method has evidence to show."""
    chosen = selection(data, spec)
    rows: Indices = chosen.rows // data.tensor.shape[2] if chosen.pixels else chosen.rows
    axes = {
        "rows": (
            Recovery.of(planted.rows, rows, planted.row_originals),
            None if chosen.pixels else chosen.row_scores,
            ROW_COLOUR,
        ),
        "faces": (
            Recovery.of(planted.cols, chosen.cols, planted.col_originals),
            chosen.col_scores,
            FACE_COLOUR,
        ),
    }
    st.header(title, anchor=False)
    for column, (axis, (recovery, scores, colour)) in zip(
        st.columns(2, gap="medium"), axes.items(), strict=True
    ):
        groups = {"Hits": recovery.hits, "Misses": recovery.misses, "False picks": recovery.false}
        if recovery.repeats:
            groups["Copies of hits"] = recovery.repeats
        chips = "".join(_chips(name, indices) for name, indices in groups.items())
        things = "rows" if axis == "rows" else "lateral slices"
        with column:
            st.html(markup.panel(things.capitalize(), chips, marks=axis))
            if scores is not None:
                _evidence(f"{key}-{axis}", scores, chosen.evidence, things, recovery, colour)
    return bool(chosen.evidence)
