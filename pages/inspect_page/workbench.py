"""The workbench: what the browser is sent of it, and what becomes of its answers."""

from collections.abc import Callable, Hashable
from dataclasses import asdict
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.inspect_page import address, by_hand, narrowing, numbering
from pages.kit.compute import cache
from pages.kit.layout import constraint_controls
from pages.kit.session import clicks
from pages.kit.session.study import Study
from pages.kit.session.subject import file_name
from pages.kit.widgets import controls
from pages.kit.widgets.components import component
from pages.kit.widgets.galleries import checked_pick
from tcore.analysis.quality import label_figures
from tcore.analysis.result import Analysis
from tcore.factors.result import Factorization
from tcore.model.spec import ByHand
from tcore.views.inspector import scene, values
from tcore.views.inspector.place import Place
from tcore.views.parts.display import Display

PIXEL_BUDGET = 4_500_000  # bytes; of a larger set, each slice is sent when it is asked for

_KEY = "workbench"  # as in assets/workbench.js
_SLICES = ("horizontal", "lateral", "frontal")

Parcel = dict[str, Any]


def _send(name: str, content: Parcel) -> None:
    component("parcel", "parcel.js", {"name": name, "content": content}, f"parcel-{name}")


def _with_id(kind: str, key: Hashable, make: Callable[[], Parcel]) -> Parcel:
    """The browser unpacks a scene again only when its id changes."""
    return cache.remember(kind, key, lambda: make() | {"id": uuid4().hex}, cache.DRAWN)


def _set_scene(display: Display) -> Parcel:
    n = display.data.tensor.shape[1]
    fits = values.images_that_fit(display, PIXEL_BUDGET) >= n
    return scene.set_scene(display, range(n if fits else 0))


def _send_slices(display: Display, place: Place, set_id: str) -> None:
    def send(name: str, key: Hashable, make: Callable[[], Parcel]) -> None:
        _send(name, cache.remember(f"{name} parcel", (set_id, key), make, None) | {"setId": set_id})

    for axis, (name, index) in enumerate(zip(_SLICES, place.entry, strict=True)):
        send(name, index, partial(values.data_slice, display, axis, index))
    send("mean", place.selected, partial(values.mean_image, display, place.selected))


def _clusters_against_labels(study: Study, analysis: Analysis) -> str:
    result = analysis.result
    ours = label_figures(study.data, result)
    theirs = analysis.baselines.k_means(len(result.cols), result.seed)
    said = (
        f"Matched to the labels, the clusters are {ours['accuracy']:.0%} right. Those of k-means, "
        f"with as many centres, are {theirs['accuracy']:.0%} right."
    )
    if "ceiling" in ours:
        said += f" With fewer clusters than labels, {ours['ceiling']:.0%} is the most there can be."
    return said


def _on_pick(picks: ByHand, result: Factorization, place: Place) -> Callable[[object], None]:
    return checked_pick(partial(by_hand.toggle, picks, address.entry_in_link(place, result)))


def take_late_picks(study: Study, result: Factorization, place: Place) -> None:
    """For the other tabs: the click on one of them may have overtaken a click on the workbench."""
    if clicks.deliver(_KEY, _on_pick(by_hand.picks_of(study, result), result, place)):
        st.rerun()


def show(study: Study, analysis: Analysis, place: Place, beside_tabs: DeltaGenerator) -> None:
    display, result = study.display, analysis.result
    picks = by_hand.picks_of(study, result)
    score = by_hand.score_in_words(study, result)
    with beside_tabs:
        score_line = st.container(key="score-line").empty()
        score_line.markdown(score)
        by_hand.buttons(study, picks)

    of_set = _with_id("workbench set", display.token, partial(_set_scene, display))
    of_result = _with_id(
        "workbench result",
        (display.token, analysis.key),
        partial(scene.result_scene, analysis, display),
    )
    browser_state = {
        "setId": of_set["id"],
        "resultId": of_result["id"],
        "marks": scene.marks(picks.rows, picks.cols, picks.constraints),
        "place": asdict(place),
        "numbering": numbering.present(),
        "replaced": address.REPLACED,
        "stem": file_name(""),
    }
    component(
        _KEY,
        "workbench.js",
        None,
        place=address.store,
        pick=_on_pick(picks, result, place),
        narrow=narrowing.ask,
    )
    with st.container(key="parcels"):
        _send("set", of_set)
        _send("result", of_result)
        _send("state", browser_state)
        if of_set["images"] is None:
            _send_slices(display, place, of_set["id"])
    constraint_controls.summary(study, picks.constraints)

    # These may have to be computed, and the workbench must not wait for them.
    if study.settings.is_by_hand:
        score_line.markdown(f"{score}. That is {by_hand.standing_in_words(study, result)}")
    shows_clusters = "cluster" in (place.colour, place.sort) and study.data.has_several_labels
    controls.remark(_clusters_against_labels(study, analysis) if shows_clusters else "")
