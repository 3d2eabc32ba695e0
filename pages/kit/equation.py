"""An image, or one of its rows, as a sum of pictures. The browser draws it."""

from collections.abc import Sequence
from uuid import uuid4

from pages.kit import cache, results, state
from pages.kit.components import component
from pages.kit.results import Outcome
from pages.kit.sidebar import Study
from tcore.data.catalogue import CATALOGUE
from tcore.drawing.scene import Stage


def chosen_face(study: Study, outcome: Outcome) -> int:
    """The one that was pinned, or else the set's cover, or else a typical one."""
    settings, result = state.current(), outcome.result
    if settings.face is not None:
        return settings.face
    entry = CATALOGUE.get(settings.data)
    if entry and entry.cover is not None and entry.count == result.shape[1]:
        return entry.cover
    # The face must not change under a rank slider, or the change could not be seen.
    return cache.remember(
        "typical",
        study.look.data.digest,
        lambda: results.errors_of(study, outcome).legible(result.cols),
        None,
    )


def show(
    study: Study,
    outcome: Outcome,
    face: int,
    *,
    order: Sequence[int] | None = None,
    row: int | None = None,
    with_residual: bool = False,
) -> None:
    """The strip has the images in ``order``. With ``row``, the sum is that row's."""
    look, result, errors = study.look, outcome.result, results.errors_of(study, outcome)
    stage = Stage(look, result, result.right, errors.by_image, order or range(result.shape[1]))
    key = outcome.key, look, tuple(stage.order), row is None
    held = cache.recall("scene", key, None)
    if held is None or not stage.serves(held["scene"], face, row):
        held = cache.hold("scene", key, {"id": uuid4().hex, "scene": stage.scene(face, row)})
    data = held | {
        "face": face,
        "row": row,
        "ofRow": row is not None,
        "withResidual": with_residual,
        "rowErrors": [] if row is None else errors.by_row.tolist(),
    }
    component(
        "equation",
        "equation/main.js",
        data,
        face=lambda index: state.change(face=index),
        row=lambda index: state.change(row=index),
    )
