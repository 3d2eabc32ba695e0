"""From a link's settings to the workbench's `Place`, and back."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from pages.inspect_page import numbering
from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.session.settings import Settings, defaults, values_of
from pages.kit.session.study import Study
from tcore.analysis.clusters import clusters
from tcore.analysis.result import Analysis
from tcore.factors.result import Factorization
from tcore.views.inspector.place import WIPED, Place

# Each of these values of `view` opens the workbench on one thing.
OPENINGS = ("face", "row", "clusters", "slices", "hand")
# These only say where it opens. Its first move puts the place itself into the link instead.
REPLACED = ("view", "direction", "slice", "label")

_OF_THE_PLACE = tuple(field.name for field in fields(Place))
_AXES_OF_FACTORS = {
    "Core": ("key_row", "rep", "column"),
    "P1": ("row", "key_row", "shift"),
    "P2": ("rep", "face", "shift"),
}


def _on_slice(settings: Settings, result: Factorization) -> Settings:
    """With the coordinate that ``direction`` and ``slice`` name, or else the first on that axis.

    Among images, the coordinate is ``face``. Picks go by their own indices.
    """
    axes = _AXES_OF_FACTORS.get(settings.tensor, ("row", "face", "column"))
    name = axes[settings.direction]
    if name == "face":
        return settings
    shapes = {"Core": result.core.shape, "P1": result.left.shape, "P2": result.right.shape}
    size = shapes.get(settings.tensor, result.shape)[settings.direction]
    picks = {"key_row": result.rows.tolist(), "rep": result.cols.tolist()}
    indices = picks.get(name, range(size))
    index = settings.slice if settings.slice in indices else indices[0]

    m, _, p = result.shape
    if result.pixels and name == "column":
        return replace(settings, row=m // 2 * p + index)
    if result.pixels and name == "row" and settings.tensor != "P1":  # whose rows are pixels
        return replace(settings, row=index * p + p // 2)
    coordinate: dict[str, Any] = {name: index}
    return replace(settings, **coordinate)


def _on_cluster(settings: Settings, analysis: Analysis) -> Settings:
    picks = analysis.result.cols.tolist()
    slot = picks.index(settings.rep) if settings.rep in picks else 0
    members = np.flatnonzero(clusters(analysis.result) == slot).tolist()
    return replace(settings, face=picks[slot], colour="cluster", selected=tuple(members))


def _on_label(settings: Settings, study: Study) -> Settings:
    n = study.data.tensor.shape[1]
    members = tuple(index for index in range(n) if study.display.label(index) == settings.label)
    return replace(settings, selected=members)


def _opened(study: Study, analysis: Analysis) -> Settings:
    settings = study.settings
    if settings.label and not settings.selected:
        settings = _on_label(settings, study)
    if settings.view == "face":
        return replace(settings, tensor="Residual")
    if settings.view == "clusters":
        return _on_cluster(settings, analysis)
    if settings.view == "slices":
        return _on_slice(settings, analysis.result)
    return settings


def place_of(study: Study, analysis: Analysis) -> Place:
    settings, shape = _opened(study, analysis), analysis.result.shape
    face = results.chosen_face(analysis)
    if settings.selected and settings.face is None:
        face = max(settings.selected, key=analysis.errors.by_image.__getitem__)
    values = {
        name: value
        for name, value in values_of(settings, _OF_THE_PLACE).items()
        if value is not None
    }
    if analysis.result.pixels and settings.row is not None:
        values["row"], values["column"] = divmod(settings.row, shape[2])
    values["selected"] = tuple(sorted(settings.selected or ()))
    place = replace(Place.opening(analysis.result, face), **values)
    if place.tensor not in WIPED or place.wipe == place.tensor:
        return replace(place, wipe=None)
    return place


def entry_in_link(place: Place, result: Factorization) -> dict[str, int]:
    """A matrix method's ``row`` counts pixels."""
    row = place.row * result.shape[2] + place.column if result.pixels else place.row
    return {"face": place.face, "row": row}


def store(message: object) -> None:
    """Take a place from the browser, unless its indices are those of earlier data."""
    match message:
        case {"numbering": sent, "link": dict(link)} if sent == numbering.present():
            moved, faults = Settings.from_link({name: str(text) for name, text in link.items()})
        case _:
            return
    values = values_of(moved, _OF_THE_PLACE) | defaults(REPLACED)
    present = state.current()
    if present.view not in OPENINGS:  # another tab may have been chosen since
        del values["view"]
    if not faults and values != values_of(present, values):
        state.change(**values)
