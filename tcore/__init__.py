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
from tcore.experiments.sweeps import sweep
from tcore.export.result_file import load_result, save_result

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
    "load_result",
    "multirank",
    "sampling_probabilities",
    "save_result",
    "select",
    "spectral_norm",
    "stable_rank",
    "sweep",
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
