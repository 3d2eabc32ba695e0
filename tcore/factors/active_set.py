"""Compiled nonnegative least squares on a block-circulant Gram matrix.

This is Lawson and Hanson's method on the normal equations. Unknown ``s * r + a`` is the weight of
basis slice ``a`` shifted by ``s``. Few weights are positive, so the work goes in rounds. A round
computes the whole gradient once, puts the support and the steepest other unknowns into a small
working set, the pool, and solves the pool's problem to its optimum. The Cholesky factor spans the
whole pool, which keeps every member's gradient and pivot current, so the one that lowers the error
most can enter.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.runtime.compiled import inlined, kernel

SKIP, IF_AFFECTED, SOLVE = 0, 1, 2

_GRADIENT_NOISE = 2e-15  # relative to the norms of the target and the basis slice
_PIVOT_NOISE = 2e-14  # relative to the basis slice's squared norm
_MIN_LANES = 32


class _Pool(NamedTuple):
    """Room for one round. ``unknowns`` lists the pool; ``members`` says which are the support."""

    unknowns: Indices
    members: Indices
    factor: Floats
    y: Floats
    z: Floats
    slope: Floats
    pivot: Floats
    least_slope: Floats
    least_pivot: Floats
    gains: Floats
    leaders: Indices


class _Basis(NamedTuple):
    """Gram row ``j`` is ``gram[starts[j]:][:len(starts)]``."""

    gram: Floats
    starts: Indices
    r: int
    barred: tuple[int, int]
    diagonal: Floats
    noise: Floats


@inlined
def _subtract_support(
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
                x0 * gram[row0 + j]
                + x1 * gram[row1 + j]
                + x2 * gram[row2 + j]
                + x3 * gram[row3 + j]
            )


@inlined
def _add_steepest(
    pool: _Pool, size: int, gradient: Floats, noise: Floats, scale: float, lanes: int
) -> int:
    """Add the steepest unknown of each lane, that is, of every ``lanes``-th unknown.

    Taking one from each keeps near-equal shifts of one slice from filling the pool.
    """
    best, where = pool.gains, pool.leaders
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
            pool.unknowns[size] = where[lane] + lane
            size += 1
    return size


@inlined
def _append(pool: _Pool, size: int, basis: _Basis, k: int, member: int) -> None:
    """Make pool member ``member`` row ``k`` of the Cholesky factor."""
    factor, y, slope, pivot = pool.factor, pool.y, pool.slope, pool.pivot
    gram, unknowns = basis.gram, pool.unknowns
    start = basis.starts[unknowns[member]]
    pool.members[k] = member
    width = uint64((size + 7) // 8 * 8)
    for c in range(uint64(size)):
        factor[k, c] = gram[uint64(start + unknowns[c])]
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
def _remove(pool: _Pool, size: int, x: Floats, k: int, position: int) -> None:
    """Rotate row ``position`` to the end of the factor, and give its share back to the pool."""
    factor, y, slope, pivot, members = pool.factor, pool.y, pool.slope, pool.pivot, pool.members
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
def _step_to_boundary(pool: _Pool, x: Floats, k: int) -> int:
    """Move ``x`` towards the support's unconstrained optimum; return who hits zero, or -1."""
    factor, y, z, members = pool.factor, pool.y, pool.z, pool.members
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


