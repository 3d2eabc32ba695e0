"""The data's own values for the browser: whole images, single slices, and a selection's mean."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tcore.common.arrays import Floats
from tcore.views.parts.display import Display
from tcore.views.parts.packing import packed

_DECIMALS_OF_PIXELS, _DIGITS_OF_NUMBERS = 4, 6
_PIXEL_STEP = 10.0**-_DECIMALS_OF_PIXELS
_JUDGED_ROWS = 8


def _holds_pixels(display: Display) -> bool:
    """Whether two bytes hold each value to the decimals that are printed of a pixel."""
    is_bounded = display.range[1] <= 65535 * _PIXEL_STEP
    return display.data.is_images and display.data.planted is None and is_bounded


def printed_digits(display: Display) -> int:
    """After the leading digit of the largest value."""
    return _DECIMALS_OF_PIXELS if _holds_pixels(display) else _DIGITS_OF_NUMBERS


def as_floats(values: Floats) -> dict[str, Any]:
    """Each value is ``step`` times a number of ``size`` bytes. Here those are single floats."""
    step = float(values.max(initial=0)) or 1.0
    return {"numbers": packed(values / step, "<f4"), "size": 4, "step": step}


def _is_8_bit(values: Floats) -> bool:
    levels = 255 * values
    return bool(levels.max() <= 255 and np.abs(levels - np.rint(levels)).max() < 1e-6)


def _size_for(display: Display, values: Floats) -> int:
    """The fewest bytes a value that keep every digit that is printed."""
    if not _holds_pixels(display):
        return 4
    return 1 if _is_8_bit(values) else 2


def _coded(display: Display, values: Floats) -> dict[str, Any]:
    size = _size_for(display, values)
    if size == 4:
        return as_floats(values)
    step = 1 / 255 if size == 1 else _PIXEL_STEP
    return {"numbers": packed(np.rint(values / step), f"<u{size}"), "size": size, "step": step}


def images_that_fit(display: Display, budget: int) -> int:
    """How many images take at most so many bytes. A few rows of every image stand for all."""
    tensor = display.data.tensor
    m, _, p = tensor.shape
    return budget // (m * p * _size_for(display, tensor[:: m // _JUDGED_ROWS + 1]))


def whole_images(display: Display, indices: Sequence[int]) -> dict[str, Any]:
    by_image = display.data.tensor.transpose(1, 0, 2)[list(indices)]
    return {"indices": list(indices), "values": _coded(display, by_image)}


def data_slice(display: Display, axis: int, index: int) -> dict[str, Any]:
    # Unlike `np.take`, this never copies the whole of a tensor that is not contiguous.
    values = np.moveaxis(display.data.tensor, axis, 0)[index]
    return {"axis": axis, "index": index, "values": _coded(display, values)}


def mean_image(display: Display, indices: Sequence[int]) -> dict[str, Any]:
    """Without ``indices``, of all images."""
    mean = display.mean
    if indices:
        shares = np.zeros(display.data.tensor.shape[1])
        shares[list(indices)] = 1 / len(indices)
        mean = shares @ display.data.tensor
    return {"indices": list(indices), "values": as_floats(mean)}
