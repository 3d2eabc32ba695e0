"""Turn an array into images: which axis counts them, their shape, their flattening order."""

import math
from collections.abc import Collection

import numpy as np

from tcore.data import smoothness
from tcore.data.options import Hints
from tcore.data.pixels import Array, Shape, to_grey
from tcore.data.wording import by, counted
from tcore.errors import InputError

_SMOOTH = 0.6  # of the roughness of a shuffled axis
_ORDER_WORDS = {"C": "row by row", "F": "column by column"}


def looks_like_images(array: Array) -> bool:
    """Whether neighbours are alike along at least two axes."""
    return sum(smoothness.roughness(array, axis) < _SMOOTH for axis in range(array.ndim)) >= 2


def as_images(
    name: str,
    array: Array,
    hints: Hints,
    usual_order: str,
    counts: Collection[int],
    notes: list[str],
    colours: list[Array] | None = None,
) -> Array:
    """A view of shape (n, height, width). ``counts`` are the lengths of likely label vectors.

    If the images had colour, views of them in it are added to ``colours``.
    """
    axis = hints.image_axis
    if axis is not None:
        if not -array.ndim <= axis < array.ndim:
            raise InputError(
                f"{name} is {by(array.shape)}, so image_axis must be from 0 to {array.ndim - 1}."
            )
        axis %= array.ndim
    if array.ndim >= 3:
        grey, colour, axis = _without_channels(name, array, axis, notes)
        axes = _stack_axes(name, grey, axis, hints, counts, notes)
        if colour is not None and colours is not None:
            colours.extend(colour.transpose(*axes, 3))
        return grey.transpose(axes)
    if array.ndim == 1:
        array, axis = array[np.newaxis], 0
    return _from_matrix(name, array, axis, hints, usual_order, counts, notes)


def is_flattened(matrix: Array) -> bool:
    """Whether a matrix is better read as many flattened images than as one image."""
    is_oblong = max(matrix.shape) > smoothness.MOST_OBLONG * min(matrix.shape)
    folds = any(smoothness.best_fold(rows) for rows in (matrix, matrix.T))
    return folds and (is_oblong or not looks_like_images(matrix))


