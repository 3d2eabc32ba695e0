"""Families of exactly coseparable tensors that are harder than the paper's, for `synthesize`."""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.products import tprod
from tcore.common.arrays import Floats, Indices

_SPARSE_WEIGHTS = (0.2, 1.2)


@dataclass(frozen=True)
class Family:
    """How the slices outside the core are mixed.

    Each mixes ``parents`` core slices at random shifts. With ``None``, it mixes all core slices at
    all shifts.
    """

    parents: int | None
    power: int = 1  # the core's entries are raised to this power
    repeats_core: bool = False


FAMILIES = {
    "pairs": Family(parents=2),
    "crowd": Family(parents=2),
    "spiky": Family(parents=2, power=6),
    "short": Family(parents=None),
    "repeated": Family(parents=None, repeats_core=True),
    "copies": Family(parents=1),
}


def _weights(r: int, size: int, p: int, parents: int | None, rng: np.random.Generator) -> Floats:
    """An (r, size, p) factor whose first r lateral slices are the identity."""
    weights = rng.random((r, size, p)) if parents is None else np.zeros((r, size, p))
    weights[:, :r] = 0
    weights[range(r), range(r), 0] = 1
    if parents is not None:
        for other in range(r, size):
            picks = rng.choice(r, min(r, parents), replace=False)
            shifts = rng.integers(p, size=len(picks))
            weights[picks, other, shifts] = rng.uniform(*_SPARSE_WEIGHTS, len(picks))
    return weights


def _originals(weights: Floats) -> Indices:
    """For each slice, find the core slice of which it is a shifted multiple, or else itself."""
    is_copy = np.count_nonzero(weights, axis=(0, 2)) == 1
    return np.where(is_copy, weights.sum(axis=2).argmax(axis=0), np.arange(weights.shape[1]))


def blocks(
    family: Family, shape: tuple[int, int, int], ranks: tuple[int, int], rng: np.random.Generator
) -> tuple[Floats, Indices, Indices]:
    """Build the tensor with its core at the top left.

    Also return, for each row and each image, the index of the slice that it copies.
    """
    (m, n, p), (r1, r2) = shape, ranks
    core = rng.random((r1, r2, p)) ** family.power
    right = _weights(r2, n, p, family.parents, rng)
    if family.repeats_core:
        repeats = min(r2, n - r2)
        right[:, r2 : r2 + repeats] = right[:, :repeats]
    left = _weights(r1, m, p, family.parents, rng)
    tensor = np.maximum(tprod(left.transpose(1, 0, 2), core, right), 0)
    return tensor, _originals(left), _originals(right)
