"""Greedy selection with swaps. This method is ours, not the paper's.

Rows are picked first, on the transposed tensor. Images are then judged by how well they serve
once rebuilt from those rows, which is how the factorization will use them.
"""

import numpy as np

from tcore.algebra.fourier import adjoint, multiply
from tcore.algebra.products import flatten
from tcore.arrays import Floats, Indices
from tcore.progress import Progress, part
from tcore.selection.climber import EFFORTS, Climber
from tcore.selection.joint import refine
from tcore.selection.request import Request, Selection
from tcore.selection.search import Search, State
from tcore.selection.spa import successive_projection

NOTHING = np.empty(0, np.int64)


def _pick(climber: Climber, kept: Indices, unfolding: Floats, progress: Progress) -> State:
    search, split = climber.search, 0.15 if climber.effort.passes else 1
    state = climber.fill(search.start(kept), part(progress, 0, split))
    if len(kept) == 0:
        # Adding one by one starts with an average slice, which planted data never wants.
        corners = search.start(successive_projection(unfolding, search.r, normalize=True))
        state = corners if climber.beats(corners, state) else state
    return climber.improve(state, part(progress, split, 1))


def _everything(kept: Indices, unfolding: Floats) -> Indices:
    order = successive_projection(unfolding, unfolding.shape[1], normalize=True)
    return np.concatenate([kept, order[~np.isin(order, kept)]])


def greedy(
    request: Request, effort: int, kept_rows: Indices = NOTHING, kept_cols: Indices = NOTHING
) -> Selection:
    """Add the slice that explains the others best, then swap picks while the error falls."""
    tensor, spectrum, r1, r2 = request.tensor, request.spectrum, request.r1, request.r2
    m, n, p = tensor.shape
    level = EFFORTS[effort]
    split = 0.5 if level.rounds else 0.95
    first = part(request.progress, 0, split)

    def climber(search: Search, kept: Indices) -> Climber:
        return Climber(search, len(kept), level, request.rng)

    atoms = None
    if r1 == m:
        rows = _everything(kept_rows, tensor.reshape(m, -1).T)
    else:
        state = _pick(
            climber(Search(adjoint(spectrum), p, r1), kept_rows), kept_rows,
            tensor.reshape(m, -1).T, part(first, 0, 0.25, "Picking rows"),
        )  # fmt: skip
        rows = state.picks
        atoms = multiply(adjoint(state.weights.spectrum(r1, p)), spectrum[:, rows])
    if r2 == n:
        cols = _everything(kept_cols, flatten(tensor)[:, :, 0])
    else:
        cols = _pick(
            climber(Search(spectrum, p, r2, atoms), kept_cols), kept_cols,
            flatten(tensor)[:, :, 0], part(first, 0.25, 1, "Picking representatives"),
        ).picks  # fmt: skip
    if r1 < m and r2 < n:
        kept, last = (len(kept_rows), len(kept_cols)), part(request.progress, split, 1)
        rows, cols = refine(request, level, (rows, cols), kept, last)
    return Selection(rows, cols)
