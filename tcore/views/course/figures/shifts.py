"""Figures for the tensor, the t-product and frequencies."""

from collections.abc import Iterable

import numpy as np
from markupsafe import Markup

from tcore.algebra.products import bcirc
from tcore.analysis.recipes import relative_gap
from tcore.common.arrays import Floats
from tcore.common.wording import by
from tcore.pictures import markup
from tcore.pictures.marked import with_marks
from tcore.pictures.markup import Tile
from tcore.pictures.templates import template
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import algebra
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, flipbook, levels, pictures, tiny

NOSE = 27  # the row of the busts that runs through its shadow
SMALL_ROW, SMALL_TUBE = np.array([2.0, 8.0, 4.0, 0.0]), np.array([1.0, 0.5, 0.0, 0.0])
WAVE_ROW = 20

_TUBE = [6, 0, 0, 0, 0, 0, 0, 0, 4]  # in tenths
_SHIFTS = range(13)


def stack_of_faces(progress: Progress) -> Figure:
    stack = algebra.busts_lit_from_above()
    m, n, p = stack.shape
    scene = {"shape": stack.shape, "levels": levels(stack), "starts": [NOSE, 5, p // 2]}
    numbers = {"shape": by(stack.shape), "m": m, "n": n, "p": p, "slice": n * p, "nose": NOSE}
    return Figure("shelf", scene, numbers)


def why_not_flatten(progress: Progress) -> Figure:
    face = algebra.portrait()
    grey = pictures("sample").grey
    frames, errors = {}, {}
    for shift in _SHIFTS:
        moved, flat, whole = algebra.shifted_copy(face, shift)
        errors[shift] = tiny(relative_gap(moved, flat))
        exact = tiny(relative_gap(moved, whole))
        tiles = [
            Tile(grey(face), "The face", "Given"),
            Tile(grey(moved), "The face, moved", "Wanted"),
            Tile(grey(flat), "By a matrix", "A matrix's best", f"error {errors[shift]}"),
            Tile(grey(whole), "By the t-product", "A tensor's best", f"error {exact}"),
        ]
        frames[shift] = markup.strip(tiles, 230, None)
    return flipbook("Pixels moved", frames, 6, pixels=f"{face.size:,}", one_pixel=errors[1])


def _listed(values: Iterable[float], between: str) -> str:
    return between.join(f"{value:g}" for value in values)


def tube(progress: Progress) -> Figure:
    """Its text also works the product out for one row of a few pixels."""
    face = algebra.portrait()
    shifts = bcirc(SMALL_ROW[None, None])
    product = shifts @ SMALL_TUBE
    other = np.roll(SMALL_TUBE, -1)
    numbers = {
        "p": face.shape[1],
        "row": _listed(SMALL_ROW, ", "),
        "bcirc": r" \\ ".join(_listed(line, " & ") for line in shifts),
        "tube": _listed(SMALL_TUBE, r" \\ "),
        "product": _listed(product, r" \\ "),
        "other_tube": _listed(other, ", "),
        "other_product": _listed(shifts @ other, ", "),
    }
    return Figure("tube", {"levels": levels(face), "tube": _TUBE}, numbers)


def _curves(alt: str, low: float, high: float, **curves: Floats) -> Markup:
    """Each is named by its class, and runs over the width of a row."""
    lines = {}
    for marks, values in curves.items():
        xs = np.linspace(0, 100, len(values))
        ys = 100 * ((high - values) / (high - low))
        lines[marks] = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True))
    return template(__file__).curves(alt, lines)


def waves(progress: Progress) -> Figure:
    face = algebra.portrait()
    m, p = face.shape
    grey = pictures("sample").grey
    parts = algebra.waves(face)
    frames, errors = {}, []
    for highest, copy in enumerate(np.cumsum(parts, axis=0)):
        errors.append(tiny(relative_gap(face, copy)))
        picture = markup.image(grey(copy), f"The face, from frequencies up to {highest}")
        wave = _curves("One wave", -0.2, 0.8, level=np.zeros(2), wave=parts[highest, WAVE_ROW])
        total = _curves("The row and the sum", 0, 1, wanted=face[WAVE_ROW], total=copy[WAVE_ROW])
        frames[highest] = layout.spread(
            markup.panel(
                "Every row, from its waves so far",
                with_marks(picture, (m, p), p / m, [WAVE_ROW], height=300),
                f"The error is {errors[-1]}.",
            ),
            markup.box(
                "",
                markup.panel(f"Row {WAVE_ROW}'s wave of frequency {highest}", wave),
                markup.panel(f"Row {WAVE_ROW}, in orange, and its waves added up", total),
            ),
        )
    return flipbook(
        "Highest frequency", frames, 4, p=p, row=WAVE_ROW, highest=p // 2, mean_error=errors[0]
    )
