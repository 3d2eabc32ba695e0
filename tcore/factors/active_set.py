"""Compiled nonnegative least squares on a block-circulant Gram matrix.

This is Lawson and Hanson's method on the normal equations. Unknown ``s * r + a`` is the weight of
basis slice ``a`` shifted by ``s``. Few weights are positive, so the work goes in rounds: price all
unknowns once, put the most promising in a small pool beside the support, and solve the pool's
problem to its optimum. The Cholesky factor spans the whole pool, which keeps every member's
gradient and pivot current, so the one that lowers the error most can enter.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from tcore.arrays import Floats, Indices
from tcore.compiled import inlined, kernel

SKIP, IF_AFFECTED, SOLVE = 0, 1, 2

_GRADIENT_NOISE = 2e-15  # relative to the norms of the target and the basis slice
_PIVOT_NOISE = 2e-14  # relative to the basis slice's squared norm
_MIN_LANES = 32
_MAX_ROUNDS = 200


@inlined
def _price(
    gradient: Floats, gram: Floats, starts: Indices, support: NDArray, x: Floats, k: int
) -> None:
    """Subtract the support's Gram rows, four at a time to spare loads and stores."""
    for i in range(0, k, 4):
        i1, i2, i3 = min(i + 1, k - 1), min(i + 2, k - 1), min(i + 3, k - 1)
        row0, row1 = uint64(starts[support[i]]), uint64(starts[support[i1]])
        row2, row3 = uint64(starts[support[i2]]), uint64(starts[support[i3]])
        x0, x1, x2, x3 = x[i], x[i1] * (i1 > i), x[i2] * (i2 > i1), x[i3] * (i3 > i2)
        for j in range(uint64(len(starts))):
            gradient[j] -= (
                x0 * gram[row0 + j] + x1 * gram[row1 + j]
                + x2 * gram[row2 + j] + x3 * gram[row3 + j]
            )  # fmt: skip


@inlined
def _nominate(
    gradient: Floats, noise: Floats, scale: float, lanes: int, pool: Indices, size: int,
    best: Floats, where: Indices,
) -> int:  # fmt: skip
    """Add the steepest unknown of each lane. Lanes keep near-equal shifts from filling the pool."""
    for lane in range(lanes):
        best[lane] = noise[lane] * scale
        where[lane] = -1
    for first in range(0, len(gradient), lanes):
        for lane in range(uint64(min(lanes, len(gradient) - first))):
            value, leader, place = gradient[uint64(first) + lane], best[lane], where[lane]
            best[lane] = value if value > leader else leader
            where[lane] = first if value > leader else place
    for lane in range(lanes):
        if where[lane] >= 0:
            pool[size] = where[lane] + lane
            size += 1
    return size


