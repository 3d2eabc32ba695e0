"""The t-SVD and what follows from it: inverses, norms and ranks (paper, sections 2.2 and 4.2)."""

from __future__ import annotations

from typing import Any

import numpy as np

from tcore.algebra.fourier import (
    LARGE,
    adjoint,
    blocks,
    from_spectrum,
    parseval_weights,
    to_spectrum,
)
from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.errors import InputError
from tcore.inputs.checks import TensorLike, as_integer, as_number, as_tensor


def singular_triplets(tensor: Floats, left: int, right: int) -> tuple[Spectrum, Floats, Spectrum]:
    """Per frequency: the first ``left`` and ``right`` singular vectors, and all singular values."""
    m, n, p = tensor.shape
    triplets = []
    for frequency, matrix in enumerate(to_spectrum(tensor)):
        # Self-conjugate frequencies need real vectors, or the factors would not be real.
        real = frequency == 0 or 2 * frequency == p
        w, values, vh = np.linalg.svd(
            matrix.real if real else matrix, full_matrices=max(left, right) > min(m, n)
        )
        triplets.append((w[:, :left].astype(complex), values, vh[:right].conj().T.astype(complex)))
    ws, all_values, vs = zip(*triplets, strict=True)
    return np.stack(ws), np.stack(all_values), np.stack(vs)


def singular_values(tensor: Floats) -> Floats:
    """The singular values of each stored Fourier slice, one row per frequency."""
    return np.asarray(np.linalg.svd(to_spectrum(tensor), compute_uv=False), np.float64)


def _gram_eigenvalues(tensor: Floats) -> Floats:
    """The squared `singular_values` of the scaled tensor, to half the digits but with no copy."""
    tall = tensor if tensor.shape[0] >= tensor.shape[1] else tensor.transpose(1, 0, 2)
    gram: Any = 0
    scale = tensor.max()
    for rows in blocks(tall.shape, 0):
        block = tall[rows] / scale
        spectrum = to_spectrum(block) if tall.shape[2] > 1 else block[None, :, :, 0]
        gram += adjoint(spectrum) @ spectrum
    return np.maximum(np.linalg.eigvalsh(gram)[:, ::-1], 0)


def _left_after_each(energies: Floats) -> Floats:
    return np.sqrt(np.append(np.cumsum(energies[::-1])[::-1][1:], 0) / energies.sum())


def truncation_errors(tensor: Floats) -> Floats:
    """The relative error of the truncated t-SVD at tubal rank 1, 2, and so on."""
    if tensor.size <= LARGE:
        squares = singular_values(tensor / tensor.max()) ** 2
    else:
        squares = _gram_eigenvalues(tensor)
    return _left_after_each(parseval_weights(tensor.shape[2]) @ squares)


def flat_truncation_errors(tensor: Floats) -> Floats:
    """`truncation_errors` of the flattened images. Large ones are flattened only in blocks."""
    m, n, p = tensor.shape
    if tensor.size <= LARGE or m * p < n:
        return truncation_errors(flatten(tensor))
    gram, scale = np.zeros((n, n)), tensor.max()
    for rows in blocks(tensor.shape, 0):
        block = flatten(tensor[rows])[:, :, 0] / scale
        gram += block.T @ block
    return _left_after_each(np.maximum(np.linalg.eigvalsh(gram)[::-1], 0))


def tsvd(tensor: TensorLike, rank: int | None = None) -> tuple[Floats, Floats, Floats]:
    """The t-SVD, ``tensor = W * S * Vᵀ``, with orthogonal W and V and f-diagonal S.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    rank : int, optional
        Truncate to the best approximation of this tubal rank, from 1 to min(m, n).

    Returns
    -------
    W : ndarray, shape (m, m, p), or (m, rank, p)
    S : ndarray, shape (m, n, p), or (rank, rank, p)
    V : ndarray, shape (n, n, p), or (n, rank, p)

    Notes
    -----
    The paper's Theorem 2.9. All three factors are real.

    Examples
    --------
    >>> import numpy as np
    >>> import tcore
    >>> tensor = np.arange(24).reshape(4, 3, 2)
    >>> w, s, v = tcore.tsvd(tensor)
    >>> np.allclose(tcore.tprod(w, s, tcore.ttranspose(v)), tensor)
    True
    """
    array = as_tensor(tensor)
    m, n, p = array.shape
    if rank is not None:
        m = n = as_integer(rank, "rank", 1, min(m, n), ", the tensor's shorter side")
    w, values, v = singular_triplets(array, m, n)
    diagonal = np.arange(min(m, n))
    s = np.zeros((m, n, p))
    s[diagonal, diagonal] = np.fft.irfft(values[:, diagonal].T, p)
    return from_spectrum(w, p), s, from_spectrum(v, p)


