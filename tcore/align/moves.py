"""Moves, and how they are kept inside the pixels that there are.

A point of the frame is the complex number x + iy, from its middle, in units that give the frame an
area of 4. The move (a, b, x, y) shows at the point z what was at (1 + a + ib) z + x + iy. So the
move 0 changes nothing, and every point depends linearly on the move.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tcore.common.arrays import Floats
from tcore.inputs.alignment import Window

Shape = tuple[int, int]

_CORNERS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])
_LEVERS = np.array([0.5, 0.5, 1.0, 1.0])  # the features lie about half way to the edge
_COSTS = np.array([1.0, 0.5, 1.0, 1.0])  # of giving up each part; enlarging also cuts more off


def half_sides(grid: Shape) -> Floats:
    """Half of the frame's height and half of its width."""
    return np.divide(grid, np.sqrt(grid[0] * grid[1]))


def lengths(moves: Floats) -> Floats:
    """About how far each move carries the features, as a share of half the frame's side."""
    return np.linalg.norm(moves * _LEVERS, axis=-1)


def relative_to(moves: Floats, common: Floats) -> Floats:
    """The moves that are left when all give up the ``common`` one."""
    factors, shifts = np.ascontiguousarray(moves).view(complex).T
    factors = (1 + factors) / complex(1 + common[0], common[1])
    shifts = shifts - factors * complex(*common[2:])
    return np.column_stack([factors - 1, shifts]).view(float)


def zoomed(moves: Floats, zoom: float) -> Floats:
    return relative_to(moves, np.array([zoom - 1, 0, 0, 0]))


def extents_of(windows: Sequence[Window]) -> Floats:
    """The (y, x) of the first and of the last corner of each window's pixels, in half sides."""
    starts, stops = np.reshape([window.box for window in windows], (-1, 2, 2)).transpose(2, 0, 1)
    return np.stack([-starts - stops, 2 - starts - stops], axis=1) / (stops - starts)[:, None]


def _bounds(grid: Shape, extent: Floats) -> tuple[Floats, Floats]:
    """The moves that keep the frame within ``extent`` are those with ``slopes @ move <= room``."""
    room = np.concatenate([extent[1] - _CORNERS, _CORNERS - extent[0]])
    return _slopes(grid), room.ravel()


@lru_cache(16)
def _slopes(grid: Shape) -> Floats:
    """Of each corner's y and x, in half sides, by the parts of a move; and then their negatives."""
    half = half_sides(grid)
    slopes = np.array([[[y, x, 0, 1], [x, -y, 1, 0]] for y, x in half * _CORNERS]) / half[:, None]
    return np.concatenate([slopes, -slopes]).reshape(-1, 4)


def kept_inside(moves: Floats, extents: Floats, grid: Shape) -> Floats:
    """For each move, the nearest one that shows nothing from beyond its image."""
    from scipy.optimize import nnls  # here, since it is slow to import

    kept = moves.copy()
    for move, extent in zip(kept, extents, strict=True):
        slopes, room = _bounds(grid, extent)
        excess = slopes @ move - room
        if excess.max() > 1e-9:
            # Least distance programming, as in chapter 23 of Lawson and Hanson.
            system = np.vstack([-(slopes / _COSTS).T, excess])
            target = np.eye(5)[4]
            residual = system @ nnls(system, target)[0] - target
            move -= residual[:4] / residual[4] / _COSTS
    return kept
