"""The figure for coseparability and the t-CUR: a cone of images."""

from dataclasses import asdict
from functools import partial

from tcore.runtime.progress import Progress
from tcore.views.course.experiments import cone
from tcore.views.course.figures.figure import Figure


def _cone(start: tuple[int, int], is_signed: bool, progress: Progress) -> Figure:
    axes = cone.axes()
    scene = {
        "axes": axes.reshape(2, -1).round(3).tolist(),
        "grid": axes.shape[:0:-1],
        "edge": cone.EDGE,
        "reach": cone.REACH,
        "members": cone.members(),
        "recipes": [asdict(cone.recipe(angle)) for angle in cone.ANGLES],
        "point": start,
        "isSigned": is_signed,
    }
    return Figure("cone-figure", scene)


nonnegative_cone = partial(_cone, (6, 85), False)
signed_cone = partial(_cone, (32, 80), True)