def _significant(values: Floats, shape: tuple[int, ...], tolerance: float | None) -> np.ndarray:
    # One threshold for all frequencies, as for the singular values of the block-circulant matrix.
    if tolerance is None:
        tolerance = max(shape[:2]) * shape[2] * float(np.finfo(float).eps)
    return values > as_number(tolerance, "tolerance", 0) * values.max()


def tpinv(tensor: TensorLike, tolerance: float | None = None) -> Floats:
    """The Moore-Penrose inverse under the t-product.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    tolerance : float, optional
        Singular values up to this share of the largest count as 0. The default is max(m, n) p
        times the machine epsilon.

    Returns
    -------
    ndarray, shape (n, m, p)

    Notes
    -----
    The paper's Definition 2.6(b).

    Examples
    --------
    >>> import tcore
    >>> tcore.tpinv([[[1, 1]]])
    array([[[0.25, 0.25]]])
    """
    array = as_tensor(tensor)
    w, values, vh = np.linalg.svd(to_spectrum(array), full_matrices=False)
    kept = _significant(values, array.shape, tolerance)
    reciprocals = np.divide(1, values, out=np.zeros_like(values), where=kept)
    return from_spectrum(adjoint(vh) * reciprocals[:, None] @ adjoint(w), array.shape[2])


def tinv(tensor: TensorLike) -> Floats:
    """The inverse under the t-product.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (n, n, p)
        A singular tensor raises `InputError`; use `tpinv` for it.

    Returns
    -------
    ndarray, shape (n, n, p)

    Notes
    -----
    The paper's Definition 2.6(a).

    Examples
    --------
    >>> import tcore
    >>> tcore.tinv([[[3, 1]]])
    array([[[ 0.375, -0.125]]])
    """
    array = as_tensor(tensor)
    if array.shape[0] != array.shape[1]:
        raise InputError(f"Shape {array.shape} is not square, so has no inverse. Use tpinv.")
    if multirank(array).min() < len(array):
        raise InputError("The tensor is singular, so has no inverse. Use tpinv.")
    return from_spectrum(np.asarray(np.linalg.inv(to_spectrum(array)), complex), array.shape[2])


def frobenius_norm(tensor: TensorLike) -> float:
    """The root of the sum of all squared entries.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    float

    Notes
    -----
    The paper's Definition 2.7.

    Examples
    --------
    >>> import tcore
    >>> tcore.frobenius_norm([[[3, 4]]])
    5.0
    """
    array = as_tensor(tensor)
    largest = float(np.abs(array).max())
    return largest * float(np.linalg.norm(array / largest)) if largest else 0.0


def spectral_norm(tensor: TensorLike) -> float:
    """The largest singular value of the block-circulant matrix.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    float

    Notes
    -----
    The paper's Definition 2.7.

    Examples
    --------
    >>> import tcore
    >>> tcore.spectral_norm([[[3, 4]]])
    7.0
    """
    return float(singular_values(as_tensor(tensor)).max())


def multirank(tensor: TensorLike, tolerance: float | None = None) -> Indices:
    """The rank of each Fourier slice.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    tolerance : float, optional
        Singular values up to this share of the largest count as 0. The default is max(m, n) p
        times the machine epsilon.

    Returns
    -------
    ndarray of int, shape (p,)

    Notes
    -----
    The paper's Definition 2.10(a).

    Examples
    --------
    >>> import tcore
    >>> tcore.multirank([[[1, 1, 1]]])
    array([1, 0, 0])
    """
    array = as_tensor(tensor)
    ranks = _significant(singular_values(array), array.shape, tolerance).sum(axis=1)
    frequency = np.arange(array.shape[2])
    return ranks[np.minimum(frequency, array.shape[2] - frequency)]


def tubal_rank(tensor: TensorLike, tolerance: float | None = None) -> int:
    """The number of nonzero singular tubes, which is the largest entry of `multirank`.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
    tolerance : float, optional
        Singular values up to this share of the largest count as 0. The default is max(m, n) p
        times the machine epsilon.

    Returns
    -------
    int

    Notes
    -----
    The paper's Definition 2.10(b).

    Examples
    --------
    >>> import tcore
    >>> tcore.tubal_rank(tcore.tidentity(4, 3))
    4
    """
    return int(multirank(tensor, tolerance).max())


def stable_rank(tensor: TensorLike) -> float:
    """The squared ratio of the Frobenius norm to the spectral norm.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    float
        At most the tubal rank, and 0 for the zero tensor.

    Notes
    -----
    The paper's Definition 4.2.

    Examples
    --------
    >>> import tcore
    >>> tcore.stable_rank(tcore.tidentity(4, 2))
    4.0
    """
    largest = spectral_norm(tensor)
    return (frobenius_norm(tensor) / largest) ** 2 if largest else 0.0
