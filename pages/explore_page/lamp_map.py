"""The map of the lamps, and the picture under a lamp that the visitor drags."""

from typing import Any

import streamlit as st

from pages.kit import cache, state
from pages.kit.components import component
from pages.kit.results import Outcome
from pages.kit.sidebar import Study
from tcore.data.made import lamps
from tcore.drawing.look import Look
from tcore.drawing.scene import Stage
from tcore.use.transform import transform

_START = (-24.0, 25.0)


def applies() -> bool:
    return state.current().data == "lamps" and not state.current().rotate


def _take(place: object) -> None:
    if lamps.is_place(place):
        st.session_state["lamp"] = place


def _guest(study: Study, outcome: Outcome, place: list[float]) -> dict[str, Any]:
    size = study.look.data.tensor.shape[::2]
    picture = lamps.lit_from(place, size=size, crop=state.current().crop)
    mixed = transform(outcome.result, picture.tensor)
    scene = Stage(
        Look(picture), outcome.result, mixed.right, mixed.errors, [0], study.look.noun
    ).scene(0)
    scene["name"] = "your lamp"
    scene["images"][0] |= {"title": picture.names[0], "note": "not in the set"}
    return {"place": place, "scene": scene}


def show(study: Study, outcome: Outcome) -> None:
    names, picks = study.look.data.names, outcome.result.cols.tolist()
    places = lamps.places_of(names)
    guest = None
    if place := st.session_state.get("lamp"):
        key = outcome.key, tuple(place)
        guest = cache.remember("guest", key, lambda: _guest(study, outcome, place), None)
    data = {
        "reach": lamps.REACH,
        "start": _START,
        "lamps": [
            {"place": places[index].round(2).tolist(), "name": name, "picked": index in picks}
            for index, name in enumerate(names)
        ],
        "note": f"Picks on the rim: {lamps.count_on_rim(places[picks])} of {len(picks)}.",
        "guest": guest,
    }
    component("lamp-map", "lamp_map.js", data, lamp=_take)
