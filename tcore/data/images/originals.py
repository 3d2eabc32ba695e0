"""The pictures as they came, in 8 bits and in colour, kept only to be shown."""

from collections.abc import Iterable

import numpy as np
from PIL import Image

from tcore.data import limits
from tcore.data.images.pixels import Array, Shape
from tcore.data.options import Preparation


def as_levels(pixels: Array, black: float, white: float) -> Array:
    if pixels.dtype == np.uint8 and (black, white) == (0, 255):
        return pixels
    shares = (pixels.astype(np.float64) - black) / (white - black)
    return np.rint(255 * np.clip(shares, 0, 1)).astype(np.uint8)


def without_idle_colour(picture: Array) -> Array:
    """Red, green and blue, or one of them if they are all the same."""
    red, green, blue = np.moveaxis(picture, -1, 0)[:3]
    return red if np.array_equal(red, green) and np.array_equal(red, blue) else picture[..., :3]


def within(picture: Array, side: int) -> Array:
    """The picture, shrunk if it is longer than ``side``."""
    if max(picture.shape[:2]) <= side:
        return picture
    smaller = Image.fromarray(np.ascontiguousarray(picture))
    smaller.thumbnail((side, side), Image.Resampling.LANCZOS)
    return np.asarray(smaller)


class Album:
    """Pictures within a fixed number of bytes. When it is full, all of them shrink."""

    def __init__(self, pictures: Iterable[Array] = ()) -> None:
        self.pictures: list[Array] = []
        self._side, self._bytes = limits.ORIGINAL_SIDE, 0
        for picture in pictures:
            self.add(picture)

    def add(self, picture: Array) -> None:
        # A copy, since a view would keep the whole of a file's array alive.
        self.pictures.append(within(picture, self._side).copy())
        self._bytes += self.pictures[-1].nbytes
        while self._bytes > limits.ORIGINALS_BYTES:
            self._side = max(max(one.shape[:2]) for one in self.pictures) * 3 // 4
            self.pictures = [within(one, self._side) for one in self.pictures]
            self._bytes = sum(one.nbytes for one in self.pictures)


def prepared(picture: Array, shape: Shape, steps: Preparation, shift: float) -> Array:
    """Cropped, turned and moved like the image of ``shape`` that was read from it.

    ``shift`` is a share of the final width.
    """
    if steps.crop is not None:
        scales = np.repeat(np.divide(picture.shape[:2], shape), 2)
        top, bottom, left, right = np.multiply(steps.crop, scales)
        picture = picture[_span(top, bottom), _span(left, right)]
    picture = np.rot90(picture, steps.rotate // 90)
    return np.roll(picture, round(shift * picture.shape[1]), axis=1)


def _span(start: float, stop: float) -> slice:
    return slice(int(start), max(round(stop), int(start) + 1))


def add_something(pictures: list[Array], shape: Shape) -> bool:
    """Whether any has colour, or more pixels than the working ``shape``."""
    return any(one.ndim == 3 or one.size > shape[0] * shape[1] for one in pictures)
