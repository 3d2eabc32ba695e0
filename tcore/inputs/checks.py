"""Checks of the public functions' arguments. The code that they call trusts its arguments."""

import math
from collections.abc import Collection, Mapping
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from tcore.common.arrays import Floats, Indices
from tcore.errors import InputError
from tcore.inputs.dataset import Dataset

TensorLike: TypeAlias = ArrayLike | Dataset


def _masked_count(values: object, depth: int = 4) -> int:
    """NumPy drops the masks of arrays inside lists too, so those are searched."""
    if isinstance(values, np.ma.MaskedArray):
        return int(np.count_nonzero(np.ma.getmask(values)))
    if depth and isinstance(values, list | tuple) and values and not np.isscalar(values[0]):
        return sum(_masked_count(item, depth - 1) for item in values)
    return 0


def as_array(values: object, name: str) -> NDArray[Any]:
    """`np.asarray`, which alone would use the values under a mask as if they were data."""
    masked = _masked_count(values)
    if masked:
        raise InputError(
            f"{name} has a mask that hides {masked:,} of its entries, and missing values cannot "
            "be fitted. Fill them in, as with .filled(0), or leave those images out."
        )
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is ragged. Give every slice the same shape.") from error
    except (TypeError, RuntimeError) as error:  # as from a tensor on a GPU
        raise InputError(f"{name} cannot be converted ({error}). Pass a NumPy array.") from error


def as_tensor(
    values: TensorLike,
    name: str = "The tensor",
    if_flat: str = "For a matrix M, pass M[:, :, None].",
) -> Floats:
    """A finite, non-empty, real float64 array with three axes. ``if_flat``: the remedy for two."""
    if isinstance(values, Dataset):
        values = values.tensor
    if hasattr(values, "toarray"):
        remedy = ".toarray()[:, :, None]" if np.ndim(values) == 2 else ".toarray()"
        raise InputError(f"{name} is a sparse array, and must be dense. Pass its {remedy}.")
    array = as_array(values, name)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} holds {array.dtype} values. Pass an array of real numbers.")
    if array.ndim != 3:
        remedy = if_flat if array.ndim == 2 else "Reshape it."
        raise InputError(f"{name} has shape {array.shape}, but needs three axes. {remedy}")
    if array.size == 0:
        raise InputError(f"{name} is empty (shape {array.shape}). Every axis needs an entry.")
    array = array.astype(np.float64, copy=False)
    if not (math.isfinite(array.min()) and math.isfinite(array.max())):
        raise InputError(f"{name} holds non-finite values (NaN or infinity). Replace or drop them.")
    return array


def is_rounding(lowest: float, highest: float, dtype: DTypeLike) -> bool:
    """Whether the values below zero are no more than what rounding leaves of zeros, as in an FFT.

    That is so if they lie in the last quarter of the digits that the highest value has.
    """
    precision = np.finfo(np.float32 if dtype == np.float32 else np.float64).eps
    return bool(0 < -lowest <= highest * precision**0.75)


def as_nonnegative_tensor(values: TensorLike) -> Floats:
    """A tensor that can be factorized: nonnegative and not all zero."""
    tensor = as_tensor(values)
    lowest, highest = tensor.min(), tensor.max()
    stored = values.tensor if isinstance(values, Dataset) else values
    if is_rounding(lowest, highest, getattr(stored, "dtype", np.float64)):
        return np.maximum(tensor, 0)
    if lowest < 0:
        raise InputError(
            f"The tensor has negative values (down to {lowest:.3g}), and nonnegative weights "
            "cannot rebuild them. Shift the data up, or clip it at zero."
        )
    if highest == 0:
        raise InputError("The tensor is all zero, so nothing can be picked. Check the data.")
    return tensor


def names_of(values: TensorLike, count: int) -> list[str]:
    """The names of a data set's ``count`` images. An array has none."""
    names = list(map(str, values.names)) if isinstance(values, Dataset) else []
    if len(names) not in (0, count):
        raise InputError(
            f"The data set has {len(names):,} names for {count:,} images. Give it one name for "
            "each image, or none."
        )
    return names


def is_integer(value: object) -> TypeGuard[int]:
    """Whether the value is a whole number of Python's or NumPy's, and not a truth value."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def as_integer(value: object, name: str, low: int, high: int | None = None, why: str = "") -> int:
    """A whole number in ``low..high``; ``why`` explains the upper bound."""
    if is_integer(value):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} is {value!r}. Choose a whole number {allowed}{why}.")


def as_integers(value: object, name: str, parts: tuple[str, ...], low: int) -> tuple[int, ...]:
    """One whole number, of at least ``low``, for each of the named ``parts``."""
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if (
        not isinstance(items, tuple | list)
        or len(items) != len(parts)
        or not all(is_integer(item) and item >= low for item in items)
    ):
        raise InputError(
            f"{name} must be ({', '.join(parts)}) in whole numbers, {low} or more, not {value!r}."
        )
    return tuple(int(item) for item in items)


def as_size(value: object, name: str) -> tuple[int, int]:
    """The height and width of an image."""
    height, width = as_integers(value, name, ("height", "width"), 1)
    return height, width


def as_number(value: object, name: str, low: float, high: float = math.inf) -> float:
    """A finite number in ``low..high``."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high:
            return number
    allowed = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
    raise InputError(f"{name} is {value!r}. Choose a number {allowed}.")


def as_indices(values: ArrayLike, name: str, size: int, *, distinct: bool = True) -> Indices:
    """At least one 0-based index into an axis of length ``size``."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is ragged. Pass a flat list of indices.") from error
    if array.ndim != 1 or array.size == 0:
        raise InputError(f"{name} must be a flat list with at least one index.")
    if array.dtype.kind not in "iu":
        raise InputError(f"{name} holds {array.dtype} values. Pass whole numbers.")
    outside = array[(array < 0) | (array >= size)]
    if len(outside):
        raise InputError(f"{name} holds {outside[0]}. Use 0-based indices from 0 to {size - 1}.")
    found, counts = np.unique(array, return_counts=True)
    if distinct and counts.max() > 1:
        raise InputError(f"{name} holds {found[counts.argmax()]} twice. Name each index once.")
    return array.astype(np.int64)


def given(**values: Any) -> dict[str, Any]:
    """Drop the keywords whose value is ``None``."""
    return {name: value for name, value in values.items() if value is not None}


def without(keywords: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    """Leave out the keywords with these names."""
    return {name: value for name, value in keywords.items() if name not in names}