@inlined
def _new_pool(capacity: int, unknowns: int, r: int) -> _Pool:
    most = (min(unknowns, 2 * capacity + _MIN_LANES + r + unknowns // r) + 7) // 8 * 8
    return _Pool(
        np.empty(most, np.int64),
        np.empty(capacity, np.int64),
        np.empty((capacity, most)),
        np.empty(capacity),
        np.empty(capacity),
        np.zeros(most),
        np.zeros(most),
        np.empty(most),
        np.empty(most),
        np.empty(most),
        np.empty(most, np.int64),
    )


@inlined
def _new_basis(gram: Floats, starts: Indices, r: int, barred: tuple[int, int]) -> _Basis:
    diagonal, noise = np.empty(len(starts)), np.empty(len(starts))
    for j in range(len(starts)):
        diagonal[j] = gram[starts[j] + j]
        noise[j] = _GRADIENT_NOISE * np.sqrt(max(diagonal[j], 0.0))
    return _Basis(gram, starts, r, barred, diagonal, noise)


@inlined
def _start_pool(pool: _Pool, support: NDArray, x: Floats, count: int, r: int, changed: int) -> int:
    """Start the pool with the support, less the weights of basis slice ``changed``."""
    k = 0
    for i in range(count):
        if changed < 0 or support[i] % r != changed:
            support[k], x[k] = support[i], x[i]
            pool.unknowns[k] = support[i]
            k += 1
    return k


@inlined
def _add_changed_shifts(
    pool: _Pool, k: int, basis: _Basis, changed: int, b: Floats, x: Floats, scale: float
) -> int:
    """Add the shifts of basis slice ``changed`` that would lower the error."""
    gram, unknowns, size = basis.gram, pool.unknowns, k
    for j in range(changed, len(b), basis.r):
        if basis.barred[0] <= j < basis.barred[1]:
            continue
        total, start = b[j], basis.starts[j]
        for i in range(k):
            total -= x[i] * gram[uint64(start + unknowns[i])]
        if total > basis.noise[j] * scale:
            unknowns[size] = j
            size += 1
    return size


@inlined
def _reset(pool: _Pool, size: int, basis: _Basis, b: Floats, scale: float) -> None:
    for c in range(size):
        j = pool.unknowns[c]
        pool.slope[c], pool.pivot[c] = b[j], basis.diagonal[j]
        pool.least_slope[c] = basis.noise[j] * scale
        pool.least_pivot[c] = _PIVOT_NOISE * basis.diagonal[j]


@inlined
def _drop_negatives(pool: _Pool, size: int, x: Floats, k: int) -> int:
    """Reach the support's optimum, dropping whoever hits zero on the way."""
    while True:
        blocking = _step_to_boundary(pool, x, k)
        if blocking < 0:
            return k
        _remove(pool, size, x, k, blocking)
        k -= 1


@inlined
def _most_useful(pool: _Pool, size: int, least_gain: float, tie: float) -> int:
    """The member that would lower the squared error most, and by over ``least_gain``; or -1."""
    slope, pivot, gains = pool.slope, pool.pivot, pool.gains
    least_slope, least_pivot = pool.least_slope, pool.least_pivot
    for c in range(size):
        usable = (slope[c] > least_slope[c]) & (pivot[c] > least_pivot[c])
        gains[c] = slope[c] * slope[c] / pivot[c] if usable else 0.0
    best, gain = -1, least_gain
    for c in range(size):
        if gains[c] > gain:
            best, gain = c, gains[c] * (1 + tie)
    return best


@inlined
def _explained(pool: _Pool, k: int) -> float:
    total = 0.0
    for i in range(k):
        total += pool.y[i] * pool.y[i]
    return total


@inlined
def _solve_pool(
    pool: _Pool,
    size: int,
    basis: _Basis,
    x: Floats,
    inherited: int,
    energy: float,
    slack: float,
    tie: float,
) -> tuple[int, int, bool]:
    """From the first ``inherited`` members: the support's size, who entered, and if it is full."""
    k, entered = 0, 0
    for step in range(10 * size + 10):
        if step < inherited:
            if pool.pivot[step] <= pool.least_pivot[step]:
                continue
            entering, x[k] = step, x[step]
        else:
            k = _drop_negatives(pool, size, x, k)
            least_gain = max(slack * (energy - _explained(pool, k)), tie * tie * energy)
            entering = _most_useful(pool, size, least_gain, tie)
            if entering < 0 or k == len(pool.members):
                return k, entered, entering >= 0
            x[k] = 0.0
            entered += 1
        _append(pool, size, basis, k, entering)
        k += 1
    return k, entered, False


@inlined
def _refill(
    pool: _Pool, basis: _Basis, gradient: Floats, support: NDArray, k: int, scale: float
) -> int:
    """A new pool: the support, and the steepest of the other unknowns."""
    for i in range(k):
        pool.unknowns[i] = support[i]
        gradient[support[i]] = 0.0
    for j in range(basis.barred[0], basis.barred[1]):
        gradient[j] = 0.0
    lanes = min(len(gradient), (max(_MIN_LANES, k) + basis.r - 1) // basis.r * basis.r)
    return _add_steepest(pool, k, gradient, basis.noise, scale, lanes)


@kernel
def solve_columns(
    gram: Floats,
    starts: Indices,
    r: int,
    barred: tuple[int, int],
    cross: Floats,
    norms: Floats,
    todo: NDArray,
    supports: NDArray,
    weights: Floats,
    counts: Indices,
    explained: Floats,
    capacity: int,
    changed: int,
    rounds: int,
    slack: float,
    tie: float,
) -> None:
    """Solve one problem per row of ``cross``, in place, from the support that it has.

    The unknowns in ``range(*barred)`` never enter.
    If basis slice ``changed`` is new, its old weights go and its shifts form the first pool; a
    column marked IF_AFFECTED is left alone if that changes nothing. At most ``rounds`` pools are
    solved. A weight enters only if it takes more than the share ``slack`` off the squared error.
    Gains within the share ``tie`` of each other count as equal, and the first weight enters; a
    change of less than that share of the target counts as none.
    A column ends marked SKIP, or SOLVE if its support outgrows ``capacity``.
    """
    basis, pool = _new_basis(gram, starts, r, barred), _new_pool(capacity, len(starts), r)
    gradient = np.empty(len(starts))
    for column in range(len(cross)):
        if todo[column] == SKIP:
            continue
        if counts[column] > capacity:
            todo[column] = SOLVE
            continue
        support, x, b, scale = supports[column], weights[column], cross[column], norms[column]
        size = k = _start_pool(pool, support, x, counts[column], r, changed)
        if changed >= 0 and basis.diagonal[changed] > 0:
            size = _add_changed_shifts(pool, k, basis, changed, b, x, scale)
        affected = todo[column] == SOLVE or k < counts[column] or size > k
        todo[column] = SKIP
        for round_number in range(rounds if affected else 0):
            _reset(pool, size, basis, b, scale)
            k, entered, is_full = _solve_pool(pool, size, basis, x, k, scale * scale, slack, tie)
            counts[column], explained[column] = k, _explained(pool, k)
            for i in range(k):
                support[i] = pool.unknowns[pool.members[i]]
            if is_full:
                todo[column] = SOLVE
            if is_full or round_number == rounds - 1 or (round_number > 0 and entered == 0):
                break
            for j in range(len(b)):
                gradient[j] = b[j]
            _subtract_support(gradient, gram, starts, support, x, k)
            size = _refill(pool, basis, gradient, support, k, scale)
            if size == k:
                break
