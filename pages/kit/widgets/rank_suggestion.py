"""The Suggest button, and the chart that shows how the ranks were read from the data."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.kit.compute import cache
from pages.kit.widgets import charts
from pages.kit.widgets.texts import help_for
from tcore import suggest_ranks
from tcore.algebra.products import flatten
from tcore.dataset import Dataset
from tcore.drawing.display import FACE_COLOUR, ROW_COLOUR
from tcore.drawing.line_styles import LineStyle
from tcore.progress import Progress
from tcore.selection.ranks import Suggestion

_LOWEST = 1e-8  # where a distance of zero is drawn


def of(data: Dataset, pixels: bool = False) -> Suggestion:
    def compute(progress: Progress) -> Suggestion:
        return suggest_ranks(flatten(data.tensor) if pixels else data.tensor, progress=progress)

    return cache.worked_out("suggestion", (data.digest, pixels), compute, title="Suggesting ranks")


def traces(found: Suggestion, key: str, height: int) -> None:
    chart = charts.figure("picks", "largest distance", height, type="log", exponentformat="e")
    lines = (
        ("r1", found.r1, found.row_trace, ROW_COLOUR),
        ("r2", found.r2, found.col_trace, FACE_COLOUR),
    )
    for name, rank, trace, colour in lines:
        distances = trace.clip(_LOWEST).tolist()
        points = [{"picks": picks, "distance": one} for picks, one in enumerate(distances)]
        style = LineStyle(f"{name} = {rank}", colour, None)
        charts.add_curve(chart, points, "picks", "distance", style)
        charts.mark_point(chart, rank, distances[rank], colour, "")
    chart.update_layout(margin={"l": 0, "r": 4, "t": 4, "b": 0})
    chart.update_layout(legend={"orientation": "v", "x": 1, "y": 1, "xanchor": "right"})
    chart.update_layout(legend_yanchor="top", legend_tracegroupgap=0)
    chart.data[0].line.width = 4.5  # the two often coincide
    chart.update_yaxes(dtick=1, title_standoff=12)
    chart.update_xaxes(title_standoff=4)
    charts.show(chart, key, "How far the farthest slice lies from the cone, after each pick")


def _is_open(data: Dataset, pixels: bool) -> bool:
    return bool(st.session_state.get("suggesting") == (data.digest, pixels))


def button(data: Dataset, pixels: bool, place: str) -> None:
    """Shows and hides the `panel`."""
    is_open = _is_open(data, pixels)
    st.button(
        "Hide the suggestion" if is_open else "Suggest",
        f"suggest-{place}",
        help_for("suggest"),
        on_click=st.session_state.update,
        kwargs={"suggesting": None if is_open else (data.digest, pixels)},
        type="tertiary",
        icon=":material/lightbulb:",
    )


def panel(data: Dataset, pixels: bool, set_ranks: Callable[[dict[int, int]], None]) -> None:
    """The suggestion, if it was asked for. The sliders move only once it is taken."""
    if not _is_open(data, pixels):
        st.empty()
        return
    found = of(data, pixels)
    take = partial(set_ranks, {0: found.r1, 1: found.r2})
    chart, words = st.container(border=True).columns([0.6, 0.4], vertical_alignment="center")
    with chart:
        traces(found, "traces", 220)
    with words:
        st.markdown(
            "Each line is a **trace**: how far the worst row or image lies from any mix of the "
            "picks so far. A **cliff** is a steep fall, and a **knee** only a bend.\n\n"
            f"{found.verdict}"
        )
        label = f"Use r1 = {found.r1}, r2 = {found.r2}"
        st.button(label, "suggested", help_for("suggested"), take, type="primary")
