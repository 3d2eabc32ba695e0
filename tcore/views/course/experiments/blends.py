"""A set on which CoS-NTF's diagonal can be followed: a few faces among their blends."""

import numpy as np

from tcore.common.arrays import Floats

ORIGINALS = (2, 5, 9, 12)

_IMAGES = 14  # so few that the solver works on all of them from its first step
_NOISE = 0.01


def blends(faces: Floats, seed: int = 0) -> Floats:
    """A few faces at the places `ORIGINALS`, among slightly noisy mixes of them."""
    rng = np.random.default_rng(seed)
    r = len(ORIGINALS)
    weights = rng.dirichlet(np.full(r, 2.0), _IMAGES)
    weights[list(ORIGINALS)] = np.eye(r)
    mixed = np.einsum("iak,ja->ijk", faces[:, :r], weights)
    return np.asarray(np.clip(mixed + _NOISE * rng.standard_normal(mixed.shape), 0, 1))
