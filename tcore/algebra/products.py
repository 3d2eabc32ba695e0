"""The t-product of Kilmer and Martin, and the operations that define it (paper, section 2.2)."""

from __future__ import annotations

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from tcore.algebra.fourier import blocks, from_spectrum, multiply, to_spectrum
from tcore.common.arrays import Floats
from tcore.errors import InputError
from tcore.inputs.checks import TensorLike, as_array, as_integer, as_tensor
from tcore.runtime.parallel import serial_blas


def unfold(tensor: TensorLike) -> Floats:
    """Stack the frontal slices into a matrix.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    ndarray, shape (m p, n)

    Notes
    -----
    The paper's Definition 2.2.

    Examples
    --------
    >>> import tcore
    >>> tcore.unfold([[[1, 2], [3, 4]]])
    array([[1., 3.],
           [2., 4.]])
    """
    array = as_tensor(tensor)
    return array.transpose(2, 0, 1).reshape(-1, array.shape[1])


def fold(matrix: ArrayLike, p: int) -> Floats:
    """Undo `unfold`.

    Parameters
    ----------
    matrix : array_like, shape (m p, n)
    p : int
        The number of frontal slices.

    Returns
    -------
    ndarray, shape (m, n, p)

    Notes
    -----
    The paper's Definition 2.2.

    Examples
    --------
    >>> import tcore
    >>> tcore.fold([[1, 3], [2, 4]], 2)
    array([[[1., 2.],
            [3., 4.]]])
    """
    p = as_integer(p, "p", 1)
    array = as_array(matrix, "The matrix")
    if array.ndim != 2 or array.shape[0] % p:
        raise InputError(
            f"Shape {array.shape} cannot be folded into {p} slices. "
            f"Pass a matrix whose number of rows is a multiple of {p}."
        )
    return as_tensor(array.reshape(p, len(array) // p, array.shape[1]).transpose(1, 2, 0))


def bcirc(tensor: TensorLike) -> Floats:
    """The block-circulant matrix whose first block column is `unfold`.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    ndarray, shape (m p, n p)

    Notes
    -----
    The paper's Definition 2.2.

    Examples
    --------
    >>> import tcore
    >>> tcore.bcirc([[[1, 2, 3]]])
    array([[1., 3., 2.],
           [2., 1., 3.],
           [3., 2., 1.]])
    """
    array = as_tensor(tensor)
    return np.hstack([unfold(np.roll(array, shift, axis=2)) for shift in range(array.shape[2])])


@serial_blas()
def tprod(first: TensorLike, second: TensorLike, *more: TensorLike) -> Floats:
    """The t-product: a matrix product whose entries are tubes, multiplied by circular convolution.

    Parameters
    ----------
    first : array_like or Dataset, shape (m, n, p)
    second : array_like or Dataset, shape (n, q, p)
    *more : array_like or Dataset
        Further factors, on the right.

    Returns
    -------
    ndarray, shape (m, q, p)
        With more factors, q is the second side of the last.

    Notes
    -----
    The paper's Definition 2.3, computed by its Algorithm 2.1.

    Examples
    --------
    >>> import tcore
    >>> tcore.tprod([[[1, 2, 3]]], [[[0, 1, 0]]]).round(12)  # a shift by one place
    array([[[3., 1., 2.]]])
    """
    left = as_tensor(first)
    m, _, p = left.shape
    spectra = [to_spectrum(left)]
    for right in map(as_tensor, (second, *more)):
        inner = spectra[-1].shape[2]
        if (right.shape[0], right.shape[2]) != (inner, p):
            raise InputError(
                f"Shapes {(m, inner, p)} and {right.shape} have no t-product. "
                f"The right one must have shape ({inner}, any, {p})."
            )
        spectra.append(to_spectrum(right))
    product = np.empty((m, spectra[-1].shape[2], p))
    for rows in blocks(product.shape, 0):
        product[rows] = from_spectrum(reduce(multiply, spectra[1:], spectra[0][:, rows]), p)
    return product


def ttranspose(tensor: TensorLike) -> Floats:
    """Transpose each frontal slice, and reverse the order of all but the first.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)

    Returns
    -------
    ndarray, shape (n, m, p)

    Notes
    -----
    The paper's Definition 2.5(a).

    Examples
    --------
    >>> import tcore
    >>> tcore.ttranspose([[[1, 2, 3]]])
    array([[[1., 3., 2.]]])
    """
    array = as_tensor(tensor)
    return np.take(array.transpose(1, 0, 2), -np.arange(array.shape[2]), axis=2)


def tidentity(n: int, p: int) -> Floats:
    """The identity tensor: the identity matrix in front, and zeros behind.

    Parameters
    ----------
    n, p : int
        The side of each frontal slice, and their number.

    Returns
    -------
    ndarray, shape (n, n, p)

    Notes
    -----
    The paper's Definition 2.4.

    Examples
    --------
    >>> import tcore
    >>> tcore.tidentity(1, 3)
    array([[[1., 0., 0.]]])
    """
    identity = np.zeros((as_integer(n, "n", 1), n, as_integer(p, "p", 1)))
    identity[:, :, 0] = np.eye(n)
    return identity


def flatten(tensor: Floats) -> Floats:
    """Images as the columns of an ``(m p, n, 1)`` tensor; pixel (i, k) becomes row ``i p + k``."""
    return tensor.transpose(0, 2, 1).reshape(-1, tensor.shape[1], 1)


def unflatten(flat: Floats, p: int) -> Floats:
    """Undo `flatten`, for images ``p`` pixels wide."""
    return flat.reshape(-1, p, flat.shape[1]).transpose(0, 2, 1)
