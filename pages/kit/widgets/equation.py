"""The live sum: an image as a weighted sum of pictures."""

from collections.abc import Callable, Hashable
from typing import Any

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets import views
from tcore.analysis.result import Analysis
from tcore.model.spec import ByHand, spec_of
from tcore.views.equation.scene import NO_LIMIT, SceneBuilder, state_beside_curves, state_of_sum
from tcore.views.parts.display import Display

_BUDGET_BESIDE_CURVES = 950_000


def _scene(builder: SceneBuilder, key: Hashable, face: int) -> dict[str, Any]:
    """A page that holds this face, with its id. ``key`` identifies the weights."""
    key = key, builder.display.token, tuple(builder.order), builder.budget
    held = cache.recall("scene", key, None)
    if held is not None and builder.serves(held["scene"], face):
        return dict(held)
    shared = cache.DRAWN if builder.picked_from is None else None  # new images may be private
    made = cache.remember(
        "new scene", (key, face), lambda: views.with_id(builder.scene(face)), shared
    )
    return cache.hold("scene", key, made)


def draw(builder: SceneBuilder, key: Hashable, face: int, on_face: Callable[[Any], object]) -> None:
    """``key`` identifies the weights. A chosen face goes to ``on_face``."""
    data = _scene(builder, key, face) | state_of_sum(builder.result, face)
    views.mount("equation", data, face=on_face)


def _limit_terms(most: object) -> None:
    state.change(max_terms=None if most == NO_LIMIT else most)


def beside_curves(display: Display, analysis: Analysis, face: int) -> dict[str, Any]:
    """For a result's own images. What is chosen goes into the link. Returns the scene."""
    result, errors = analysis.result, analysis.errors.by_image
    builder = SceneBuilder(
        display, result, result.right, errors, range(len(errors)), budget=_BUDGET_BESIDE_CURVES
    )
    data = _scene(builder, analysis.key, face)
    is_by_hand = isinstance(spec_of(result), ByHand)
    views.mount(
        "equation",
        data | state_beside_curves(analysis, face, "fit" if is_by_hand else "search"),
        face=lambda index: state.change(face=index),
        terms=_limit_terms,
    )
    return dict(data["scene"])
