"""A compiled estimate of how far each candidate pick would lower the error.

Each candidate is evaluated at the shift that suits each slice best. One Cholesky factorization of
a slice's support serves all candidates, where solving would need one each. The slice's other
weights may adapt, and are not held to be nonnegative, so the result is only an estimate.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.runtime.compiled import inlined, kernel

_LEAST_PIVOT = 1e-12  # relative to a slice's squared norm


@inlined
def _best_shift(
    slopes: Floats,
    own: Floats,
    overlaps: Floats,
    offsets: Indices,
    x: Floats,
    k: int,
    barred: tuple[int, int],
) -> int:
    """Leaves in ``slopes`` the residual's product with each shift of one candidate."""
    p = uint64(len(slopes))
    for s in range(p):
        slopes[s] = own[s]
    for i in range(k):
        weight, start = x[i], uint64(offsets[i])
        for s in range(p):
            slopes[s] -= weight * overlaps[start + s]
    best = 0
    for s in range(1, len(slopes)):
        if slopes[s] > slopes[best] and not barred[0] <= s < barred[1]:
            best = s
    return best


@inlined
def _eliminate(table: Floats, k: int, width: int) -> None:
    """Turn the first ``k`` rows of Gram entries into rows of their Cholesky factor."""
    for i in range(k):
        least, first = _LEAST_PIVOT * table[i, i], uint64(i // 8 * 8)
        for earlier in range(i):
            factor = table[earlier, i]
            for c in range(first, uint64(width)):
                table[i, c] -= factor * table[earlier, c]
        inverse = 1 / np.sqrt(table[i, i]) if table[i, i] > least else 0.0
        for c in range(first, uint64(width)):
            table[i, c] *= inverse


@kernel
def estimate_gains(
    gram: Floats,
    starts: Indices,
    r: int,
    barred: tuple[int, int],
    overlaps: Floats,
    energies: Floats,
    correlations: Floats,
    cache_rows: Indices,
    columns: Indices,
    supports: NDArray,
    weights: Floats,
    counts: Indices,
    gains: Floats,
) -> None:
    """Fill ``gains[column, candidate]`` for these columns, with no shift in ``range(*barred)``.

    ``overlaps[c]`` holds candidate c's products with each pick at each shift, every tube twice
    over. Its products with the slices are ``correlations[cache_rows[c]]``.
    """
    count, p, capacity = len(cache_rows), correlations.shape[2], counts[columns].max()
    table = np.zeros((capacity, (capacity + count + 7) // 8 * 8))
    slopes, offsets = np.empty(p), np.empty(capacity, np.int64)
    likely, steepest = np.empty(count, np.int64), np.empty(count)
    for column in columns:
        k, support, x = counts[column], supports[column], weights[column]
        for i in range(k):
            offsets[i] = (support[i] % r) * 2 * p + p - support[i] // r
        found = 0
        for c in range(count):
            shift = _best_shift(
                slopes, correlations[cache_rows[c], column], overlaps[c], offsets, x, k, barred
            )
            if slopes[shift] > 0:
                for i in range(k):
                    table[i, k + found] = overlaps[c, offsets[i] + shift]
                likely[found], steepest[found] = c, slopes[shift]
                found += 1
        if found == 0:
            continue
        for i in range(k):
            for other in range(i, k):
                table[i, other] = gram[starts[support[i]] + support[other]]
        _eliminate(table, k, k + found)
        for place in range(found):
            c = likely[place]
            pivot = energies[c]
            for i in range(k):
                pivot -= table[i, k + place] ** 2
            if pivot > _LEAST_PIVOT * energies[c]:
                gains[column, c] = steepest[place] ** 2 / pivot
