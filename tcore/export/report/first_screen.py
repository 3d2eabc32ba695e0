"""`FirstScreen`: the sum and the curves of a result, within the size that a file allows."""

import json
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.factors.result import Factorization
from tcore.runtime.progress import Progress, part
from tcore.views.equation.guest import Guest
from tcore.views.equation.scene import SceneBuilder
from tcore.views.parts.display import Display
from tcore.views.rank_curves.scene import path_scene

LIVE_BYTES = 4_000_000  # for the sum and the curves together
MOST_IMAGES = 400  # more would be too small to point at
_SCENE_SHARE = 0.55


@dataclass(frozen=True, eq=False)
class FirstScreen:
    """``scene`` and ``path`` go to the browser. They are None if not even one image fits."""

    analysis: Analysis
    display: Display
    face: int
    scene: dict[str, Any] | None
    path: dict[str, Any] | None
    guest: Guest | None = None  # shown in place of the face
    stability: Stability | None = None  # of the picks, if it was asked for

    @classmethod
    def of(
        cls, analysis: Analysis, display: Display, face: int | None, progress: Progress | None
    ) -> "FirstScreen":
        report = part(progress, 0, 1)
        report(0, "Drawing")
        face = analysis.typical_face if face is None else face
        scene = _scene(analysis, display, face)
        analysis.verdict(part(progress, 0.1, 0.25))
        if scene is not None:
            analysis.simple_curves(part(progress, 0.25, 0.5))
            analysis.path(part(progress, 0.5, 0.9))
            analysis.term_limits(part(progress, 0.9, 1))
        report(1, "")
        path = None if scene is None else path_scene(display, analysis, scene, LIVE_BYTES)
        return cls(analysis, display, face, scene, path)

    @property
    def result(self) -> Factorization:
        return self.analysis.result


def _in_order_of_need(analysis: Analysis, face: int) -> list[int]:
    """The chosen image and the examples; then representatives and random images, by turns."""
    result, examples = analysis.result, analysis.examples.values()
    others = np.setdiff1d(np.arange(result.shape[1]), result.cols)
    shuffled = np.random.default_rng(0).permutation(others).tolist()
    by_turns = chain.from_iterable(zip_longest(shuffled, result.cols.tolist()))
    return [index for index in dict.fromkeys([face, *examples, *by_turns]) if index is not None]


def _scene(analysis: Analysis, display: Display, face: int) -> dict[str, Any] | None:
    """One page, with as many images as fit."""
    result = analysis.result
    builder = SceneBuilder(
        display,
        result,
        result.right,
        analysis.errors.by_image,
        order=_in_order_of_need(analysis, face),
        budget=round(_SCENE_SHARE * LIVE_BYTES),
        longest_page=MOST_IMAGES,
    )
    fitting = sorted(builder.images_with(face))
    scene = replace(builder, order=fitting).scene(face)
    return scene if len(json.dumps(scene)) < 0.9 * LIVE_BYTES else None
