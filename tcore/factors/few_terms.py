"""Nonnegative least squares with at most so many positive weights in each column.

No quick way finds the best few terms for certain. This search starts twice: from the best weights
without a limit, pruned, and from the last weights, filled up. Then it swaps single terms. The error
never rises from one solve to the next.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tcore.common.arrays import Indices
from tcore.factors.active_set import SOLVE
from tcore.factors.exchange import prune_columns, swap_columns
from tcore.factors.solve import Solve
from tcore.factors.weights import Weights
from tcore.runtime.parallel import for_chunks

_MOST_SWAPPED = 16  # a swap costs the square of the number of terms, and gains ever less
_MOST_PRUNED = 256  # pruning costs the cube, so beyond this many the smallest weights are dropped
_CHUNK_OPERATIONS = 1_000_000
_SLACK = 3e-3  # terms that gain less than this share of the squared error would be pruned anyway
_TIE = 1e-12


def solve_with_few_terms(solve: Solve, weights: Weights, todo: NDArray[np.int8], most: int) -> None:
    """As `Solve.run`. The weights must have no more than ``most`` terms to begin with."""
    columns = np.flatnonzero(todo)
    if most <= _MOST_SWAPPED and weights.counts[columns].any():
        _improve(solve, weights, columns, most)  # swaps alone follow a basis that changes a little
        return
    last = weights.copy()
    if most > _MOST_SWAPPED:
        solve.run(weights, todo)
        columns = np.flatnonzero(weights.counts > most)
    else:
        rough = replace(solve.tolerance, slack=_SLACK, precise=False)
        replace(solve, tolerance=rough).run(weights, todo)
    if not len(columns):
        return
    _prune(solve, weights, most)
    last.make_room(weights.capacity)
    for start in (weights, last):
        _improve(solve, start, columns, most)
    is_better = last.explained[columns] > weights.explained[columns] * (1 + _TIE)
    weights.take(last, columns[is_better])


def _prune(solve: Solve, weights: Weights, most: int) -> None:
    columns = np.flatnonzero(weights.counts > most)
    weights.keep_heaviest(max(most, _MOST_PRUNED))
    gram, cross = solve.gram, solve.cross.reshape(len(weights.counts), -1)

    def work(part: slice) -> None:
        sparse = weights.supports, weights.values, weights.counts
        prune_columns(gram.tubes.reshape(-1), gram.starts, cross, columns[part], *sparse, most)

    cost = float(weights.counts.max()) ** 3 + 1
    for_chunks(work, len(columns), int(_CHUNK_OPERATIONS / cost) + 1, solve.progress)


def _improve(solve: Solve, weights: Weights, columns: Indices, most: int) -> None:
    """Refit the terms and add to them. Where more would help than are allowed, swap."""
    todo = np.zeros(len(weights.counts), np.int8)
    todo[columns] = SOLVE
    solve.by_active_set(weights, todo, most)
    if most > _MOST_SWAPPED:
        return
    full = np.flatnonzero(todo)
    gram, cross = solve.gram, solve.cross.reshape(len(todo), -1)

    def work(part: slice) -> None:
        swap_columns(
            gram.tubes.reshape(-1),
            gram.starts,
            gram.barred_unknowns,
            cross,
            solve.norms,
            full[part],
            weights.supports,
            weights.values,
            weights.explained,
            most,
        )

    cost = (most + 2) ** 2 * len(gram.starts)
    for_chunks(work, len(full), _CHUNK_OPERATIONS // cost + 1, solve.progress)
