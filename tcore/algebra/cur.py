"""The t-CUR decomposition, its sampling distributions and t-DEIM (paper, section 4.2)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tcore.algebra.fourier import adjoint, column_energies, to_spectrum
from tcore.algebra.products import tprod
from tcore.algebra.spectral import frobenius_norm, singular_triplets, tpinv, tubal_rank
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.errors import InputError
from tcore.inputs.checks import TensorLike, as_indices, as_integer, as_number, as_tensor

DISTRIBUTIONS = ("uniform", "size", "leverage")


@dataclass(frozen=True, eq=False)
class TCur:
    """``c = A[:, cols]``, ``u = A[rows][:, cols]`` and ``r = A[rows]``."""

    c: Floats
    u: Floats
    r: Floats
    rows: Indices
    cols: Indices

    def reconstruct(self) -> Floats:
        """``C * U⁺ * R``, which equals A when U has A's multirank (Theorem 2.11)."""
        return tprod(self.c, tpinv(self.u), self.r)


@dataclass(frozen=True)
class TCurCheck:
    """The conditions of Theorem 3.7(ii), and the figures that they are judged by."""

    exact: bool
    nonnegative: bool
    relative_error: float
    lowest_weight: float

    @property
    def coseparable(self) -> bool:
        """True proves coseparability. False does not disprove it: other factors may exist."""
        return self.exact and self.nonnegative


def sampling_probabilities(
    tensor: TensorLike, distribution: str = "uniform", rank: int | None = None
) -> tuple[Floats, Floats]:
    """The probability with which `tcur` draws each horizontal and each lateral slice.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    distribution : {"uniform", "size", "leverage"}, default "uniform"
        Equal for all slices, by their squared norms, or by their leverage scores.
    rank : int, optional
        How many singular tubes give the leverage scores. The default is the tubal rank.

    Returns
    -------
    by_row : ndarray, shape (m,)
    by_col : ndarray, shape (n,)

    Notes
    -----
    The paper's equations 4.9 to 4.11.

    Examples
    --------
    >>> import tcore
    >>> tcore.sampling_probabilities([[[1], [2]]], "size")
    (array([1.]), array([0.2, 0.8]))
    """
    array = as_tensor(tensor)
    m, n, p = array.shape
    if not isinstance(distribution, str) or distribution not in DISTRIBUTIONS:
        raise InputError(f"Unknown distribution {distribution!r:.40}. Choose from {DISTRIBUTIONS}.")
    if distribution == "uniform" or not array.any():
        by_row, by_col = np.ones(m), np.ones(n)
    elif distribution == "size":
        squares = ((array / np.abs(array).max()) ** 2).sum(axis=2)
        by_row, by_col = squares.sum(axis=1), squares.sum(axis=0)
    else:
        rank = tubal_rank(array) if rank is None else as_integer(rank, "rank", 1, min(m, n))
        w, _, v = singular_triplets(array, rank, rank)
        by_row, by_col = column_energies(adjoint(w), p), column_energies(adjoint(v), p)
    return by_row / by_row.sum(), by_col / by_col.sum()


def _own_probabilities(pair: Any, shape: tuple[int, ...]) -> list[Floats]:
    m, n, _ = shape
    try:
        by_row, by_col = (np.asarray(values, float) for values in pair)
    except (TypeError, ValueError):
        raise InputError(
            f"distribution is neither a name nor a pair of probabilities. Choose from "
            f"{DISTRIBUTIONS}, or give {m} numbers for the rows and {n} for the images."
        ) from None
    scaled = []
    for values, size, things in ((by_row, m, "rows"), (by_col, n, "images")):
        if values.shape != (size,):
            raise InputError(
                f"The probabilities of the {things} have the shape {values.shape}. Give {size} "
                "numbers, one for each. The rows come first in the pair."
            )
        if not (np.isfinite(values).all() and values.min() >= 0 and values.any()):
            raise InputError(
                f"The probabilities of the {things} are negative, not finite or all zero. Give "
                "numbers from 0 up, of which at least one is positive."
            )
        relative = values / values.max()  # so that their sum cannot overflow
        scaled.append(relative / relative.sum())
    return scaled


def _cut(tensor: Floats, rows: Indices, cols: Indices) -> TCur:
    return TCur(tensor[:, cols], tensor[np.ix_(rows, cols)], tensor[rows], rows, cols)


