"""Basic operations on one image: convert to grey, resize, crop, and find the white level."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tcore.data import limits
from tcore.errors import InputError
from tcore.inputs.checks import is_rounding

Array: TypeAlias = NDArray[Any]
Shape: TypeAlias = tuple[int, int]

_MIN_PEAK_SHARE = 0.25
_LUMA = np.array([0.299, 0.587, 0.114], dtype=np.float32)  # ITU-R 601, as Pillow and MATLAB


def to_grey(colour: Array) -> Array:
    """Merge the last axis, which holds red, green, blue and perhaps alpha."""
    grey = np.einsum("...c,c->...", colour[..., :3], _LUMA)
    if colour.dtype.kind in "ui":
        return np.rint(grey).astype(colour.dtype)
    return np.clip(grey, colour[..., :3].min(), colour[..., :3].max())  # rounding may pass white


def resize(image: Array, shape: Shape) -> Array:
    """Resize with an antialiased bicubic filter, like MATLAB. The caller clips the overshoot."""
    pillow_image = Image.fromarray(np.ascontiguousarray(image, dtype=np.float32))
    return np.asarray(pillow_image.resize((shape[1], shape[0]), Image.Resampling.BICUBIC))


def shrunk_shape(
    height: int, width: int, above: int = limits.LARGE_SIDE, to: int = limits.SHRUNK_SIDE
) -> Shape:
    """Return the shape, scaled to a longer side of ``to`` if that side exceeds ``above``."""
    if max(height, width) <= above:
        return height, width
    factor = to / max(height, width)
    return max(1, round(height * factor)), max(1, round(width * factor))


def larger_common_shape(shapes: Sequence[Shape]) -> Shape | None:
    """The size that most images end with, if a large one that is shrunk would fall short of it."""
    common = Counter(shrunk_shape(*shape) for shape in shapes).most_common(1)[0][0]
    return common if max(common) > limits.SHRUNK_SIDE else None


def value_range(name: str, arrays: Sequence[Array] | Array) -> tuple[float, float]:
    """The least and the greatest value, which must be finite. Rounding below zero counts as 0."""
    parts = [arrays] if isinstance(arrays, np.ndarray) else arrays
    ends = np.array([(part.min(), part.max()) for part in parts], dtype=np.float64)
    if not np.isfinite(ends).all():
        raise InputError(f"{name} holds NaN or infinite values. Fill them in or leave them out.")
    low, high = float(ends.min()), float(ends.max())
    return 0.0 if is_rounding(low, high, parts[0].dtype) else low, high


def is_dim(peak: float, white: float) -> bool:
    return 0 < peak < white * _MIN_PEAK_SHARE


def shown_range(low: float, high: float, negatives: str | None) -> tuple[float, float]:
    """Negative values that will be clipped must not make the rest nearly black."""
    return (0.0, high) if negatives == "clip" and is_dim(high, -low) else (low, high)


def white_level(dtype: np.dtype[Any], low: float, high: float) -> float:
    """Choose the value that stands for white in a file that does not state it.

    This is the usual white for such numbers, unless the whole set would then be nearly black.
    """
    peak = max(high, -low)
    usual = [1.0]
    if low >= 0:
        usual.append(255.0)
    if dtype.kind == "u" and dtype.itemsize == 2:
        usual += [4095.0, 65535.0]
    return next((white for white in usual if _MIN_PEAK_SHARE * white <= peak <= white), peak or 1.0)


def are_mixed(shapes: Iterable[tuple[int, ...]]) -> bool:
    """Whether the proportions differ by more than rounding."""
    aspects = [shape[0] / shape[1] for shape in set(shapes)]
    return max(aspects) > 1.03 * min(aspects)


def cropped_to(picture: Array, shape: Shape) -> Array:
    """The largest middle part that has the proportions of ``shape``."""
    height, width = picture.shape[:2]
    scale = min(height / shape[0], width / shape[1])
    rows, columns = (max(1, round(side * scale)) for side in shape)
    top, left = (height - rows) // 2, (width - columns) // 2
    return picture[top : top + rows, left : left + columns]


def padded_to(picture: Array, shape: Shape) -> Array:
    """Add black on two sides, so that the picture has the proportions of ``shape``."""
    height, width = picture.shape[:2]
    scale = max(height / shape[0], width / shape[1])
    rows, columns = round(shape[0] * scale) - height, round(shape[1] * scale) - width
    limits.check_pixels("A padded image", height + rows, width + columns)
    margins = [(rows // 2, rows - rows // 2), (columns // 2, columns - columns // 2), (0, 0)]
    return np.pad(picture, margins[: picture.ndim])


def in_proportion(picture: Array, shape: Shape, how: str) -> Array:
    """Crop or pad a picture for resizing to ``shape``, unless it is to be stretched."""
    if how == "stretch" or picture.shape[:2] == shape:
        return picture
    return cropped_to(picture, shape) if how == "crop" else padded_to(picture, shape)
