"""The diagonal of CoS-NTF, step by step."""

import numpy as np

from tcore.algebra.products import flatten
from tcore.arrays import Floats
from tcore.selection.snmf import SelfDictionary

ORIGINALS = (2, 5, 9, 12)
STEPS = (0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100, 200)

_IMAGES = 14  # so few that the solver works on all of them from its first step
_NOISE = 0.01


def blends(faces: Floats, seed: int = 0) -> Floats:
    """A few faces at the places `ORIGINALS`, among slightly noisy mixes of them."""
    rng, r = np.random.default_rng(seed), len(ORIGINALS)
    weights = rng.dirichlet(np.full(r, 2.0), _IMAGES)
    weights[list(ORIGINALS)] = np.eye(r)
    mixed = np.einsum("iak,ja->ijk", faces[:, :r], weights)
    return np.asarray(np.clip(mixed + _NOISE * rng.standard_normal(mixed.shape), 0, 1))


def diagonals(tensor: Floats, kappa: float) -> Floats:
    """One line for each of `STEPS`."""
    problem = SelfDictionary(flatten(tensor / tensor.max())[:, :, 0], flatten_spectrum=True)
    r = len(ORIGINALS)
    penalty = kappa * problem.beyond_rank_one / r
    later = [list(problem.iterate(r, penalty, steps))[-1].diagonal for steps in STEPS[1:]]
    return np.vstack([np.zeros(tensor.shape[1]), *later])
