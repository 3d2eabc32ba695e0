"""Find the values that mark missing pixels, such as −9999, and set those pixels to zero."""

import re

import numpy as np

from tcore.data.images.pixels import Array

_NINES = re.compile(r"-?9{3,}(\.9+)?")
_LEAST_INTEGERS = (-(2**15), 1 - 2**15, -(2**31), 1 - 2**31)
_HUGE = 1e19  # netCDF and GDAL mark with 1e20, or with nearly the largest float


def missing_marks(arrays: list[Array]) -> list[float]:
    """An extreme value is a mark if it is a customary one, and lies far from all the others."""
    if all(array.dtype.itemsize == 1 for array in arrays):
        return []
    ends = {float(min(one.min() for one in arrays)), float(max(one.max() for one in arrays))}
    marks = [end for end in sorted(ends) if _is_customary(end)]
    if not marks:
        return []
    rest = [values for one in arrays if (values := one[~np.isin(one, marks)]).size]
    low = min((float(values.min()) for values in rest), default=0.0)
    high = max((float(values.max()) for values in rest), default=0.0)

    def is_apart(mark: float) -> bool:
        if abs(mark) >= _HUGE:
            return max(high, -low) < abs(mark) / 1e6 and (mark < 0 or low < high)
        # The white of a two-level image is no mark.
        return low > mark / 4 if mark < 0 else low < high < mark / 4

    return [mark for mark in marks if is_apart(mark)]


def _is_customary(value: float) -> bool:
    is_nines = _NINES.fullmatch(f"{value:.7g}") is not None
    return is_nines or value in _LEAST_INTEGERS or _HUGE <= abs(value) < np.inf


def without_marks(array: Array, marks: list[float]) -> Array:
    return np.where(np.isin(array, marks), array.dtype.type(0), array)
