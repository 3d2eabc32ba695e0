"""Below the first screen: the picks, the core and its cost, and some reconstructions."""

from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from pages.explore_page import constraining, one_pick
from pages.kit.compute import cache
from pages.kit.layout import constraint_controls, frame
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable
from tcore.analysis.result import Analysis
from tcore.common.wording import in_bytes
from tcore.pictures import markup
from tcore.views.parts import overview


def _drawn(name: str, study: Study, key: Hashable, draw: Callable[[], str]) -> str:
    return cache.remember(f"drawn {name}", (key, study.display.token), draw, cache.DRAWN)


def picks(study: Study, analysis: Analysis) -> None:
    display, backdrop = study.display, state.current().backdrop
    left, right = st.columns([0.38, 0.62], gap="medium")
    result = analysis.result
    axis, index = one_pick.chosen(result) or (None, None)
    row = index if axis == 0 else None
    rep = index if axis == 1 else None
    faces = partial(overview.representatives, result, display, clickable=True, chosen=rep)
    rows = partial(overview.key_rows, result, display, backdrop, clickable=True, chosen=row)
    with right:
        html = _drawn("faces", study, (analysis.key, rep), faces)
        clickable("picked-faces", html, partial(one_pick.choose, 1))
    with left:
        html = _drawn("rows", study, (analysis.key, backdrop, row), rows)
        constraining.key_rows(result, html, partial(one_pick.choose, 0))
    with left, st.container(width=250):
        last = display.data.tensor.shape[1] - 1
        controls.number("backdrop", f"Draw on {display.noun}", 0, last, backdrop, empty="the mean")
    constraint_controls.summary(study, study.spec.constraints)


def _time_taken(analysis: Analysis) -> str:
    if analysis.seconds is None:
        return "none, as it was opened from a file."
    done = "to fit your picks." if analysis.result.method is None else "to pick and to fit."
    if analysis.result.method == "greedy":
        done += " Rows that an earlier run picked are reused."
    return f"{analysis.seconds:.2f} s, {done}"


def _svd_scores(analysis: Analysis) -> str:
    result = analysis.result
    around = analysis.baselines.svd_around(result.storage.bytes)
    scores = " and ".join(f"{svd['score']:.2f}" for svd in around)
    sizes = " and ".join(f"rank {svd['rank']} in {in_bytes(svd['bytes'])}" for svd in around)
    return f"scores {scores}, at {sizes}. This result scores {result.score:.2f}."


def core(study: Study, analysis: Analysis) -> None:
    result, noun = analysis.result, study.display.noun
    costs = {
        "Stored": overview.storage(result),
        "A plain SVD of about this size": _svd_scores(analysis),
        "Time taken": _time_taken(analysis),
    }
    st.header("The core", anchor=False)
    st.markdown(
        f"Those {'pixels' if result.pixels else 'rows'} of those {noun}s: all that is kept of the "
        "data. The rest is weights."
    )
    st.html(_drawn("core", study, analysis.key, partial(overview.core, result, study.display)))
    st.html(markup.facts(costs))
    note = (
        "Every number and every position counts 4 bytes, in the data too. As 8-bit pixels, the "
        "data would take a quarter of that."
    )
    if len(result.rows) == len(result.left):
        note += " Every row is kept, so no row has really been picked."
    st.caption(note)


def reconstructions(study: Study, analysis: Analysis) -> None:
    st.header("Rebuilt from the core", anchor=False)
    examples = partial(overview.examples, analysis.result, study.display, analysis.errors)
    st.html(_drawn("examples", study, analysis.key, examples))
    frame.link("Inspect", f"See the residual of any {study.display.noun}", "face")
