"""Resample a picture once, from its own pixels straight to the moved frame at its final size."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.align.kernels import STEPS_A_PIXEL, warp
from tcore.align.moves import Shape, half_sides
from tcore.common.arrays import Floats
from tcore.inputs.alignment import Box

# Between pixels of about the same size, the bicubic filter blurs, and Lanczos's hardly does. From
# this much shrinking on, bicubic loses no more than it does for any `size`, in half the time.
_SHRINKING = 1.5


def _bicubic_table() -> Floats:
    x = np.linspace(0, 2, 2 * STEPS_A_PIXEL + 1)
    return np.where(x < 1, (1.5 * x - 2.5) * x**2 + 1, ((2.5 - 0.5 * x) * x - 4) * x + 2)


def _lanczos_table() -> Floats:
    x = np.linspace(0, 3, 3 * STEPS_A_PIXEL + 1)
    return np.sinc(x) * np.sinc(x / 3)


_BICUBIC, _LANCZOS = _bicubic_table(), _lanczos_table()


def resampled(picture: NDArray[Any], box: Box, move: Floats, grid: Shape, shape: Shape) -> Floats:
    """The ``box`` of a grey or a colour picture, after the move. The caller clips the overshoot."""
    matrix = _places(picture.shape[:2], box, move, grid, shape)
    shrinking = np.hypot(matrix[:, 0], matrix[:, 1])
    table = _LANCZOS if move.any() and shrinking.min() < _SHRINKING else _BICUBIC
    planes = np.array(np.moveaxis(np.atleast_3d(picture), 2, 0), np.float64, order="C")
    out = np.empty((len(planes), *shape))
    warp(planes, matrix, np.maximum(shrinking, 1), table, out)
    return out[0] if picture.ndim == 2 else np.moveaxis(out, 0, 2)


def _places(source: tuple[int, ...], box: Box, move: Floats, grid: Shape, shape: Shape) -> Floats:
    """The matrix that takes (row, column, 1) of the result to its place in the source."""
    a, b, x, y = move
    half = half_sides(grid)
    starts, stops = np.reshape(box, (2, 2)).T * source
    into_frame, into_source = 2 * half / shape, (stops - starts) / (2 * half)
    turn = np.array([[1 + a, b], [-b, 1 + a]])
    first = turn @ (into_frame / 2 - half) + (y, x)
    corner = (starts + stops - 1) / 2 + into_source * first
    return np.column_stack([into_source[:, None] * turn * into_frame, corner])
