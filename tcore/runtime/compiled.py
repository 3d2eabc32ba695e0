"""How kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache

# Reordered sums let loops use vector instructions; NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
}


class _CacheIfRoom(FunctionCache):
    """What ``cache=True`` installs, except that a full disk does not end the computation.

    It relies on Numba's unpublished names, so check it with each new release of Numba.
    """

    def save_overload(self, *arguments: Any) -> None:
        with suppress(OSError):
            # Numba writes its index first. If the rest fails, that must not name older code.
            if not self._cache_file._load_index():
                for old in Path(self.cache_path).glob(f"{self._impl.filename_base}.*.nbc"):
                    old.unlink(missing_ok=True)
            super().save_overload(*arguments)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, and keep the machine code on disk where any folder allows it."""
    compiled = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # no folder can be written
        compiled._cache = _CacheIfRoom(function)
    return compiled


def inlined(function: Callable[..., Any]) -> Any:
    """A step of a kernel. Inlining spares a reference count on each array at each call."""
    private: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(forceinline=True, **private, **_OPTIONS)(function)
