"""What unconstrained approximations reach, to hold the factorization against."""

import numpy as np

from tcore.algebra.fourier import parseval_weights
from tcore.algebra.products import flatten
from tcore.algebra.spectral import singular_values
from tcore.arrays import Floats
from tcore.experiments.trials import Record


def truncated_tsvd(tensor: Floats) -> list[Record]:
    """Error and stored numbers at each tubal rank.

    No factorization can beat the error at rank min(r1, r2), its own highest tubal rank.
    """
    m, n, p = tensor.shape
    energies = parseval_weights(p) @ singular_values(tensor / tensor.max()) ** 2
    missed = np.append(np.cumsum(energies[::-1])[::-1][1:], 0) / energies.sum()
    return [
        {"rank": rank, "error": float(error), "stored": rank * (m + n) * p}
        for rank, error in enumerate(np.sqrt(missed), 1)
    ]


def truncated_svd(tensor: Floats) -> list[Record]:
    """The same for the matrix of flattened images."""
    return truncated_tsvd(flatten(tensor))
