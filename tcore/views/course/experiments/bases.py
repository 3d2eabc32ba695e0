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
    pictures, rebuilt = (
        unflatten(one[:, :, None], p) for one in (columns / peaks, columns @ weights)
    )
    return Basis(pictures, weights * peaks[:, None], rebuilt)


def eigenfaces(tensor: Floats, r: int) -> Basis:
    """The truncated SVD of the flattened images. The first picture is nearly their mean."""
    matrix = flatten(tensor)[:, :, 0]
    columns = np.linalg.svd(matrix, full_matrices=False)[0][:, :r]
    return _from_matrices(columns, columns.T @ matrix, tensor.shape[2])


def nmf_parts(tensor: Floats, r: int, seed: int = 0) -> Basis:
    """By hierarchical alternating least squares (Cichocki and Phan, 2009)."""
    matrix, rng = flatten(tensor)[:, :, 0], np.random.default_rng(seed)
    parts, weights = rng.random((r, len(matrix))), rng.random((r, matrix.shape[1])) / r
    for _ in range(_NMF_SWEEPS):
        for moved, held, data in ((parts, weights, matrix.T), (weights, parts, matrix)):
            gram, target = held @ held.T, held @ data
            for one in range(r):
                step = (target[one] - gram[one] @ moved) / gram[one, one]
                moved[one] = np.maximum(moved[one] + step, 1e-12)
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
