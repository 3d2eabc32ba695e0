"""The map of the lamps, and the picture under a lamp that the visitor drags.

A drag reruns the whole page. A fragment would wait for the curves to finish.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from pages.explore_page import misalignment
from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.widgets.components import component
from tcore.analysis.result import Analysis
from tcore.apply.transform import transform
from tcore.data.generated import lamps
from tcore.views.equation.guest import Guest

_START = (-24.0, 25.0)


def applies() -> bool:
    return state.current().data == "lamps" and not state.current().rotate


def _take(place: object) -> None:
    if isinstance(place, list) and lamps.is_place(place):
        session().choices.dragged_lamp = place


def _put_in_link(place: object) -> None:
    """Only once the lamp rests, or each step of a drag would be a step for Back."""
    if lamps.is_place(place):
        state.change(lamp=place)
        session().choices.dragged_lamp = None


def _under_lamp(study: Study, analysis: Analysis, place: Sequence[float]) -> Guest:
    size = study.data.tensor.shape[::2]
    align = study.data.reference or False
    picture = lamps.lit_from(place, size=size, crop=state.current().crop, align=align)
    return Guest("your lamp", picture, transform(analysis.result, picture.tensor))


def guest(study: Study, analysis: Analysis) -> Guest | None:
    """The picture under the lamp, while it stands in the sum."""
    place = state.current().lamp
    if place is None or misalignment.applies() or not applies():
        return None
    make = partial(_under_lamp, study, analysis, place)
    return cache.remember("resting lamp", (analysis.key, place), make, None)


def _dragged_lamp(study: Study, analysis: Analysis, place: list[float]) -> dict[str, Any]:
    return {"place": place, "scene": _under_lamp(study, analysis, place).scene(study.display)}


def show(study: Study, analysis: Analysis) -> None:
    names, picks = study.data.names, analysis.result.cols.tolist()
    places = lamps.places_of(names)
    dragged = None
    linked = state.current().lamp
    if place := session().choices.dragged_lamp or list(linked or ()):
        key = analysis.key, tuple(place)
        dragged = cache.remember(
            "dragged lamp", key, lambda: _dragged_lamp(study, analysis, place), None
        )
    on_outer_ring = lamps.count_on_outer_ring(places[picks])
    data = {
        "reach": lamps.REACH,
        "start": _START,
        "lamps": [
            {"place": places[index].round(2).tolist(), "name": name, "picked": index in picks}
            for index, name in enumerate(names)
        ],
        "note": f"Blue on the outer ring: {on_outer_ring} of {len(picks)}.",
        "guest": dragged,
        "linked": linked,
    }
    component("lamp-map", "lamp_map.js", data, lamp=_take, rest=_put_in_link)
