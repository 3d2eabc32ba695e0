"""Operations on pixel values: to grey, to 0..1, to another size."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tcore.data import limits
from tcore.errors import InputError

Array: TypeAlias = NDArray[Any]
Shape: TypeAlias = tuple[int, int]

_LUMA = np.array([0.299, 0.587, 0.114], dtype=np.float32)  # ITU-R 601, as Pillow and MATLAB


def to_grey(colour: Array) -> Array:
    """Merge the last axis, which holds red, green, blue and perhaps alpha."""
    grey = np.einsum("...c,c->...", colour[..., :3], _LUMA)
    if colour.dtype.kind in "ui":
        return np.rint(grey).astype(colour.dtype)
    return np.clip(grey, colour[..., :3].min(), colour[..., :3].max())  # rounding may pass white


def resize(image: Array, shape: Shape) -> Array:
    """Antialiased bicubic, as MATLAB's ``imresize``. The caller clips the overshoot."""
    picture = Image.fromarray(np.ascontiguousarray(image, dtype=np.float32))
    return np.asarray(picture.resize((shape[1], shape[0]), Image.Resampling.BICUBIC))


def shrunk_shape(height: int, width: int) -> Shape:
    """The size at which an image is kept: its own, unless it is a large photograph."""
    if max(height, width) <= limits.LARGE_SIDE:
        return height, width
    factor = limits.SHRUNK_SIDE / max(height, width)
    return max(1, round(height * factor)), max(1, round(width * factor))


def value_range(name: str, arrays: Sequence[Array] | Array) -> tuple[float, float]:
    """The least and the greatest value, which must be finite."""
    parts = [arrays] if isinstance(arrays, np.ndarray) else arrays
    ends = np.array([(part.min(), part.max()) for part in parts], dtype=np.float64)
    if not np.isfinite(ends).all():
        raise InputError(f"{name} holds NaN or infinite values. Fill them in or leave them out.")
    return float(ends.min()), float(ends.max())


def white_level(dtype: np.dtype[Any], low: float, high: float) -> float:
    """The value that stands for white, where the file does not say."""
    peak = max(high, -low)
    if peak <= 1:
        return 1.0
    if dtype == np.uint8 or (low >= 0 and 64 <= peak <= 255):
        return 255.0
    if dtype.kind == "u" and dtype.itemsize == 2 and peak > 255:
        return 4095.0 if peak <= 4095 else 65535.0
    return peak
