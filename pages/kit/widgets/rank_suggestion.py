"""The Suggest button, and the chart that shows how the ranks were read from the data."""

from functools import partial

import streamlit as st

from pages.kit.compute import cache, picking, results
from pages.kit.session.remembered import session
from pages.kit.session.study import Study, axis_sizes
from pages.kit.widgets import charts
from pages.kit.widgets.texts import help_for, plain
from tcore import InputError, suggest_ranks
from tcore.algebra.products import flatten
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByHand
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR
from tcore.runtime.progress import Progress
from tcore.selection.ranks import Suggestion
from tcore.views.parts.lines import LineStyle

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
        points = [
            {"picks": picks, "distance": distance} for picks, distance in enumerate(distances)
        ]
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
    return session().choices.suggestion_open_for == (data.digest, pixels)


def _open_for(subject: tuple[str, bool] | None) -> None:
    session().choices.suggestion_open_for = subject


def button(data: Dataset, pixels: bool, place: str) -> None:
    """Shows and hides the `panel`."""
    is_open = _is_open(data, pixels)
    st.button(
        "Hide the suggestion" if is_open else "Suggest",
        f"suggest-{place}",
        help_for("suggest"),
        on_click=partial(_open_for, None if is_open else (data.digest, pixels)),
        type="tertiary",
        icon=":material/lightbulb:",
    )


def _promise(study: Study, ranks: tuple[int, int]) -> str:
    """From the very run that the button leads to, which is then at hand."""
    try:
        spec = picking.spec_at(study, ranks)
        error = results.result_of(study.data, spec).relative_error
    except InputError as refusal:
        return plain(refusal)
    picks = "your hand picks" if isinstance(spec, ByHand) else f"the picks of {spec.entry.label}"
    return plain(
        f"At r1 = {ranks[0]}, r2 = {ranks[1]}, {picks} leave a relative error of {error:.2g}."
    )


def _take(study: Study, ranks: tuple[int, int]) -> None:
    _open_for(None)
    picking.set_ranks(study, dict(enumerate(ranks)))


def panel(study: Study) -> None:
    """The suggestion, if it was asked for. Taking it moves the sliders, and closes it."""
    data, pixels = study.data, study.spec.pixels
    if not _is_open(data, pixels):
        _open_for(None)  # or one that was left open would come back with its data
        st.empty()
        return
    found = of(data, pixels)
    sizes = axis_sizes(data.tensor.shape, pixels)
    r1, r2 = ranks = study.spec.constraints.nearest_ranks(sizes, (found.r1, found.r2))
    finding = found.finding
    if ranks != (found.r1, found.r2):
        finding += " What you keep or rule out moves the ranks."
    chart, words = st.container(border=True).columns([0.6, 0.4], vertical_alignment="center")
    with chart:
        traces(found, "traces", 220)
    with words:
        st.markdown(
            "Each line is a **trace**: how far the worst row or image lies from any mix of the "
            "picks so far. A **cliff** is a steep fall, and a **knee** only a bend.\n\n"
            f"{finding} {_promise(study, ranks)}"
        )
        buttons = st.container(horizontal=True, vertical_alignment="center")
        take = partial(_take, study, ranks)
        buttons.button(
            f"Use r1 = {r1}, r2 = {r2}", "suggested", help_for("suggested"), take, type="primary"
        )
        close = partial(_open_for, None)
        buttons.button(
            "Close", "close-suggestion", on_click=close, type="tertiary", icon=":material/close:"
        )
