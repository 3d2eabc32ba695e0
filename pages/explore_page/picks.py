"""The key rows and the representatives, to click, and how often they come again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.explore_page import constraining, one_pick
from pages.explore_page.details import drawn
from pages.explore_page.stability import StabilityRuns
from pages.kit.layout import constraint_controls
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable
from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.views.parts import overview


def _panels(study: Study, analysis: Analysis, stability: Stability | None) -> tuple[str, str]:
    result, display, backdrop = analysis.result, study.display, state.current().backdrop
    axis, index = one_pick.chosen(result) or (None, None)
    row = index if axis == 0 else None
    rep = index if axis == 1 else None
    rows = partial(
        overview.key_rows,
        result,
        display,
        backdrop,
        chosen=row,
        clickable=True,
        stability=stability,
    )
    faces = partial(
        overview.representatives, result, display, chosen=rep, clickable=True, stability=stability
    )
    if stability:  # whose runs so far are this visitor's own
        return rows(), faces()
    return (
        drawn("rows", study, (analysis.key, backdrop, row), rows),
        drawn("faces", study, (analysis.key, rep), faces),
    )


def show(study: Study, analysis: Analysis, runs: StabilityRuns | None = None) -> Callable[[], None]:
    """The function that it returns makes the ``runs`` that are left, and draws as they end."""
    head = st.container(key="stability")
    left, right = st.columns([0.38, 0.62], gap="medium")
    rows, faces = _panels(study, analysis, runs.known() if runs else None)
    places = []
    if runs and runs.is_filling:
        # Plain markup changes in place, where a component would be mounted anew each time.
        places = [left.html(rows), right.html(faces)]
    else:
        with right:
            clickable("picked-faces", faces, partial(one_pick.choose, 1))
        with left:
            constraining.key_rows(analysis.result, rows, partial(one_pick.choose, 0))
    with left, st.container(width=250):
        noun, last = study.display.noun, analysis.result.shape[1] - 1
        backdrop = state.current().backdrop
        controls.number("backdrop", f"Draw on {noun}", 0, last, backdrop, empty="the mean")
    constraint_controls.summary(study, study.spec.constraints)

    def draw(stability: Stability) -> None:
        for place, html in zip(places, _panels(study, analysis, stability), strict=True):
            place.html(html)

    if runs is None:
        return lambda: None
    with head:
        return runs.show(draw)
