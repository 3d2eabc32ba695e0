"""The live sum: an image as a weighted sum of pictures."""

from collections.abc import Callable, Hashable
from typing import Any, Literal

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets import views
from tcore.analysis.result import Analysis
from tcore.model.spec import ByHand, spec_of
from tcore.views.equation.scene import BUDGET, SceneBuilder, state_of_sum
from tcore.views.parts.display import Display

_BUDGET_BESIDE_CURVES = 950_000


def draw(
    builder: SceneBuilder,
    key: Hashable,
    face: int,
    on_face: Callable[[Any], object] | None = None,
    *,
    with_curves: bool = False,
) -> dict[str, Any]:
    """``key`` identifies the weights. Returns the scene that was sent.

    A chosen face goes to ``on_face``, or else into the link.
    """
    key = key, builder.display.token, tuple(builder.order), builder.budget
    held = cache.recall("scene", key, None)
    if held is None or not builder.serves(held["scene"], face):
        shared = cache.DRAWN if builder.picked_from is None else None  # new images may be private
        made = cache.remember(
            "new scene",
            (key, face),
            lambda: views.with_id(builder.scene(face)),
            shared,
        )
        held = cache.hold("scene", key, made)
    on_rank: Literal["fit", "search"] | None = None
    if with_curves:
        on_rank = "fit" if isinstance(spec_of(builder.result), ByHand) else "search"
    views.mount(
        "equation",
        held | state_of_sum(builder.result, face, on_rank=on_rank),
        face=on_face or (lambda index: state.change(face=index)),
    )
    return dict(held["scene"])


def show(
    display: Display,
    analysis: Analysis,
    face: int,
    *,
    on_face: Callable[[Any], object] | None = None,
    with_curves: bool = False,
) -> dict[str, Any]:
    """`draw`, for a result's own images."""
    result, errors = analysis.result, analysis.errors
    budget = _BUDGET_BESIDE_CURVES if with_curves else BUDGET
    builder = SceneBuilder(
        display, result, result.right, errors.by_image, range(result.shape[1]), budget=budget
    )
    return draw(builder, analysis.key, face, on_face, with_curves=with_curves)
