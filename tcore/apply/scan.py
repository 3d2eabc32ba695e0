"""Whole images from a few of their rows."""

from __future__ import annotations

import numpy as np

from tcore.algebra.products import tprod, unflatten
from tcore.apply.transform import as_new_images, as_result
from tcore.common.arrays import Floats, Indices
from tcore.errors import InputError
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike


def rebuild_from_rows(result: Factorization, rows: TensorLike) -> Floats:
    """Rebuild whole images from their key rows alone, as P1 * rows.

    Parameters
    ----------
    result : Factorization
        Fitted to images of m × p pixels. Its data is not needed.
    rows : array_like or Dataset, shape (r1, k, p)
        ``new[result.rows]``. For a matrix method, the key pixels as (r1, k) or (r1, k, 1), or the
        rows that they lie in, ``new[result.image_rows]``. A few rows cannot be aligned, so for an
        aligned result take them from images that were loaded with ``align=result.reference``.

    Returns
    -------
    ndarray, shape (m, k, p)

    Notes
    -----
    This is not in the paper.

    Examples
    --------
    >>> import tcore
    >>> tensor = tcore.load("sample").tensor
    >>> result, new = tcore.factorize(tensor[:, :20], 4, 3), tensor[:, 20:25]
    >>> tcore.rebuild_from_rows(result, new[result.rows]).shape
    (25, 5, 25)
    """
    m, _, p = as_result(result).shape
    r1 = len(result.rows)
    if result.pixels and isinstance(rows, np.ndarray) and rows.ndim == 2:
        rows = rows[:, :, None]
    scanned = as_new_images(rows, "rows", p)
    if result.pixels and scanned.shape[::2] == (r1, p):
        scanned = scanned[range(r1), :, result.rows % p][:, :, None]
    if scanned.shape[::2] != result.core.shape[::2]:
        index = "image_rows" if result.pixels else "rows"
        raise InputError(
            f"rows has shape {scanned.shape}, but needs ({r1}, any, {p}). Load the images with "
            f"size=({m}, {p}), and pass new[result.{index}]."
        )
    product = np.maximum(tprod(result.left, scanned), 0)
    return unflatten(product, p) if result.pixels else product


def interpolated(tensor: Floats, rows: Indices) -> Floats:
    """The baseline: each other row lies on the line between its neighbours among ``rows``."""
    rows = np.sort(rows)
    weights = [np.interp(np.arange(len(tensor)), rows, unit) for unit in np.eye(len(rows))]
    return np.tensordot(np.transpose(weights), tensor[rows], axes=1)
