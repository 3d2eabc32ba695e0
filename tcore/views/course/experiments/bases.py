"""Three ways to rebuild a set from a few pictures: eigenfaces, NMF, and its own members."""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.products import flatten, unflatten
from tcore.common.arrays import Floats, Indices
from tcore.model.api import factorize
from tcore.runtime.progress import Progress

_NMF_SWEEPS = 300


@dataclass(frozen=True, eq=False)
class Basis:
    """``pictures`` is (m, r, p), and ``weights`` is (r, n), added up over any shifts."""

    pictures: Floats
    weights: Floats
    rebuilt: Floats
    members: Indices | None = None


def _from_matrices(columns: Floats, weights: Floats, p: int) -> Basis:
    """Each picture is scaled to a peak of 1, so that its weight says how much it supplies."""
    peaks = np.abs(columns).max(axis=0) * np.where(columns.sum(axis=0) < 0, -1, 1)
    pictures = unflatten((columns / peaks)[:, :, None], p)
    rebuilt = unflatten((columns @ weights)[:, :, None], p)
    return Basis(pictures, weights * peaks[:, None], rebuilt)


def eigenfaces(tensor: Floats, r: int) -> Basis:
    """The truncated SVD of the flattened images. The first picture is nearly their mean."""
    matrix = flatten(tensor)[:, :, 0]
    columns = np.linalg.svd(matrix, full_matrices=False)[0][:, :r]
    return _from_matrices(columns, columns.T @ matrix, tensor.shape[2])


def _improve(factor: Floats, other: Floats, data: Floats) -> None:
    """Refit each row of ``factor`` in place, so that ``other.T @ factor`` comes nearer the data."""
    gram = other @ other.T
    target = other @ data
    for row in range(len(factor)):
        step = (target[row] - gram[row] @ factor) / gram[row, row]
        factor[row] = np.maximum(factor[row] + step, 1e-12)


def nmf_parts(tensor: Floats, r: int, seed: int = 0) -> Basis:
    """By hierarchical alternating least squares (Cichocki and Phan, 2009)."""
    matrix = flatten(tensor)[:, :, 0]
    pixels, images = matrix.shape
    rng = np.random.default_rng(seed)
    parts = rng.random((r, pixels))
    weights = rng.random((r, images)) / r
    for _ in range(_NMF_SWEEPS):
        _improve(parts, weights, matrix.T)
        _improve(weights, parts, matrix)
    return _from_matrices(parts.T, weights, tensor.shape[2])


def representatives(tensor: Floats, r: int, progress: Progress | None = None) -> Basis:
    """With every row, as the other two have."""
    result = factorize(tensor, len(tensor), r, progress=progress)
    return Basis(
        result.core[np.argsort(result.rows)],
        result.right.sum(axis=2),
        result.reconstruct(),
        result.cols,
    )
