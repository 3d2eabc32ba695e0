"""Keep 8-bit copies of the images in their own colour and resolution, for display only."""

import numpy as np
from PIL import Image

from tcore.data import limits
from tcore.data.images.pixels import Array, Shape, in_proportion
from tcore.data.options import Preparation

_PREVIEW_SIDE = 96


def to_uint8(pixels: Array, black: float, white: float) -> Array:
    """Map the values from ``black`` to ``white`` onto 0..255."""
    if pixels.dtype == np.uint8 and (black, white) == (0, 255):
        return pixels
    shares = (pixels.astype(np.float64) - black) / (white - black)
    return np.rint(255 * np.clip(shares, 0, 1)).astype(np.uint8)


def drop_unused_colour(image: Array) -> Array:
    """Return the red, green and blue channels, or just one if all three are equal."""
    red, green, blue = np.moveaxis(image, -1, 0)[:3]
    return red if np.array_equal(red, green) and np.array_equal(red, blue) else image[..., :3]


def shrink_to_side(image: Array, side: int) -> Array:
    """Shrink an image so that its longer side is at most ``side``."""
    if max(image.shape[:2]) <= side:
        return image
    smaller = Image.fromarray(np.ascontiguousarray(image))
    smaller.thumbnail((side, side), Image.Resampling.LANCZOS)
    return np.asarray(smaller)


def previews_of(images: list[Array]) -> list[Array]:
    """Small 8-bit copies of grey or colour images, on one scale of brightness."""
    small = []
    for image in images:
        stride = 1 + max(image.shape[:2]) // (4 * _PREVIEW_SIDE)
        channels = np.atleast_3d(image[::stride, ::stride])
        small.append(channels[..., 0] if channels.shape[2] == 1 else channels[..., :3])
    low = min(0.0, *(float(image.min()) for image in small))
    high = max(float(image.max()) for image in small)
    white = high if high > low else low + 1
    return [shrink_to_side(to_uint8(image, low, white), _PREVIEW_SIDE).copy() for image in small]


class OriginalsBuffer:
    """Collects originals within a memory limit, and shrinks them all whenever it is passed."""

    def __init__(self) -> None:
        self.images: list[Array] = []
        self._side = limits.ORIGINAL_SIDE
        self._bytes = 0

    def add(self, image: Array) -> None:
        # A copy, since a view would keep the whole of a file's array alive.
        self.images.append(shrink_to_side(image, self._side).copy())
        self._bytes += self.images[-1].nbytes
        while self._bytes > limits.ORIGINALS_BYTES:
            self._side = max(max(kept.shape[:2]) for kept in self.images) * 3 // 4
            self.images = [shrink_to_side(kept, self._side) for kept in self.images]
            self._bytes = sum(kept.nbytes for kept in self.images)


def prepare_original(
    image: Array, shape: Shape, final_shape: Shape, steps: Preparation, shift: float
) -> Array:
    """Crop, rotate and shift an original in the same way as its working image of ``shape``.

    ``shift`` is a fraction of the final width.
    """
    image = in_proportion(image, shape, steps.resize)
    if steps.crop is not None:
        scales = np.repeat(np.divide(image.shape[:2], shape), 2)
        top, bottom, left, right = np.multiply(steps.crop, scales)
        image = image[_span(top, bottom), _span(left, right)]
    image = in_proportion(np.rot90(image, steps.rotate // 90), final_shape, steps.resize)
    return np.roll(image, round(shift * image.shape[1]), axis=1)


def _span(start: float, stop: float) -> slice:
    return slice(int(start), max(round(stop), int(start) + 1))


def adds_detail(images: list[Array], shape: Shape) -> bool:
    """Whether any of the originals has colour, or more pixels than the working ``shape``."""
    return any(image.ndim == 3 or image.size > shape[0] * shape[1] for image in images)
