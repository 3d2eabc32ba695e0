"""The error against each rank, as two curves that also set the ranks."""

from collections.abc import Hashable
from functools import partial
from typing import Any

import streamlit as st

from pages.kit.compute import cache, picking, results
from pages.kit.compute.idle_cores import on_idle_cores
from pages.kit.compute.progress import working
from pages.kit.compute.sweeps import duration_in_words
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.session.subject import file_name, subject
from pages.kit.widgets import views
from pages.kit.widgets.texts import help_for, plain
from tcore.analysis.result import Analysis
from tcore.model.spec import ByHand
from tcore.runtime.progress import part
from tcore.views.rank_curves.scene import path_scene

_BUDGET = 1_680_000  # bytes, for the sum and the curves together
_GALLERY_BYTES = 13_000  # of the budget, for each representative's picture elsewhere on the page


def _choose(study: Study, orders: tuple[list[int], list[int]], place: object) -> None:
    """A method searches afresh at that rank. Hand picks become those that the curve has shown."""
    match place, study.spec:
        case {"axis": 0 | 1 as axis, "rank": int(rank)}, spec if 0 < rank <= len(orders[axis]):
            if not (isinstance(spec, ByHand) and state.current().is_by_hand):
                picking.set_rank(study, axis, rank)
                return
            old = state.latest("rows", spec.rows), state.latest("cols", spec.cols)
            new = (spec.rows, spec.cols)[axis] if rank == spec.ranks[axis] else orders[axis][:rank]
            picking.take_instead(old, (old[0], new) if axis else (new, old[1]))


def _want_curves(key: Hashable) -> None:
    session().choices.curves_wanted_for = key


def _is_wanted(analysis: Analysis) -> bool:
    """On large data the curves wait for a click."""
    if reason := results.why_no_curves(analysis):
        st.info(f"The error curves are left out. {plain(reason)}")
        return False
    seconds = results.long_wait_for_curves(analysis)
    if seconds is None or session().choices.curves_wanted_for == analysis.key:
        return True
    st.button(
        f"Compute the curves ({duration_in_words(seconds)})",
        "curves-run",
        help_for("curves"),
        partial(_want_curves, analysis.key),
        type="primary",
        icon=":material/play_arrow:",
    )
    return False


def show(study: Study, analysis: Analysis, scene: dict[str, Any]) -> None:
    """``scene`` is the one that the sum was sent."""
    if not _is_wanted(analysis):
        return

    def drawn() -> dict[str, Any]:
        with (
            working("The error curves", solves=True) as progress,
            on_idle_cores([analysis.term_limits, analysis.simple_curves]),
        ):
            analysis.path(part(progress, 0, 0.5))
            analysis.term_limits(part(progress, 0.5, 0.65))
            analysis.simple_curves(part(progress, 0.65, 1))
        budget = _BUDGET - _GALLERY_BYTES * len(analysis.result.cols)
        return views.with_id(path_scene(study.display, analysis, scene, budget))

    key = analysis.key, study.display.token, scene["first"], len(scene["images"])
    data = cache.remember("rank curves", key, drawn)
    choose = partial(_choose, study, (data["scene"]["rows"], data["scene"]["cols"]))
    data = data | {"saving": {"subject": subject(), "stem": file_name("")}}
    views.mount("rank_curves", data, rank=choose)
