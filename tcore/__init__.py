"""Coseparable nonnegative tensor factorization under the t-product. Indices are 0-based."""

import lazy_loader

__version__ = "0.4.0"

# The names in __init__.pyi load on first use, so that `tcore app` need not wait for Numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
