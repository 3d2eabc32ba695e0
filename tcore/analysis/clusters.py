"""Images grouped by the representatives that they lean on."""

import numpy as np

from tcore.analysis.recipes import representative_brightness
from tcore.common.arrays import Floats, Indices
from tcore.factors.result import Factorization

LEANING = 0.1  # the share of its brightness from which a slice is said to lean on a pick


def shares(result: Factorization) -> Floats:
    """``out[a, j]``: the part of image j's brightness that representative ``a`` supplies."""
    supplied = result.right.sum(axis=2) * representative_brightness(result)[:, None]
    totals = supplied.sum(axis=0)
    return supplied / np.where(totals > 0, totals, 1)


def clusters(result: Factorization) -> Indices:
    """For each image, the position of its heaviest representative."""
    return shares(result).argmax(axis=0)
