"""One decoded picture, as the image and video readers hand it over."""

from dataclasses import dataclass

import numpy as np

from tcore.data.pixels import Array, Shape, resize, shrunk_shape


@dataclass(frozen=True)
class Frame:
    pixels: Array
    stored_type: np.dtype  # resizing makes floats, but the white level follows from this
    native_shape: Shape
    changes: tuple[str, ...] = ()  # each completes "3 images: ..."
    original: Array | None = None  # if asked for: 8-bit, in its own resolution and colour


def make_frame(
    pixels: Array, size: Shape | None, changes: list[str], native_shape: Shape | None = None
) -> Frame:
    """Bring a picture to ``size``, or shrink a large one, so that it is not kept at full size."""
    native_shape = native_shape or (pixels.shape[0], pixels.shape[1])
    shape = size or shrunk_shape(*native_shape)
    stored_type = pixels.dtype
    if shape != pixels.shape:
        if stored_type == np.uint8:
            low, high = 0, 255
        else:
            low, high = pixels.min(), pixels.max()
        pixels = np.clip(resize(pixels, shape), low, high)
    return Frame(pixels, stored_type, native_shape, tuple(changes))
