"""Compiled steps that choose which few terms a lateral slice keeps: pruning, and swaps.

Unknowns are numbered as in `active_set`. Both steps work with H, the inverse of the support's Gram
matrix. Without term i, the squared error rises by x[i]² / H[i, i].
"""

from typing import NamedTuple

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.runtime.compiled import inlined, kernel

_RIDGE = 1e-10  # relative; a large support can be all but dependent
_LEAST_PIVOT = 1e-9  # of a term's squared norm, for it to count as independent of the support
_LEAST_GAIN = 1e-6  # of the squared error
_ROUNDING = 1e-13  # of the slice's squared norm
_TIE = 1e-7  # so that rounding does not choose between equal terms
_SWAPS_A_TERM = 8


class _Projections(NamedTuple):
    """Every term, projected onto the span of the support.

    ``mixes[:, j]`` are the support's weights that come nearest to term j, ``pivots[j]`` is the
    squared distance that remains, and ``slopes[j]`` the term's product with the residual.
    """

    mixes: Floats
    pivots: Floats
    slopes: Floats
    gains: Floats


@inlined
def _fit(
    gram: Floats, starts: Indices, b: Floats, support: NDArray, ridge: float, inverse: Floats
) -> Floats:
    """The support's least-squares weights, of either sign. H is left in ``inverse``."""
    k = len(support)
    for i in range(k):
        for j in range(k):
            inverse[i, j] = gram[starts[support[i]] + support[j]]
        inverse[i, i] *= 1 + ridge
    for i in range(k):  # Gauss and Jordan's elimination, in place
        scale = 1 / inverse[i, i]
        inverse[i, i] = 1.0
        for j in range(uint64(k)):
            inverse[i, j] *= scale
        for other in range(k):
            if other != i:
                factor, inverse[other, i] = inverse[other, i], 0.0
                for j in range(uint64(k)):
                    inverse[other, j] -= factor * inverse[i, j]
    x = np.zeros(k)
    for i in range(k):
        for j in range(k):
            x[i] += inverse[i, j] * b[support[j]]
    return x


@inlined
def _remove(inverse: Floats, x: Floats, support: NDArray, k: int, place: int) -> None:
    """Refit the other k − 1 terms, and move the last into the empty place."""
    for i in range(k):
        if i != place:
            factor = inverse[i, place] / inverse[place, place]
            x[i] -= factor * x[place]
            for j in range(uint64(k)):
                inverse[i, j] -= factor * inverse[place, j]
    last = k - 1
    support[place], x[place] = support[last], x[last]
    for j in range(k):
        inverse[place, j] = inverse[last, j]
    for i in range(k):
        inverse[i, place] = inverse[i, last]


@kernel
def prune_columns(
    gram: Floats,
    starts: Indices,
    cross: Floats,
    columns: Indices,
    supports: NDArray,
    weights: Floats,
    counts: Indices,
    most: int,
) -> None:
    """Take away the term that is missed least, until ``most`` are left. Negative ones go first."""
    for column in columns:
        k, support = counts[column], supports[column]
        inverse = np.empty((k, k))
        x = _fit(gram, starts, cross[column], support[:k], _RIDGE, inverse)
        while k > most:
            weakest, least = 0, np.inf
            for i in range(k):
                loss = x[i] * abs(x[i]) / inverse[i, i]
                if loss < least:
                    weakest, least = i, loss - _TIE * abs(loss)
            _remove(inverse, x, support, k, weakest)
            k -= 1
        counts[column] = k
        for i in range(k):
            weights[column, i] = max(x[i], 0.0)


