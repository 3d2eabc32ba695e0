"""Coseparable nonnegative tensor factorization under the t-product. Indices are 0-based."""

from tcore.algebra.cur import check_tcur, sampling_probabilities, tcur, tdeim
from tcore.algebra.products import bcirc, fold, tidentity, tprod, ttranspose, unfold
from tcore.algebra.spectral import (
    frobenius_norm,
    multirank,
    spectral_norm,
    stable_rank,
    tinv,
    tpinv,
    tsvd,
    tubal_rank,
)
from tcore.api import factorize, fit, select
from tcore.data.load import load
from tcore.data.synthetic import synthesize
from tcore.errors import InputError

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "bcirc",
    "check_tcur",
    "factorize",
    "fit",
    "fold",
    "frobenius_norm",
    "load",
    "multirank",
    "sampling_probabilities",
    "select",
    "spectral_norm",
    "stable_rank",
    "synthesize",
    "tcur",
    "tdeim",
    "tidentity",
    "tinv",
    "tpinv",
    "tprod",
    "tsvd",
    "ttranspose",
    "tubal_rank",
    "unfold",
]
