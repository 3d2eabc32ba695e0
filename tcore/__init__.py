"""Coseparable nonnegative tensor factorization under the t-product."""

from tcore.errors import InputError

__version__ = "0.1.0"

__all__ = ["InputError"]
