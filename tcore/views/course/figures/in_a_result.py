"""Explore's sum, on the data that a lesson needs."""

from typing import Any

from tcore.analysis.quality import Errors
from tcore.analysis.recipes import relative_gap
from tcore.model.api import factorize
from tcore.runtime.progress import Progress
from tcore.views.course.figures.figure import Figure, pictures, tiny
from tcore.views.equation.scene import SceneBuilder, state_of_sum

R1, R2, FIRST_FACE, FIRST_ROW = 24, 9, 30, 55


def _sum_of(row: int | None, progress: Progress, **arguments: Any) -> Figure:
    """All the lamps fit one page of a scene, so the browser never has to ask for more."""
    display = pictures("lamps", **arguments)
    tensor = display.data.tensor
    m, n, _ = tensor.shape
    result = factorize(tensor, R1, R2, progress=progress)
    errors = Errors.of(tensor, result)
    builder = SceneBuilder(display, result, result.right, errors.by_image, range(n))
    row_errors = [] if row is None else errors.by_row.tolist()
    scene = {
        "id": display.data.digest,
        "scene": builder.scene(FIRST_FACE),
        **state_of_sum(result, FIRST_FACE, row, row_errors),
    }
    key = int(min(result.rows, key=lambda key_row: abs(key_row - FIRST_ROW)))
    numbers = {
        "m": m,
        "n": n,
        "r1": R1,
        "r2": R2,
        "face": FIRST_FACE,
        "key": key,
        "error": tiny(result.relative_error),
        "key_error": tiny(relative_gap(tensor[key, FIRST_FACE], errors.rebuilt[key, FIRST_FACE])),
        "core": f"{R1 * R2 / (m * n):.1%}",
    }
    return Figure("equation", scene, numbers)


def misaligned(progress: Progress) -> Figure:
    return _sum_of(None, progress, jitter=12)


def one_row(progress: Progress) -> Figure:
    return _sum_of(FIRST_ROW, progress)
