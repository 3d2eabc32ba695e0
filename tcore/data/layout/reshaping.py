"""Recognise a stack whose axes were moved with ``reshape``, where ``transpose`` was needed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from tcore.data.images.pixels import Array
from tcore.data.layout.candidates import Layout
from tcore.data.layout.smoothness import Smoothness, measure_smoothness

_CLEARLY_SMOOTHER = 0.3
_SHORTEST_SIDE = 8
_IMAGES_FIRST, _IMAGES_BETWEEN, _IMAGES_LAST = (
    Layout((0,), (1, 2)),
    Layout((1,), (0, 2)),
    Layout((2,), (0, 1)),
)
# By the number of axes: the two layouts that are taken for each other. A reshape that leaves the
# lines whole, as to `_IMAGES_BETWEEN`, leaves the images too smooth to be noticed.
_CONFUSED = {
    3: (_IMAGES_FIRST, _IMAGES_LAST),
    4: (Layout((0,), (1, 2), 3, "interleaved"), Layout((0,), (2, 3), 1, "planes")),
}


def reshaped_layouts(array: Array) -> Iterator[Layout]:
    """Yield the layouts that undo a reshape, and give clearly smoother images than any without."""
    if not array.flags.forc:  # undoing it would take a copy
        return
    for apparent, real in permutations(_CONFUSED.get(array.ndim, ()), 2):
        if not _is_stack(array, apparent):
            continue
        rivals = (_IMAGES_FIRST, _IMAGES_BETWEEN, _IMAGES_LAST) if array.ndim == 3 else (apparent,)
        least = max(_smoothness(array, rival).score for rival in rivals) + _CLEARLY_SMOOTHER
        undone = replace(real, reshaped_from=_shape_before(array, apparent, real))
        smoothness = _smoothness(array, undone)
        if smoothness.is_image_like and smoothness.score > least:
            yield undone
            yield replace(undone, order="F")


def _is_stack(array: Array, layout: Layout) -> bool:
    *_, height, width, depth = layout.view(array).shape
    return min(height, width) >= _SHORTEST_SIDE and (layout.channels == "grey" or depth == 3)


def _shape_before(array: Array, apparent: Layout, real: Layout) -> tuple[int, ...]:
    """Give each axis of ``real`` the length of the one that has its role in ``apparent``."""
    lengths = dict(zip(real.axes, (array.shape[axis] for axis in apparent.axes), strict=True))
    return tuple(lengths[axis] for axis in range(array.ndim))


def _smoothness(array: Array, layout: Layout) -> Smoothness:
    return measure_smoothness([layout.view(array)[0]], is_flattened=False)
