"""What speaks for a reading besides its look: the file's own words, and its format's custom.

Weights are on the scale of `likeness`, where 1 is pictures e times as smooth.
"""

import math
import re
from dataclasses import dataclass

from tcore.data.images.pixels import Array, Shape
from tcore.data.layout.candidates import Layout
from tcore.data.layout.likeness import mirroring, standing_apart
from tcore.data.readers.variable import Contents

_HEIGHT = re.compile(r"(.*[./])?((n|num|img|im|image)_?)?(rows?|height|h|lines)", re.IGNORECASE)
_WIDTH = re.compile(r"(.*[./])?((n|num|img|im|image)_?)?(cols?|columns|width|w)", re.IGNORECASE)
_SIZE = re.compile(r".*(size|shape|dims?|sz|resolution)", re.IGNORECASE)

_MIRROR_WEIGHT = 0.15
_CLEAR_MIRROR = math.log(2.5)  # digits and profiles stay under this; frontal faces pass it
_MOST_MIRROR = 2.5


@dataclass(frozen=True)
class Clues:
    """What a file says or suggests about one of its arrays."""

    label_counts: frozenset[int] = frozenset()  # the lengths of its vectors of labels
    sizes: tuple[Shape, ...] = ()  # of an image, as stated beside the array
    flat_order: str = "C"  # how the format's users flatten an image
    stack_order: str = "C"
    is_like_cifar: bool = False  # named as in CIFAR, whose planes go row by row even in MATLAB


def stated_sizes(contents: Contents) -> tuple[Shape, ...]:
    """From variables such as ``nRow`` and ``nCol``, or ``imsize``."""
    small = {
        name: [int(value) for value in variable.parts[0].ravel()]
        for name, variable in contents.variables.items()
        if variable.size <= 3 and _are_sides(variable.parts[0])
    }
    singles = {name: values[0] for name, values in small.items() if len(values) == 1}
    heights = [value for name, value in singles.items() if _HEIGHT.fullmatch(name)]
    widths = [value for name, value in singles.items() if _WIDTH.fullmatch(name)]
    pairs = [(v[0], v[1]) for name, v in small.items() if len(v) > 1 and _SIZE.fullmatch(name)]
    return (*pairs[:4], *zip(heights[:4], widths, strict=False))


def _are_sides(array: Array) -> bool:
    return array.dtype.kind in "iuf" and all(
        1 <= value < 2**31 and value == int(value) for value in array.ravel().tolist()
    )


def evidence(layout: Layout, parts: list[Array], views: list[Array], clues: Clues) -> float:
    """``parts[0]`` is the largest part, and ``views`` are the parts as the layout has them."""
    groups, _, height, width, _ = views[0].shape
    count = sum(view.shape[0] * view.shape[1] for view in views)
    score = _usual_shape(height, width) + _usual_arrangement(layout, parts, count, groups)
    if (height, width) in clues.sizes:
        score += 2.0
    if count in clues.label_counts or (groups > 1 and groups in clues.label_counts):
        score += 2.0
    if layout.fold is None:
        # Every cut through a slow sequence looks like a picture, so proportions count double.
        score += _usual_shape(height, width) if count > 1 else 0.0
        # A stack is never turned for its looks alone, though the turned one may be offered.
        score -= _MIRROR_WEIGHT * (_MOST_MIRROR + 0.5) * (layout.order != clues.stack_order)
    else:
        usual = "C" if layout.channels == "planes" and clues.is_like_cifar else clues.flat_order
        score -= _MIRROR_WEIGHT * _CLEAR_MIRROR * (layout.order != usual)
    if layout.margins != (0, 0):
        rows = parts[0].transpose(*layout.counting, *layout.picture)
        score += _label_columns(rows, layout.margins)
    return score


def uprightness(view: Array) -> float:
    """Faces and most objects mirror left to right. Dearer than the rest, so taken last."""
    return _MIRROR_WEIGHT / 2 * max(-_MOST_MIRROR, min(_MOST_MIRROR, mirroring(view)))


def _usual_shape(height: int, width: int) -> float:
    oblong = abs(math.log(height / width))
    tiny = max(0.0, math.log(8 / min(height, width)))
    return 0.15 * (height == width) - 0.4 * oblong - 1.5 * max(0.0, oblong - math.log(2)) - tiny


def _usual_arrangement(layout: Layout, parts: list[Array], count: int, groups: int) -> float:
    array, score = parts[0], 0.0
    if groups > 1:
        score -= 0.3
    if layout.fold is not None and sum(length > 1 for length in array.shape) > 2:
        score -= 0.3
    if len(layout.picture) == 2 and layout.picture[1] - layout.picture[0] > 1:
        score -= 0.1
    if len(parts) == 1:
        return (
            score
            - 0.3 * (count == 1 and array.ndim == 2)
            + 0.1 * (array.ndim != 3 and 0 in layout.counting)
        )
    shapes = [part.shape for part in parts if part.ndim == array.ndim]
    varying = [axis for axis in range(array.ndim) if len({shape[axis] for shape in shapes}) > 1]
    if array.ndim > 2 and len(varying) == 1 and varying[0] in layout.counting:
        score += 2.0
    return score + 0.5 * (count == len(parts))


def _label_columns(rows: Array, margins: tuple[int, int]) -> float:
    before, after = margins
    if max(margins) > 1 or margins == (1, 1):  # one-hot columns and row numbers are no accident
        return 0.5
    return 0.7 * standing_apart(rows if before else rows[:, ::-1]) - 0.5 - 0.02 * after