def flattened_shapes(shape: tuple[int, ...]) -> list[Shape]:
    """The image shapes that a matrix's rows or columns could fold into."""
    lengths = dict.fromkeys(reversed(shape))
    return [(n // side, side) for n in lengths for side in smoothness.row_lengths(n)]


def _without_channels(
    name: str, array: Array, axis: int | None, notes: list[str]
) -> tuple[Array, Array | None, int | None]:
    """The array in grey, the same with its colour last, and where ``axis`` has gone."""
    colour = None
    while array.ndim > 3:
        others = [other for other in reversed(range(array.ndim)) if other != axis]
        channels = [other for size in (1, 3, 4) for other in others if array.shape[other] == size]
        if not channels or (array.ndim > 4 and array.shape[channels[0]] > 1):
            raise InputError(
                f"{name} is {by(array.shape)}, and no axis can be colour. Reshape it to three "
                "axes: images, height and width."
            )
        array = np.moveaxis(array, channels[0], -1)
        if array.shape[-1] > 1:
            notes.append(f"Guessed that axis {channels[0]} is colour, and converted it to grey.")
            colour = array
        array = to_grey(array) if array.shape[-1] > 1 else array[..., 0]
        axis = axis - 1 if axis is not None and axis > channels[0] else axis
    return array, colour, axis


def _stack_axes(
    name: str,
    array: Array,
    axis: int | None,
    hints: Hints,
    counts: Collection[int],
    notes: list[str],
) -> tuple[int, ...]:
    """The axes that count images, rows and columns."""

    def image_shape(axis: int) -> tuple[int, ...]:
        rest = array.shape[:axis] + array.shape[axis + 1 :]
        return rest[::-1] if hints.order == "F" else rest

    axes = [0, 2, 1] if axis is None else [axis]
    axes = [one for one in axes if hints.image_shape in (None, image_shape(one))]
    if not axes:
        raise InputError(
            f"{name} is {by(array.shape)}, which gives no images of {by(hints.image_shape or ())}. "
            "Correct image_shape, image_axis or order; to resize, give size."
        )
    if len(axes) > 1:
        axes = [counting_axis(array, axes, counts)]
        notes.append(
            f"Guessed that axis {axes[0]} of {name} ({by(array.shape)}) counts the images: "
            f"{array.shape[axes[0]]:,} of {by(image_shape(axes[0]))}."
        )
    rest = [other for other in range(3) if other != axes[0]]
    return axes[0], *(rest[::-1] if hints.order == "F" else rest)


def counting_axis(array: Array, axes: list[int], counts: Collection[int]) -> int:
    """The odd one out: an image's two axes are alike in length and in roughness.

    The roughest axis alone would not do, since a video is smoothest in time.
    """
    if 1 in array.shape and array.shape.index(1) in axes:
        return array.shape.index(1)
    rough = [smoothness.roughness(array, axis) for axis in range(3)]

    def misfit(axis: int) -> float:
        a, b = (other for other in range(3) if other != axis)
        oblong = abs(math.log(array.shape[a] / array.shape[b]))
        return (
            oblong
            + 4.0 * max(0.0, oblong - math.log(2))
            + abs(math.log(rough[a] / rough[b]))
            - 2.5 * min(rough[axis], 1.0)
            - 0.25 * (array.shape[a] == array.shape[b])
            - 3.0 * (array.shape[axis] in counts)
        )

    return min(axes, key=misfit)


def _from_matrix(
    name: str,
    matrix: Array,
    axis: int | None,
    hints: Hints,
    usual_order: str,
    counts: Collection[int],
    notes: list[str],
) -> Array:
    readings = {one: matrix.T if one else matrix for one in (0, 1) if axis in (None, one)}
    shape = hints.image_shape
    if shape is not None:
        if shape == matrix.shape and axis is None:
            return matrix[np.newaxis]
        readings = {
            one: rows for one, rows in readings.items() if rows.shape[1] == math.prod(shape)
        }
        if not readings:
            raise InputError(
                f"{name} is {by(matrix.shape)}, but an image of {by(shape)} has "
                f"{math.prod(shape):,} pixels. Correct image_shape or image_axis."
            )
    readings = {one: rows for one, rows in readings.items() if len(rows) in counts} or readings
    found = max(readings, key=lambda one: smoothness.image_likeness(readings[one]))
    rows = readings[found]
    fold = smoothness.best_fold(rows)
    if fold is None and shape is None:
        if axis is None and len(readings) == 2 and looks_like_images(matrix):
            notes.append(f"Guessed that {name} is one image of {by(matrix.shape)}.")
            return matrix[np.newaxis]
        side = math.isqrt(rows.shape[1])
        if side < 2 or side**2 != rows.shape[1]:
            raise InputError(
                f"Cannot tell how {name} ({by(matrix.shape)}) folds into images. "
                "Give image_shape=(height, width)."
            )
        notes.append("No shape makes the images smooth, so a square was assumed. Check them.")
        fold = side, 1.0

    def folded(shape: Shape, order: str) -> Array:
        if order == "C":
            return rows.reshape(len(rows), *shape)
        return rows.reshape(len(rows), shape[1], shape[0]).transpose(0, 2, 1)

    # The line length leaves two readings, each the transpose of the other.
    length = fold[0] if fold else 0
    order = hints.order
    if order is None and shape is not None and shape[0] != shape[1]:
        order = {shape[0]: "F", shape[1]: "C"}.get(length, usual_order)
    by_rows = shape or (rows.shape[1] // length, length)
    order = order or _upright_order(folded(by_rows, "C"), usual_order)
    shape = shape or (by_rows if order == "C" else (by_rows[1], by_rows[0]))
    if None in (axis, hints.image_shape, hints.order):
        notes.append(
            f"Guessed the layout of {name}: {counted(len(rows), 'image')} of {by(shape)}, one to "
            f"a {'column' if found else 'row'}, flattened {_ORDER_WORDS[order]} (order {order})."
            + ("" if hints.order else " If they lie on their side, give the other order.")
        )
    return folded(shape, order)


def _upright_order(by_rows: Array, usual_order: str) -> str:
    """Faces and most objects mirror left to right. Failing that, follow the format's custom."""
    axis = smoothness.mirror_axis(by_rows)
    return usual_order if axis is None else "FC"[axis]