def tcur(
    tensor: TensorLike,
    d1: int,
    d2: int,
    distribution: str | tuple[ArrayLike, ArrayLike] = "uniform",
    seed: int = 0,
    *,
    rank: int | None = None,
) -> TCur:
    """A t-CUR decomposition from slices that are drawn at random, with replacement.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    d1, d2 : int
        How many horizontal and how many lateral slices to draw.
    distribution : {"uniform", "size", "leverage"} or pair of array_like, default "uniform"
        As in `sampling_probabilities`. Or your own probabilities: a pair, of shapes (m,) and (n,),
        for the rows and for the images. Each is scaled to sum to 1.
    seed : int, default 0
    rank : int, optional
        How many singular tubes give the leverage scores. The default is the tubal rank.

    Returns
    -------
    TCur
        ``c`` (m, d2, p), ``u`` (d1, d2, p), ``r`` (d1, n, p), the drawn ``rows`` and ``cols``, and
        ``reconstruct()``, which gives C * U⁺ * R.

    Notes
    -----
    The paper's Algorithm 4.2. By its Theorem 2.11, it is exact if U has the tensor's multirank.

    Examples
    --------
    >>> import numpy as np
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(2, 2))
    >>> np.allclose(tcore.tcur(data, 6, 6).reconstruct(), data.tensor)
    True
    """
    array = as_tensor(tensor)
    if isinstance(distribution, str):
        by_row, by_col = sampling_probabilities(array, distribution, rank)
    else:
        by_row, by_col = _own_probabilities(distribution, array.shape)
    rng = np.random.default_rng(as_integer(seed, "seed", 0))
    rows = rng.choice(len(by_row), as_integer(d1, "d1", 1), p=by_row)
    cols = rng.choice(len(by_col), as_integer(d2, "d2", 1), p=by_col)
    return _cut(array, rows, cols)


def check_tcur(
    tensor: TensorLike, rows: ArrayLike, cols: ArrayLike, tolerance: float = 1e-8
) -> TCurCheck:
    """Test whether the t-CUR on these slices is exact, and whether its weights are nonnegative.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    rows, cols : array_like of int
        The horizontal and the lateral slices, counted from 0.
    tolerance : float, default 1e-8
        How large the relative error may be, and how far below zero a weight.

    Returns
    -------
    TCurCheck
        ``exact`` and ``nonnegative``, judged by ``relative_error`` and ``lowest_weight``, and
        ``coseparable`` if both hold. A tensor with a negative entry is never ``nonnegative``.

    Notes
    -----
    The paper's Theorem 3.7(ii). Its conditions prove coseparability, but are not necessary for it.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(2, 2))
    >>> tcore.check_tcur(data, data.planted.rows, data.planted.cols).coseparable
    True
    """
    array = as_tensor(tensor)
    tolerance = as_number(tolerance, "tolerance", 0)
    m, n, _ = array.shape
    parts = _cut(
        array,
        as_indices(rows, "rows", m, distinct=False),
        as_indices(cols, "cols", n, distinct=False),
    )
    inverse = tpinv(parts.u)
    left, right = tprod(parts.c, inverse), tprod(inverse, parts.r)
    error = frobenius_norm(array - tprod(left, parts.r)) / (frobenius_norm(array) or 1)
    lowest = min(
        np.delete(left, parts.rows, axis=0).min(initial=0),
        np.delete(right, parts.cols, axis=1).min(initial=0),
    )
    nonnegative = lowest >= -tolerance and array.min() >= -tolerance * np.abs(array).max()
    return TCurCheck(error <= tolerance, bool(nonnegative), error, float(lowest))


def deim_steps(
    basis: Spectrum, p: int, checkpoint: Callable[[], object] = tuple
) -> tuple[Indices, Floats]:
    """The picks of t-DEIM, and at each step the residual norm of every horizontal slice.

    Gaussian elimination at each frequency gives the residuals of Algorithm 4.3, with no inverse.
    ``checkpoint`` may raise to cancel.
    """
    residual = basis.copy()
    _, m, count = basis.shape
    negligible = 1e-12 * np.abs(basis).max()
    picks, norms = np.empty(count, np.int64), np.empty((count, m))
    for step in range(count):
        checkpoint()
        current = residual[:, :, step : step + 1]
        norms[step] = np.sqrt(column_energies(adjoint(current), p))
        open_norms = norms[step].copy()
        open_norms[picks[:step]] = -1
        pick = picks[step] = open_norms.argmax()
        pivots = current[:, pick : pick + 1]
        usable = np.abs(pivots) > negligible
        multipliers = np.divide(current, pivots, out=np.zeros_like(current), where=usable)
        residual[:, :, step + 1 :] -= multipliers * residual[:, pick : pick + 1, step + 1 :]
    return picks, norms


def tdeim(basis: TensorLike, count: int | None = None) -> Indices:
    """Pick a distinct horizontal index for each lateral slice of a basis, by t-DEIM.

    Parameters
    ----------
    basis : array_like or Dataset, shape (m, n, p)
        Usually W or V from `tsvd`.
    count : int, optional
        How many of the first lateral slices to use. The default is min(m, n).

    Returns
    -------
    ndarray of int, shape (count,)

    Notes
    -----
    The paper's Algorithm 4.3.

    Examples
    --------
    >>> import tcore
    >>> tcore.tdeim(tcore.tidentity(3, 2)[:, ::-1], 2)
    array([2, 1])
    """
    array = as_tensor(basis, "The basis")
    most = min(array.shape[:2])
    count = most if count is None else as_integer(count, "count", 1, most)
    return deim_steps(to_spectrum(array[:, :count]), array.shape[2])[0]
