"""Score a layout by the file's metadata, by common conventions and by mirror symmetry.

These scores are added to that of `measure_smoothness`, and share its scale: 1 is worth as much as
images that are e times as smooth.
"""

import math
import re
from dataclasses import dataclass

from tcore.data.images.pixels import Array, Shape
from tcore.data.layout.candidates import Layout, margin_jump, one_hot_margins
from tcore.data.layout.smoothness import gradualness, mirror_symmetry
from tcore.data.readers.contents import Contents

_HEIGHT = re.compile(r"(.*[./])?((n|num|img|im|image)_?)?(rows?|height|h|lines)", re.IGNORECASE)
_WIDTH = re.compile(r"(.*[./])?((n|num|img|im|image)_?)?(cols?|columns|width|w)", re.IGNORECASE)
_SIZE = re.compile(r".*(size|shape|dims?|sz|resolution)", re.IGNORECASE)

_SYMMETRY_WEIGHT = 0.15
_CLEAR_SYMMETRY = math.log(2.5)  # digits and profiles stay under this; frontal faces pass it
_MAX_SYMMETRY = 2.5
_GRADUALNESS_WEIGHT = 2.5


@dataclass(frozen=True)
class Metadata:
    """What a file and its format suggest about the layout of one array."""

    label_counts: frozenset[int] = frozenset()  # the lengths of its vectors of labels
    sizes: tuple[Shape, ...] = ()  # of an image, as stated beside the array
    flat_order: str = "C"  # how images are usually flattened in this format
    stack_order: str = "C"
    is_like_cifar: bool = False  # named as in CIFAR, whose planes go row by row even in MATLAB


def stated_sizes(contents: Contents) -> tuple[Shape, ...]:
    """Find image sizes in variables such as ``nRow`` and ``nCol``, or ``imsize``."""
    small = {
        name: [int(value) for value in variable.parts[0].ravel()]
        for name, variable in contents.variables.items()
        if variable.size <= 3 and _are_sides(variable.parts[0])
    }
    singles = {name: values[0] for name, values in small.items() if len(values) == 1}
    heights = [value for name, value in singles.items() if _HEIGHT.fullmatch(name)]
    widths = [value for name, value in singles.items() if _WIDTH.fullmatch(name)]
    sizes = [values for name, values in small.items() if _SIZE.fullmatch(name)]
    pairs = [(values[0], values[1]) for values in sizes if len(values) > 1]
    return (*pairs[:4], *zip(heights[:4], widths, strict=False))


def _are_sides(array: Array) -> bool:
    return array.dtype.kind in "iuf" and all(
        1 <= value < 2**31 and value == int(value) for value in array.ravel().tolist()
    )


def prior_score(
    layout: Layout, parts: list[Array], views: list[Array], metadata: Metadata
) -> float:
    """Score how likely a layout is, apart from how smooth its images are.

    ``parts[0]`` is the largest part, and ``views`` are the parts seen through the layout.
    """
    groups, _, height, width, _ = views[0].shape
    count = sum(view.shape[0] * view.shape[1] for view in views)
    score = _shape_score(height, width) + _arrangement_score(layout, parts, count, groups)
    if (height, width) in metadata.sizes:
        score += 2.0
    if count in metadata.label_counts or (groups > 1 and groups in metadata.label_counts):
        score += 2.0
    if layout.stored_shape is None:
        # Every cut through a slow sequence looks like an image, so proportions count double.
        if count > 1:
            score += _shape_score(height, width)
        score += _counting_axis_score(layout, parts)
        # This outweighs any symmetry, so a transposed stack may be offered but is never chosen.
        if layout.order != metadata.stack_order:
            score -= _SYMMETRY_WEIGHT * (_MAX_SYMMETRY + 0.5)
    else:
        is_cifar = layout.channels == "planes" and metadata.is_like_cifar
        usual_order = "C" if is_cifar else metadata.flat_order
        if layout.order != usual_order:
            score -= _SYMMETRY_WEIGHT * _CLEAR_SYMMETRY
    if layout.margins != (0, 0):
        rows = parts[0].transpose(*layout.image_axes, *layout.pixel_axes)
        score += _label_column_score(rows, layout.margins)
    return score


def symmetry_score(view: Array) -> float:
    """Favour upright images: faces and most objects are symmetric from left to right.

    This costs more than the other scores, so only the best layouts get it.
    """
    return _SYMMETRY_WEIGHT / 2 * max(-_MAX_SYMMETRY, min(_MAX_SYMMETRY, mirror_symmetry(view)))


def _shape_score(height: int, width: int) -> float:
    """Favour square images, and penalise long or tiny ones."""
    log_aspect = abs(math.log(height / width))
    tiny = max(0.0, math.log(8 / min(height, width)))
    square = 0.15 if height == width else 0.0
    long = max(0.0, log_aspect - math.log(2))
    return square - 0.4 * log_aspect - 1.5 * long - tiny


def _counting_axis_score(layout: Layout, parts: list[Array]) -> float:
    """Of three axes, the one along which the entries change least gradually counts the images."""
    array = layout.restored(parts[0])
    if len(parts) > 1 or array.ndim != 3 or min(array.shape) < 5:
        return 0.0
    of_axes = [gradualness(array, axis) for axis in range(3)]
    return _GRADUALNESS_WEIGHT * (min(of_axes) - of_axes[layout.image_axes[0]])


def _arrangement_score(layout: Layout, parts: list[Array], count: int, groups: int) -> float:
    """Favour the usual orders of axes. In a cell array, an axis that varies counts images."""
    array = parts[0]
    score = 0.0
    if groups > 1:
        score -= 0.3 * (sum(array.shape[axis] > 1 for axis in layout.image_axes) - 1)
    if layout.stored_shape is not None and sum(length > 1 for length in array.shape) > 2:
        score -= 0.3
    if len(layout.pixel_axes) == 2 and layout.pixel_axes[1] - layout.pixel_axes[0] > 1:
        score -= 0.1
    if len(parts) == 1 and array.ndim == 3 and layout.colour_axis is not None and count == 1:
        # Three frames of a still scene agree as channels do, but those usually come last.
        if not _is_usual_colour(array, layout.colour_axis):
            score -= 1.0
        return score
    if len(parts) == 1:
        if count == 1 and array.ndim == 2:
            score -= 0.3
        if array.ndim != 3 and 0 in layout.image_axes:
            score += 0.1
        return score
    shapes = [part.shape for part in parts if part.ndim == array.ndim]
    varying = [axis for axis in range(array.ndim) if len({shape[axis] for shape in shapes}) > 1]
    if array.ndim > 2 and len(varying) == 1 and varying[0] in layout.image_axes:
        score += 2.0
    if count == len(parts):
        score += 0.5
    return score


def _is_usual_colour(array: Array, axis: int) -> bool:
    """Whether the last axis has red, green and blue, and perhaps a mostly opaque alpha."""
    return axis == 2 and (array.shape[2] == 3 or (array[..., 3] == array.max()).mean() > 0.3)


def _label_column_score(rows: Array, margins: tuple[int, int]) -> float:
    if margins in one_hot_margins(rows):
        return 0.5
    return 0.7 * margin_jump(rows, margins) - 0.4 - 0.1 * sum(margins) - 0.02 * margins[1]
