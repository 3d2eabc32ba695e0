"""What unconstrained approximations reach, to hold the factorization against."""

from tcore.algebra.products import flatten
from tcore.algebra.spectral import truncation_errors
from tcore.arrays import Floats
from tcore.experiments.trials import Record


def truncated_tsvd(tensor: Floats) -> list[Record]:
    """Error and stored numbers at each tubal rank.

    No factorization can beat the error at rank min(r1, r2), its own highest tubal rank.
    """
    m, n, p = tensor.shape
    return [
        {"rank": rank, "error": float(error), "stored": rank * (m + n) * p}
        for rank, error in enumerate(truncation_errors(tensor), 1)
    ]


def truncated_svd(tensor: Floats) -> list[Record]:
    """The same for the matrix of flattened images."""
    return truncated_tsvd(flatten(tensor))
