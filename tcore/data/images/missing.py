"""Find the values that cannot be measurements: marks of missing pixels, and stuck pixels."""

import re
from typing import TypeAlias

import numpy as np

from tcore.data.images.pixels import Array

Marks: TypeAlias = dict[float, float]  # each such value, and the one that takes its place

_NEGATIVE_NINES = re.compile(r"-9{3,}(\.9+)?")
_LEAST_INTEGERS = (-(2**15), 1 - 2**15, -(2**31), 1 - 2**31)
_HUGE = 1e19  # netCDF and GDAL mark with 1e20, or with nearly the largest float
# A sensor's greatest value is no measurement: the pixel is stuck, or the light was stronger still.
_CEILINGS = (4095, 16383, 32767, 65535)
_MOST_STUCK = 0.01  # of the pixels; more of them are a bright part of the picture
_APART = 4  # times the largest of the other values


def missing_marks(arrays: list[Array]) -> Marks:
    """An extreme value is a mark if it is a customary one, and lies far from all the others.

    A missing pixel becomes zero, and one that is stuck at a ceiling as bright as the brightest
    other. Any other positive value, such as 999, may well have been measured.
    """
    if all(array.dtype.itemsize == 1 for array in arrays):
        return {}
    lowest = float(min(array.min() for array in arrays))
    highest = float(max(array.max() for array in arrays))
    ends = [end for end in sorted({lowest, highest}) if _is_customary(end)]
    if not ends:
        return {}
    rest = [array[~np.isin(array, ends)] for array in arrays]
    rest = [values for values in rest if values.size]
    low = min((float(values.min()) for values in rest), default=0.0)
    high = max((float(values.max()) for values in rest), default=0.0)
    share_at_ends = 1 - sum(values.size for values in rest) / sum(array.size for array in arrays)
    peak = max(high, -low)
    marks = {}
    for end in ends:
        if abs(end) >= _HUGE:
            # The white of a two-level image is no mark.
            if peak < abs(end) / 1e6 and (end < 0 or low < high):
                marks[end] = 0.0
        elif end < 0:
            if low >= 0 or _APART * peak < -end:
                marks[end] = 0.0
        elif low < high and _APART * high < end and share_at_ends <= _MOST_STUCK:
            marks[end] = high
    return marks


def _is_customary(value: float) -> bool:
    is_nines = _NEGATIVE_NINES.fullmatch(f"{value:.7g}") is not None
    return is_nines or value in (*_LEAST_INTEGERS, *_CEILINGS) or _HUGE <= abs(value) < np.inf


def without_marks(array: Array, marks: Marks) -> Array:
    for mark, replacement in marks.items():
        array = np.where(np.isin(array, [mark]), array.dtype.type(replacement), array)
    return array


def changes_by(marks: Marks) -> list[str]:
    """What `without_marks` does, in words that can follow "3 images: "."""
    changes = []
    for mark in marks:
        if mark in _CEILINGS:
            changes.append(f"pixels stuck at {mark:,.0f} lowered to the brightest of the others")
        else:
            changes.append(f"pixels that are marked as missing by {mark:g} set to zero")
    return changes