@inlined
def _append(
    factor: Floats, y: Floats, slope: Floats, pivot: Floats, gram: Floats, start: int,
    pool: Indices, size: int, k: int, member: int,
) -> None:  # fmt: skip
    """Make pool member ``member`` row ``k`` of the Cholesky factor."""
    width = uint64((size + 7) // 8 * 8)
    for c in range(uint64(size)):
        factor[k, c] = gram[uint64(start + pool[c])]
    for c in range(uint64(size), width):
        factor[k, c] = 0.0
    row = factor[k]
    for i in range(0, k, 4):
        i1, i2, i3 = min(i + 1, k - 1), min(i + 2, k - 1), min(i + 3, k - 1)
        v0, v1 = factor[i, member], factor[i1, member] * (i1 > i)
        v2, v3 = factor[i2, member] * (i2 > i1), factor[i3, member] * (i3 > i2)
        for c in range(width):
            row[c] -= (
                v0 * factor[i, c] + v1 * factor[i1, c] + v2 * factor[i2, c] + v3 * factor[i3, c]
            )
    row[member] = pivot[member]
    inverse = 1 / np.sqrt(pivot[member])
    y_new = y[k] = slope[member] * inverse
    for c in range(width):
        entry = row[c] * inverse
        row[c] = entry
        slope[c] -= entry * y_new
        pivot[c] -= entry * entry
    slope[member] = pivot[member] = 0.0


@inlined
def _remove(
    factor: Floats, y: Floats, slope: Floats, pivot: Floats, members: Indices, x: Floats,
    size: int, k: int, position: int,
) -> None:  # fmt: skip
    """Rotate row ``position`` to the end of the factor, and give its share back to the pool."""
    width = uint64((size + 7) // 8 * 8)
    for i in range(position, k - 1):
        members[i], x[i] = members[i + 1], x[i + 1]
        upper, lower = factor[i], factor[i + 1]
        a, b = upper[members[i]], lower[members[i]]
        inverse = 1 / np.sqrt(a * a + b * b)
        cos, sin = a * inverse, b * inverse
        for c in range(width):
            a, b = upper[c], lower[c]
            upper[c], lower[c] = cos * a + sin * b, cos * b - sin * a
        y[i], y[i + 1] = cos * y[i] + sin * y[i + 1], cos * y[i + 1] - sin * y[i]
    y_last = y[k - 1]
    for c in range(width):
        entry = factor[k - 1, c]
        slope[c] += entry * y_last
        pivot[c] += entry * entry


@inlined
def _step_to_boundary(
    factor: Floats, y: Floats, members: Indices, x: Floats, z: Floats, k: int
) -> int:
    """Move ``x`` towards the support's unconstrained optimum; return who hits zero, or -1."""
    step, blocking = 1.0, -1
    for i in range(k - 1, -1, -1):
        total = y[i]
        for later in range(k - 1, i, -1):
            total -= factor[uint64(i), uint64(members[uint64(later)])] * z[uint64(later)]
        z[i] = total / factor[i, members[i]]
        if z[i] <= 0:
            reach = x[i] / (x[i] - z[i]) if x[i] > 0 else 0.0
            if reach <= step:
                step, blocking = reach, i
    for i in range(k):
        x[i] = z[i] if blocking < 0 else max(x[i] + step * (z[i] - x[i]), 0.0)
    return blocking


@kernel
def solve_columns(
    gram: Floats, starts: Indices, r: int, cross: Floats, norms: Floats, todo: NDArray,
    supports: NDArray, weights: Floats, counts: Indices, explained: Floats,
    changed: int, thorough: bool,
) -> None:  # fmt: skip
    """Solve one problem per row of ``cross``, in place, from the support that it has.

    Gram row ``j`` is ``gram[starts[j]:][:len(starts)]``. If basis slice ``changed`` is new, its
    old weights go and its shifts form the first pool; a column marked IF_AFFECTED is left alone
    if that changes nothing. Without ``thorough``, that pool is the only one. A column ends marked
    SKIP, or SOLVE if its support outgrew the arrays.
    """
    unknowns, capacity = len(starts), supports.shape[1]
    most = (min(unknowns, 2 * capacity + _MIN_LANES + r + unknowns // r) + 7) // 8 * 8
    factor, slope, pivot = np.empty((capacity, most)), np.zeros(most), np.zeros(most)
    least_slope, least_pivot, best = np.empty(most), np.empty(most), np.empty(most)
    pool, where = np.empty(most, np.int64), np.empty(most, np.int64)
    members, y, z = np.empty(capacity, np.int64), np.empty(capacity), np.empty(capacity)
    gradient, diagonal, noise = np.empty(unknowns), np.empty(unknowns), np.empty(unknowns)
    for j in range(unknowns):
        diagonal[j] = gram[starts[j] + j]
        noise[j] = _GRADIENT_NOISE * np.sqrt(max(diagonal[j], 0.0))

    for column in range(len(cross)):
        if todo[column] == SKIP:
            continue
        support, x, b, scale = supports[column], weights[column], cross[column], norms[column]
        k = 0
        for i in range(counts[column]):
            if changed < 0 or support[i] % r != changed:
                support[k], x[k] = support[i], x[i]
                pool[k] = support[i]
                k += 1
        affected = todo[column] == SOLVE or k < counts[column]
        todo[column] = SKIP
        size = k
        if changed >= 0 and diagonal[changed] > 0:
            for j in range(changed, unknowns, r):
                total, start = b[j], starts[j]
                for i in range(k):
                    total -= x[i] * gram[uint64(start + support[i])]
                if total > noise[j] * scale:
                    pool[size] = j
                    size += 1
        if size == k and not affected:
            continue

        for round_number in range(_MAX_ROUNDS):
            for c in range(size):
                j = pool[c]
                slope[c], pivot[c] = b[j], diagonal[j]
                least_slope[c], least_pivot[c] = noise[j] * scale, _PIVOT_NOISE * diagonal[j]
            inherited, offered, k, entered = k, 0, 0, 0
            for _ in range(10 * size + 10):
                entering = -1
                if offered < inherited:
                    if pivot[offered] > least_pivot[offered]:
                        entering, x[k] = offered, x[offered]
                    offered += 1
                else:
                    while True:
                        blocking = _step_to_boundary(factor, y, members, x, z, k)
                        if blocking < 0:
                            break
                        _remove(factor, y, slope, pivot, members, x, size, k, blocking)
                        k -= 1
                    gain = 0.0
                    for c in range(size):
                        usable = (slope[c] > least_slope[c]) & (pivot[c] > least_pivot[c])
                        best[c] = slope[c] * slope[c] / pivot[c] if usable else 0.0
                    for c in range(size):
                        if best[c] > gain:
                            entering, gain = c, best[c]
                    if entering < 0:
                        break
                    if k == capacity:
                        todo[column] = SOLVE
                        break
                    x[k] = 0.0
                    entered += 1
                if entering >= 0:
                    start = starts[pool[entering]]
                    _append(factor, y, slope, pivot, gram, start, pool, size, k, entering)
                    members[k] = entering
                    k += 1
            total = 0.0
            for i in range(k):
                support[i] = pool[members[i]]
                total += y[i] * y[i]
            counts[column], explained[column] = k, total
            if not thorough or todo[column] == SOLVE or (round_number > 0 and entered == 0):
                break

            for j in range(unknowns):
                gradient[j] = b[j]
            _price(gradient, gram, starts, support, x, k)
            for i in range(k):
                pool[i] = support[i]
                gradient[support[i]] = 0.0
            lanes = min(unknowns, (max(_MIN_LANES, k) + r - 1) // r * r)
            size = _nominate(gradient, noise, scale, lanes, pool, k, best, where)
            if size == k:
                break
