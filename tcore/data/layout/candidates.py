"""List every layout, that is, every way in which an array could store images.

A new way of storing images is a new candidate here, or a new score in `priors`, not a special case.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from tcore.data.images.pixels import Array, Shape
from tcore.data.labelling.labels import is_one_hot
from tcore.data.layout.smoothness import column_jumps

MAX_ASPECT = 4  # the largest ratio of sides that is guessed for a flattened image
MAX_AXES = 5  # person, photograph, height, width and colour
MAX_IMAGE_AXES = 3  # person, pose and lamp

_COLOUR_DEPTHS = (3, 4)
_FLAT_CHANNELS = [("grey", 1), ("interleaved", 3), ("planes", 3)]
_MAX_ONE_HOT_WIDTH = 200
_SAMPLE_ROWS = 200
_MAX_SIDE_COLUMNS = 4
_CLEAR_JUMP = 0.4


@dataclass(frozen=True)
class Layout:
    """The role of each axis of an array, and how a flattened image is reshaped."""

    image_axes: tuple[int, ...]  # the axes that count images, outermost first
    pixel_axes: tuple[int, ...]  # an image's two axes, or the one along which it is flattened
    colour_axis: int | None = None  # the axis of the channels, if they have their own
    channels: str = "grey"  # or "interleaved" or "planes"
    stored_shape: Shape | None = None  # a flattened image's lines, and their length
    margins: tuple[int, int] = (0, 0)  # entries before and after the pixels, such as labels
    order: str = "C"  # whether the stored lines are rows (C) or columns (F)
    stacked_lines: int | None = None  # of each image, if they stand one below another in a matrix
    reshaped_from: tuple[int, ...] | None = None  # the shape to restore, whose axes are meant above

    @property
    def axes(self) -> tuple[int, ...]:
        colour = () if self.colour_axis is None else (self.colour_axis,)
        return *self.image_axes, *self.pixel_axes, *colour

    def restored(self, array: Array) -> Array:
        return array if self.reshaped_from is None else array.reshape(self.reshaped_from, order="A")

    def view(self, array: Array) -> Array:
        """The array as (blocks, groups, images, height, width, channels). Nothing is copied."""
        moved = self.restored(array).transpose(self.axes)
        if self.colour_axis is None:
            moved = moved[..., np.newaxis]
        if self.stored_shape is not None:
            moved = self._unflatten(moved, self.stored_shape)
        if self.stacked_lines is not None:
            moved = moved.reshape(-1, self.stacked_lines, *moved.shape[1:])
        if self.order == "F":
            moved = moved.swapaxes(-3, -2)
        counts = [1, 1, 1, *(count for count in moved.shape[:-3] if count > 1)]
        return moved.reshape(*counts[-3:], *moved.shape[-3:])

    def _unflatten(self, moved: Array, stored_shape: Shape) -> Array:
        pixels = moved[..., self.margins[0] : moved.shape[-2] - self.margins[1], :]
        counts = pixels.shape[:-2]
        if self.channels == "planes" and self.colour_axis is None:
            return np.moveaxis(pixels.reshape(*counts, -1, *stored_shape), -3, -1)
        return pixels.reshape(*counts, *stored_shape, -1)

    def side_columns(self, matrix: Array) -> dict[int, Array]:
        """Return the columns that are not pixels, by position. One-hot columns become one."""
        if self.margins == (0, 0):
            return {}
        rows = matrix.transpose(*self.image_axes, *self.pixel_axes)
        stop = rows.shape[1] - self.margins[1]
        columns = {}
        for start, block in ((0, rows[:, : self.margins[0]]), (stop, rows[:, stop:])):
            if is_one_hot(block):
                columns[start] = block.argmax(axis=1)
            else:
                columns |= dict(enumerate(block.T, start))
        return columns


def candidate_layouts(array: Array, shapes: Sequence[Shape]) -> Iterator[Layout]:
    """Yield the possible layouts of an array.

    ``shapes`` are image sizes from the file or a hint, and are tried whatever their aspect.
    """
    long_axes = [axis for axis, length in enumerate(array.shape) if length > 1]
    if len(long_axes) > MAX_AXES:
        return
    # Axes of length 1 are ignored, unless too few others would be left.
    ignores_short_axes = array.ndim > 3 and len(long_axes) > 2
    axes = long_axes if ignores_short_axes else list(range(array.ndim))[-4:]
    colour_axes = [axis for axis in axes if array.shape[axis] in _COLOUR_DEPTHS]
    for colour_axis in [None, *colour_axes]:
        other_axes = [axis for axis in axes if axis != colour_axis]
        for layout in _row_by_row_layouts(array, other_axes, colour_axis, shapes):
            yield layout
            yield replace(layout, order="F")
    if array.ndim == 2:
        yield from _stacked_layouts(array, shapes)


def _row_by_row_layouts(
    array: Array, axes: list[int], colour_axis: int | None, shapes: Sequence[Shape]
) -> Iterator[Layout]:
    """Yield the layouts whose pixels lie along two of the ``axes``, and then along one."""
    for pixel_axes in combinations(axes, 2):
        if layout := _with_image_axes(array.shape, pixel_axes, colour_axis):
            yield layout
    for axis in axes:
        if not _may_be_flattened(array.shape, axis, colour_axis):
            continue
        if layout := _with_image_axes(array.shape, (axis,), colour_axis):
            yield from _flattened_layouts(array, layout, shapes)


def _stacked_layouts(matrix: Array, shapes: Sequence[Shape]) -> Iterator[Layout]:
    """Yield the layouts in which images of these shapes stand one below another."""
    rows, columns = matrix.shape
    for height, width in shapes:
        if width == columns and height < rows and rows % height == 0:
            yield Layout((), (0, 1), order="C", stacked_lines=height)
        if height == columns and width < rows and rows % width == 0:
            yield Layout((), (0, 1), order="F", stacked_lines=width)


def line_lengths(n_pixels: int) -> list[int]:
    """List the line lengths that reshape ``n_pixels`` into a plausible image, squarest first."""
    lengths = []
    for short_side in range(math.isqrt(n_pixels), 1, -1):
        long_side, left_over = divmod(n_pixels, short_side)
        if not left_over and long_side <= MAX_ASPECT * short_side:
            lengths += [short_side, long_side]
    return list(dict.fromkeys(lengths))


def _may_be_flattened(shape: tuple[int, ...], axis: int, colour_axis: int | None) -> bool:
    if len(shape) == 2:
        return colour_axis is None
    others = shape[:axis] + shape[axis + 1 :]
    return shape[axis] >= 64 and shape[axis] > MAX_ASPECT * min(others)


def _with_image_axes(
    shape: tuple[int, ...], pixel_axes: tuple[int, ...], colour_axis: int | None
) -> Layout | None:
    """Let the remaining axes count images. They must be adjacent."""
    image_axes = [axis for axis in range(len(shape)) if axis not in (*pixel_axes, colour_axis)]
    long_axes = [axis for axis in image_axes if shape[axis] > 1]
    if len(long_axes) > MAX_IMAGE_AXES or (np.diff(long_axes) > 1).any():
        return None
    if long_axes and long_axes[0] > pixel_axes[-1]:  # in MATLAB the last axis is outermost
        image_axes.reverse()
    if colour_axis is None:
        return Layout(tuple(image_axes), pixel_axes)
    channels = "interleaved" if colour_axis == len(shape) - 1 else "planes"
    return Layout(tuple(image_axes), pixel_axes, colour_axis, channels)


def _flattened_layouts(array: Array, layout: Layout, shapes: Sequence[Shape]) -> Iterator[Layout]:
    length = array.shape[layout.pixel_axes[0]]
    rows = array.transpose(*layout.image_axes, *layout.pixel_axes) if array.ndim == 2 else None
    margins = [(0, 0)]
    if rows is not None:
        margins += _label_margins(rows, shapes)
    for margin in margins:
        kinds = _FLAT_CHANNELS if layout.colour_axis is None else [(layout.channels, 1)]
        if rows is not None and _has_alpha(rows[:4, margin[0] : length - margin[1]]):
            kinds = [*kinds, ("interleaved", 4)]
        for channels, depth in kinds:
            n_pixels, left_over = divmod(length - sum(margin), depth)
            if left_over or n_pixels < 1:
                continue
            named = [side for shape in shapes if math.prod(shape) == n_pixels for side in shape]
            for line in dict.fromkeys(line_lengths(n_pixels) + named):
                stored_shape = n_pixels // line, line
                yield replace(layout, channels=channels, stored_shape=stored_shape, margins=margin)


def _has_alpha(rows: Array) -> bool:
    """Whether every fourth entry is mostly opaque."""
    some = rows[:, :40_000]
    return some.shape[1] > 3 and bool(np.mean(some[:, 3::4] == some.max()) > 0.5)


def _label_margins(rows: Array, shapes: Sequence[Shape]) -> list[tuple[int, int]]:
    """How many columns at each end could be something other than pixels.

    One column of whole numbers may be a label. More need to break with the pixels beside them, or
    to leave just the pixels of one of the ``shapes``.
    """
    if rows.shape[1] < 5:
        return []
    margins = []
    if _are_whole(rows[:_SAMPLE_ROWS, 0]):
        margins.append((1, 0))
    if _are_whole(rows[:_SAMPLE_ROWS, -1]):
        margins.append((0, 1))
    spare = {rows.shape[1] - math.prod(shape) for shape in shapes}
    widths = range(_MAX_SIDE_COLUMNS + 1)
    for margin in product(widths, widths):
        fits = 0 < sum(margin) <= min(_MAX_SIDE_COLUMNS, rows.shape[1] - 4)
        if fits and (sum(margin) in spare or margin_jump(rows, margin) > _CLEAR_JUMP):
            margins.append(margin)
    return list(dict.fromkeys(margins + one_hot_margins(rows)))


def _are_whole(column: Array) -> bool:
    values = column.astype(np.float64)
    return bool((values == np.round(values)).all())


def margin_jump(rows: Array, margins: tuple[int, int]) -> float:
    """How clearly the side columns break with the pixels, on average."""
    jumps = column_jumps(rows, margins[0]) + column_jumps(rows[:, ::-1], margins[1])
    return sum(jumps) / len(jumps)


def one_hot_margins(rows: Array) -> list[tuple[int, int]]:
    margins = [(width, 0) for width in _one_hot_widths(rows)]
    return margins + [(0, width) for width in _one_hot_widths(rows[:, ::-1])]


def _one_hot_widths(rows: Array) -> list[int]:
    """The widths at which the first columns hold a single 1 in every row."""
    block = rows[:, : min(_MAX_ONE_HOT_WIDTH, rows.shape[1] // 2)]
    # The first rows rule out most widths, which spares most of a pass over a long table.
    widest = max(_widths_with_one_nonzero(block[:_SAMPLE_ROWS]), default=0)
    widths = _widths_with_one_nonzero(block[:, :widest])[:8]
    return [width for width in widths if is_one_hot(block[:, :width])]


def _widths_with_one_nonzero(rows: Array) -> list[int]:
    nonzeros_so_far = np.cumsum(rows != 0, axis=1, dtype=np.uint8)
    return [int(last) + 1 for last in np.flatnonzero((nonzeros_so_far == 1).all(axis=0))]
