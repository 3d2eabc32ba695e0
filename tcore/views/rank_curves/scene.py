"""What a browser needs to draw a rank path's curves, and the sums at each of their points.

It adds to the equation's scene, whose images it uses. main.js reads it. The fits under other limits
on the terms come with it, since they also take too long for the first picture.
"""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from tcore.algebra.products import flatten
from tcore.analysis.rank_paths import RankPath, sparse_fits
from tcore.analysis.result import Analysis
from tcore.analysis.term_limits import key_but_for_terms
from tcore.factors.alternate import Factors
from tcore.views.equation.scene import NO_LIMIT, entry_bytes
from tcore.views.parts.colour import colour_cores
from tcore.views.parts.display import Display
from tcore.views.parts.packing import levels, packed, sparse

_SHARE_OF_LIMITS = 1 / 3  # of the room for weights


def _coarse_to_fine(ranks: list[int], present: int) -> Iterator[int]:
    """Each next rank is the farthest from those before it, on a scale that favours small ranks."""
    places = np.sqrt(ranks)
    distances = np.abs(places - np.sqrt(present))
    yield present
    while distances.max() > 0:
        farthest = int(distances.argmax())
        yield ranks[farthest]
        distances = np.minimum(distances, np.abs(places - places[farthest]))


def _point(path: RankPath, fit: Factors, scene: dict[str, Any]) -> dict[str, Any]:
    """Both axes go in the path's order, so that every point uses a corner of one core."""
    r1, r2 = len(fit.rows), len(fit.cols)
    p = path.result.core.shape[2]
    fit = fit.reordered(path.rows[:r1], path.cols[:r2])
    images = np.array([image["index"] for image in scene["images"]])
    if fit.image_errors is None:  # the result itself
        errors = [image["error"] for image in scene["images"]]
    else:
        errors = fit.image_errors[images].tolist()
    return {
        "left": sparse(fit.left_transposed, r1, p),
        "right": sparse(fit.right, r2, p, images),
        "errors": packed(errors, "<f4"),
    }


def _points_within(
    room: float, path: RankPath, scene: dict[str, Any], entry: float
) -> list[dict[int, dict[str, Any]]]:
    """For each axis, the points that fit, with the part of the core that they need."""
    r1, r2, p = path.result.core.shape
    fits = [sparse_fits(path, axis) for axis in (0, 1)]
    present = r1, r2
    pick_bytes = r2 * p * entry, r1 * p * entry  # of one more row of the core, and one more image
    longest = [r1, r2]
    room -= r1 * r2 * p * entry
    queue = sorted(
        (place / len(fits[axis]), axis, rank)
        for axis in (0, 1)
        for place, rank in enumerate(_coarse_to_fine(list(fits[axis]), present[axis]))
    )
    points: list[dict[int, dict[str, Any]]] = [{}, {}]
    for _, axis, rank in queue:
        point = _point(path, fits[axis][rank], scene)
        size = len(json.dumps(point)) + max(rank - longest[axis], 0) * pick_bytes[axis]
        if size <= room:
            points[axis][rank] = point
            longest[axis] = max(longest[axis], rank)
            room -= size
    return points


def _limits_within(room: float, analysis: Analysis, scene: dict[str, Any]) -> list[dict[str, Any]]:
    """The score under each limit on the terms, and the weights of as many as fit.

    Weights that rebuild the images as the scene's own do are not sent again.
    """
    limits = []
    for most, fit in analysis.term_limits().items():
        point = None
        if not math.isclose(fit.history[-1], analysis.result.relative_error):
            point = _point(analysis.path(), fit, scene)
            room -= len(json.dumps(point))
        score = 100 * (1 - fit.history[-1])
        limits.append(
            {"most": most or NO_LIMIT, "score": score, "fit": point if room >= 0 else None}
        )
    return limits


def _rounded(errors: dict[int, float]) -> list[tuple[int, float]]:
    """A baseline's line, without the digits that would only take room."""
    return [(rank, float(f"{error:.7g}")) for rank, error in errors.items()]


def path_scene(
    display: Display, analysis: Analysis, scene: dict[str, Any], budget: float
) -> dict[str, Any]:
    """The curves have every fitted rank that the constraints allow.

    Weights are sent for as many as fit, with the scene, into ``budget`` bytes.
    """
    path, simple = analysis.path(), analysis.simple_curves()
    result, tensor = path.result, display.data.tensor
    room = budget - len(json.dumps(scene))
    present = r1, r2 = result.core.shape[:2]
    beside_core = room - result.core.size * entry_bytes(display)
    limits = _limits_within(_SHARE_OF_LIMITS * beside_core, analysis, scene)
    points = _points_within(room - len(json.dumps(limits)), path, scene, entry_bytes(display))
    has_weights = any(points) or any(limit["fit"] for limit in limits)
    most_rows, most_cols = (max([present[axis], *points[axis]]) for axis in (0, 1))

    blocks = []
    for rows, cols in (
        (path.rows[:most_rows], path.cols[:r2]),
        (path.rows[:r1], path.cols[r2:most_cols]),
    ):
        if len(cols) and has_weights:
            grey = (flatten(tensor[:, cols]) if result.pixels else tensor[:, cols])[rows]
            colours = colour_cores(display, rows, cols, result.pixels)
            blocks.append([levels(grey), *(levels(channel, 1) for channel in colours)])
    grey_core, *colour_core = zip(*blocks, strict=True) if blocks else [()]

    things = "key pixels" if result.pixels else "key rows", "representatives"
    curves = [
        [(rank, fit.history[-1]) for rank, fit in sparse_fits(path, axis).items()]
        for axis in (0, 1)
    ]
    return {
        "digest": display.data.digest,
        "images": [image["index"] for image in scene["images"]],
        "rows": path.rows.tolist(),
        "cols": path.cols.tolist(),
        "pixels": result.pixels,
        "isPinned": result.pin_core,
        "core": grey_core,
        "channels": [{"core": channel, "filled": None} for channel in colour_core],
        "boundName": "SVD bound" if result.pixels else "t-SVD bound",
        "limits": {"key": key_but_for_terms(result), "choices": limits},
        "axes": [
            {
                "name": f"r{axis + 1}",
                "things": things[axis],
                "colour": scene["faceColour" if axis else "rowColour"],
                "present": present[axis],
                "curve": curve,
                "even": _rounded(simple[axis].even),
                "random": _rounded(simple[axis].random),
                "bound": _rounded(
                    {
                        rank: analysis.bound(rank, present[1 - axis])
                        for rank in range(1, curve[-1][0] + 1)
                    }
                ),
                "points": points[axis],
            }
            for axis, curve in enumerate(curves)
        ],
    }