@inlined
def _project(
    projections: _Projections,
    gram: Floats,
    starts: Indices,
    diagonal: Floats,
    b: Floats,
    support: NDArray,
    x: Floats,
    inverse: Floats,
) -> None:
    mixes, pivots, slopes = projections.mixes, projections.pivots, projections.slopes
    size = uint64(len(starts))
    for j in range(size):
        pivots[j], slopes[j] = diagonal[j], b[j]
    for i in range(len(support)):
        mix = mixes[i]
        for j in range(size):
            mix[j] = 0.0
        for other in range(len(support)):
            factor, start = inverse[i, other], uint64(starts[support[other]])
            for j in range(size):
                mix[j] += factor * gram[start + j]
        weight, start = x[i], uint64(starts[support[i]])
        for j in range(size):
            pivots[j] -= mix[j] * gram[start + j]
            slopes[j] -= weight * gram[start + j]


@inlined
def _stays_positive(
    projections: _Projections, x: Floats, inverse: Floats, place: int, j: int
) -> bool:
    """Whether all least-squares weights are positive with term j at this place of the support."""
    mix, own = projections.mixes[place, j], inverse[place, place]
    weight = (projections.slopes[j] + mix * x[place] / own) / (
        projections.pivots[j] + mix * mix / own
    )
    freed = (x[place] - mix * weight) / own
    for i in range(len(x)):
        if i != place and x[i] - projections.mixes[i, j] * weight - inverse[i, place] * freed <= 0:
            return False
    return True


@inlined
def _best_swap(
    projections: _Projections,
    diagonal: Floats,
    barred: tuple[int, int],
    x: Floats,
    inverse: Floats,
    least_gain: float,
) -> tuple[int, int]:
    """The place and the new term that lower the squared error most, by over ``least_gain``."""
    pivots, slopes, gains = projections.pivots, projections.slopes, projections.gains
    best, best_gain = (-1, -1), least_gain
    for place in range(len(x)):
        mix, weight, reach = projections.mixes[place], x[place], 1 / inverse[place, place]
        loss, promising = weight * weight * reach, 0
        for j in range(uint64(len(gains))):
            slope = slopes[j] + mix[j] * weight * reach
            pivot = pivots[j] + mix[j] * mix[j] * reach
            is_usable = (slope > 0) & (pivot > _LEAST_PIVOT * diagonal[j])
            gains[j] = slope * slope / pivot - loss if is_usable else 0.0
            promising += gains[j] > best_gain
        for j in range(len(gains) if promising else 0):
            is_better = gains[j] > best_gain and not barred[0] <= j < barred[1]
            if is_better and _stays_positive(projections, x, inverse, place, j):
                best, best_gain = (place, j), gains[j] * (1 + _TIE)
    return best


@kernel
def swap_columns(
    gram: Floats,
    starts: Indices,
    barred: tuple[int, int],
    cross: Floats,
    norms: Floats,
    columns: Indices,
    supports: NDArray,
    weights: Floats,
    explained: Floats,
    k: int,
) -> None:
    """Exchange one of a column's k terms for the best of all others, while the error falls.

    The weights must be the best for their support. The unknowns in ``range(*barred)`` never enter.
    """
    size = len(starts)
    projections = _Projections(np.empty((k, size)), np.empty(size), np.empty(size), np.empty(size))
    inverse, diagonal = np.empty((k, k)), np.empty(size)
    for j in range(size):
        diagonal[j] = gram[starts[j] + j]
    for column in columns:
        b, support, energy = cross[column], supports[column, :k].copy(), norms[column] ** 2
        x = _fit(gram, starts, b, support, 0.0, inverse)
        for _ in range(_SWAPS_A_TERM * k):
            least_gain = max(_LEAST_GAIN * (energy - explained[column]), _ROUNDING * energy)
            _project(projections, gram, starts, diagonal, b, support, x, inverse)
            place, entering = _best_swap(projections, diagonal, barred, x, inverse, least_gain)
            if place < 0:
                break
            support[place] = entering
            x = _fit(gram, starts, b, support, 0.0, inverse)
            total, is_positive = 0.0, True
            for i in range(k):
                total += x[i] * b[support[i]]
                is_positive &= x[i] > 0
            if not (is_positive and total > explained[column]):  # rounding had promised the gain
                break
            explained[column] = total
            for i in range(k):
                supports[column, i], weights[column, i] = support[i], x[i]
