"""The compiled loops over pixels."""

from typing import Any

import numpy as np

from tcore.align.edges import Fields
from tcore.common.arrays import Floats, Singles
from tcore.runtime.compiled import inlined, kernel

STEPS_A_PIXEL = 1024  # of a filter's table


@kernel
def sample_moved(fields: Fields, moves: Floats, weights: Singles, moved: Fields) -> None:
    """Write each field after its move, times the ``weights``. What lies outside counts as zero."""
    count, height, width = fields.shape
    unit, middle = np.sqrt(height * width) / 2, complex(width - 1, height - 1) / 2
    for image in range(count):
        field, out = fields[image], moved[image]
        factor = complex(1 + moves[image, 0], moves[image, 1])
        corner = middle - factor * middle + unit * complex(moves[image, 2], moves[image, 3])
        turn = np.complex64(factor.conjugate() / factor)  # the directions turn with the image
        for row in range(height):
            start = corner + factor * complex(0, row)
            for column in range(width):
                x, y = start.real + factor.real * column, start.imag + factor.imag * column
                if weights[row, column] and 0 <= x < width - 1 and 0 <= y < height - 1:
                    out[row, column] = _times(_bilinear(field, y, x), weights[row, column]) * turn
                else:
                    out[row, column] = 0


@inlined
def _bilinear(field: Fields, y: float, x: float) -> Any:
    row, column, one = np.uint32(y), np.uint32(x), np.uint32(1)
    down, across = np.float32(y - row), np.float32(x - column)
    upper, lower = field[row, column], field[row + one, column]
    upper += _times(field[row, column + one] - upper, across)
    lower += _times(field[row + one, column + one] - lower, across)
    return upper + _times(lower - upper, down)


@inlined
def _times(value: Any, factor: Any) -> Any:
    """Numba would make the real factor complex, and multiply twice as often."""
    return complex(value.real * factor, value.imag * factor)


@kernel
def warp(planes: Floats, matrix: Floats, stretch: Floats, table: Floats, out: Floats) -> None:
    """Write at (row, column) what lies at ``matrix @ (row, column, 1)`` in each of the planes.

    The filter in ``table`` is widened by ``stretch``, down and across, against aliasing.
    """
    count, height, width = planes.shape
    reach = (len(table) - 1) / STEPS_A_PIXEL
    downs = np.empty(int(2 * reach * stretch[0]) + 2)
    acrosses = np.empty(int(2 * reach * stretch[1]) + 2)
    for row in range(out.shape[1]):
        for column in range(out.shape[2]):
            y = matrix[0, 0] * row + matrix[0, 1] * column + matrix[0, 2]
            x = matrix[1, 0] * row + matrix[1, 1] * column + matrix[1, 2]
            top, rows, down_sum = _taps(y, height, stretch[0], table, downs)
            left, columns, across_sum = _taps(x, width, stretch[1], table, acrosses)
            for plane in range(count):
                total = 0.0
                for down in range(rows):
                    line = 0.0
                    for across in range(columns):
                        line += acrosses[across] * planes[plane, top + down, left + across]
                    total += downs[down] * line
                out[plane, row, column] = total / (down_sum * across_sum)


@inlined
def _taps(
    place: float, side: int, stretch: float, table: Floats, weights: Floats
) -> tuple[np.uint64, np.uint64, float]:
    """Write the weights of the pixels near a place. Give the first, their count and their sum.

    Unsigned indices spare the loops a test for negative ones.
    """
    reach = (len(table) - 1) / STEPS_A_PIXEL * stretch
    first = max(int(place - reach + 1), 0)
    count = np.uint64(min(int(place + reach) + 1, side) - first)
    total, pace = 0.0, STEPS_A_PIXEL / stretch
    for tap in range(count):
        weights[tap] = table[np.uint64(abs(first - place + tap) * pace + 0.5)]
        total += weights[tap]
    return np.uint64(first), count, total
