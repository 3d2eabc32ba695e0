"""The two worked 3 x 3 x 2 examples of the paper's section 3."""

import numpy as np

from tcore.algebra.products import tidentity
from tcore.common.arrays import Floats


def first_example() -> Floats:
    """Coseparable on rows 0, 1 and columns 0, 1, with many pairs of factors."""
    return np.dstack([[[1, 2, 7], [3, 4, 11], [8, 10, 18]], [[5, 6, 7], [7, 8, 11], [8, 10, 18.0]]])


def first_example_factors(a: float, b: float) -> tuple[Floats, Floats]:
    """P1 and P2 of `first_example`, nonnegative for any ``a`` and ``b`` in 0..1."""

    def mixture(share: float) -> Floats:
        return np.array([[1 - share, share], [share, 1 - share]])

    identity = tidentity(2, 2)
    return np.vstack([identity, mixture(a)[None]]), np.hstack([identity, mixture(b)[:, None]])


def second_example() -> Floats:
    """On rows 0, 1, columns 0, 1 are a coseparable core; columns 0, 2 only an exact t-CUR."""
    return np.dstack([[[1, 1, 1.5], [0, 1, 1.5], [1, 1, 1.5]], [[0, 0, 0.5]] * 3])
