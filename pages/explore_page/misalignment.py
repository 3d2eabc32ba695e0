"""Why it is a tensor method: on misaligned images, the score against the largest shift."""

from dataclasses import replace

import streamlit as st

from pages.kit.compute import results
from pages.kit.layout import constraint_controls
from pages.kit.session import state
from pages.kit.session.settings import SYNTHETIC
from pages.kit.session.study import Study
from pages.kit.widgets import charts
from tcore.common.arrays import Record
from tcore.pictures.colours import ACCENT
from tcore.views.parts.lines import LineStyle

_STYLE = LineStyle("score", ACCENT)


def applies() -> bool:
    return state.current().jitter is not None and state.current().data != SYNTHETIC


def slider(study: Study) -> None:
    with st.container(key="shift-beside-sum"):
        width = study.data.tensor.shape[2]
        constraint_controls.shift_slider(width, "-aside", "**Drag the largest shift**")


def chart(study: Study) -> None:
    """Each point is a run of greedy with that limit, under the constraints that are on screen."""
    shape, (r1, r2) = study.data.tensor.shape, study.spec.ranks
    most, constraints = shape[2] // 2, study.spec.constraints
    jitter = min(state.current().jitter or max(1, most // 3), most)
    present = study.spec.fitting.largest_shift(shape[2])
    greedy = replace(study.by_method, r1=r1, r2=r2, constraints=constraints).by_greedy(shape)
    points = {
        limit: results.score_of(study.data, greedy.shifting_by(limit))
        for limit in sorted({0, jitter // 2, jitter, most, present})
    }
    records: list[Record] = [{"shift": shift, "score": score} for shift, score in points.items()]
    figure = charts.figure("greedy's score at each", "", 184)
    charts.add_curve(figure, records, "shift", "score", _STYLE)
    charts.mark_point(figure, present, points[present], ACCENT, "")
    figure.update_layout(margin={"l": 0, "r": 8, "t": 10, "b": 0}, showlegend=False)
    figure.update_xaxes(tickvals=sorted({0, jitter, most}), title_standoff=2, title_font_size=12)
    charts.show(figure, "misalignment", "Greedy's score against the largest shift")
