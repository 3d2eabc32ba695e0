"""Successive projection (Gillis and Vavasis, 2014), and the paper's SPA+ baseline."""

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.runtime.progress import Progress, part, silent
from tcore.selection.recorder import OFF, ROUNDING, Recorder
from tcore.selection.request import Request, Selection


def successive_projection(
    matrix: Floats,
    r: int,
    *,
    normalize: bool = False,
    progress: Progress = silent,
    recorder: Recorder = OFF,
) -> Indices:
    """Pick the longest column, project it out of the others, and repeat.

    ``normalize`` scales columns to sum 1 first, which puts the extreme ones at the corners.
    """
    height, width = matrix.shape
    scales = 1 / np.maximum(matrix.sum(axis=0), 1e-100) if normalize else np.ones(width)
    remaining = np.einsum("ij,ij->j", matrix, matrix) * scales**2
    negligible, rounding = 1e-15 * remaining.max(), ROUNDING**2 * remaining.max()
    directions = np.zeros((min(r, height), height))
    picks = np.empty(r, np.int64)
    for step in range(r):
        pick = picks[step] = remaining.argmax()
        if remaining[pick] <= rounding:
            recorder.make_up(picks[: step + 1], "no residual left")
        elif recorder:
            recorder.largest(picks[: step + 1], np.sqrt(np.maximum(remaining, 0)), "residual")
        if step < height and remaining[pick] > negligible:
            direction, earlier = matrix[:, pick].copy(), directions[:step]
            for _ in range(2):  # once more, for what rounding left
                direction -= earlier @ direction @ earlier
            directions[step] = direction / (np.linalg.norm(direction) or 1)
            remaining -= (directions[step] @ matrix * scales) ** 2
        remaining[pick] = -np.inf
        progress((step + 1) / r, "Projecting")
    return picks


def spa_plus(request: Request) -> Selection:
    """Successive projection on the matrix and on its transpose."""
    matrix = request.tensor[:, :, 0]
    by_row, by_col = request.recorders
    first, second = part(request.progress, 0, 0.5), part(request.progress, 0.5, 1)
    return Selection(
        successive_projection(matrix.T, request.r1, progress=first, recorder=by_row),
        successive_projection(matrix, request.r2, progress=second, recorder=by_col),
    )
