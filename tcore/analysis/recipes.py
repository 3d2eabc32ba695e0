"""One image, or one row, taken apart into the terms that add up to its reconstruction."""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.products import tprod
from tcore.common.arrays import Floats, Indices
from tcore.factors.result import Factorization


@dataclass(frozen=True, eq=False)
class Recipe:
    """Term t is ``weights[t]`` x ``basis[slots[t]]``, moved ``shifts[t]`` to the right.

    The brightest term comes first. A negative shift is to the left; both wrap round.
    """

    basis: Floats
    slots: Indices
    shifts: Indices
    weights: Floats
    shares: Floats

    @classmethod
    def of(cls, basis: Floats, tubes: Floats) -> "Recipe":
        slots, shifts = np.nonzero(tubes)
        weights, p = tubes[slots, shifts], tubes.shape[1]
        brightness = weights * basis.sum(axis=(1, 2))[slots]
        order = np.argsort(-brightness, kind="stable")
        signed = np.where(shifts > p // 2, shifts - p, shifts)
        shares = brightness[order] / (brightness.sum() or 1)
        return cls(basis, slots[order], signed[order], weights[order], shares)

    def __len__(self) -> int:
        return len(self.weights)

    def parts(self) -> list[Indices]:
        """The terms of each basis picture that is used, the brightest picture first."""
        supplied = np.bincount(self.slots, self.shares)
        slots = sorted(dict.fromkeys(self.slots.tolist()), key=lambda slot: -supplied[slot])
        return [np.flatnonzero(self.slots == slot) for slot in slots]

    def shifted(self, term: int) -> Floats:
        """The basis picture of one term at its shift, before it is weighted."""
        return np.roll(self.basis[self.slots[term]], self.shifts[term], axis=1)

    def total(self, count: int | None = None) -> Floats:
        """The sum of the first ``count`` terms; by default of all."""
        terms = (self.weights[t] * self.shifted(t) for t in range(len(self))[:count])
        return sum(terms, np.zeros(self.basis.shape[1:]))


def representative_brightness(result: Factorization) -> Floats:
    """Of each representative as rebuilt from its key rows, up to a common factor."""
    # Summed along its tubes, a t-product is the matrix product of the sums.
    core = result.core / (result.core.max() or 1)
    return result.left.sum(axis=(0, 2)) @ core.sum(axis=2)


def key_row_brightness(result: Factorization) -> Floats:
    """Of each key row's slice as rebuilt from the representatives, up to a common factor."""
    core = result.core / (result.core.max() or 1)
    return core.sum(axis=2) @ result.right.sum(axis=(1, 2))


def image_recipe(result: Factorization, image: int) -> Recipe:
    """Its basis is the representatives, as rebuilt from their key rows."""
    m, _, p = result.shape
    rebuilt = np.maximum(tprod(result.left, result.core), 0).transpose(1, 0, 2)
    return Recipe.of(rebuilt.reshape(-1, m, p), result.right[:, image])


def relative_gap(original: Floats, copy: Floats) -> float:
    """‖original − copy‖ / ‖original‖, or 0 where there was nothing to rebuild."""
    scale = np.abs(original).max()
    if scale == 0:
        return 0.0
    return float(np.linalg.norm((original - copy) / scale) / np.linalg.norm(original / scale))
