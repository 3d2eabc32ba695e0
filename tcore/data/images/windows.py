"""Keep a `Window` on each image for alignment, and carry it through the steps that come before."""

from dataclasses import replace

import numpy as np
from PIL import Image

from tcore.common.arrays import Indices
from tcore.data import limits
from tcore.data.images.crop import Crop
from tcore.data.images.originals import OriginalsBuffer, to_uint8
from tcore.data.images.pixels import Array, Shape, padded_to, resize
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.inputs.alignment import WHOLE, Box, Window

_DETAIL = 3  # pixels kept for each final one, on each axis; shrinking to that loses next to nothing
_LEAST_KEPT = 64  # pixels, by which to find the moves even for a tiny size
_SURROUNDINGS = 0.3  # of a face's box, all round


def detailed_shape(steps: Preparation) -> Shape:
    """The most pixels of an image that aligning can use."""
    if steps.reading_size:
        height, width = (max(_DETAIL * side, _LEAST_KEPT) for side in steps.reading_size)
        return height, width
    side = 2 * limits.SHRUNK_SIDE if steps.faces else limits.LARGE_SIDE  # none ends larger
    return side, side


def kept_window(window: Window, steps: Preparation) -> Window:
    """A copy, shrunk as far as it can be with its box still covering the `detailed_shape`."""
    scale = np.divide(detailed_shape(steps), window.sides_in(window.pixels)).max()
    return replace(window, pixels=_scaled(window.pixels, scale))


def _scaled(pixels: Array, scale: float) -> Array:
    """Never enlarged, and never a view, which would keep the whole of a file's array alive."""
    if scale >= 1:
        return pixels.copy()
    height, width = (max(1, round(side * scale)) for side in pixels.shape)
    if pixels.dtype == np.uint8:
        picture = Image.fromarray(np.ascontiguousarray(pixels))
        return np.asarray(picture.resize((width, height), Image.Resampling.BICUBIC))
    low, high = float(pixels.min()), float(pixels.max())
    peak = max(high, -low) or 1.0  # Pillow works in float32, whose range is narrower
    resized = np.multiply(resize(pixels / peak, (height, width)), peak, dtype=np.float64)
    return np.clip(resized, low, high)


def around(grey: Array, box: Box, original: Array | None) -> Window:
    """A window on a part of a photograph, with as much around it as a move may bring in."""
    starts, stops = np.reshape(box, (2, 2)).T
    margins = _SURROUNDINGS * (stops - starts)
    firsts = np.floor(np.maximum(starts - margins, 0) * grey.shape) / grey.shape
    lasts = np.ceil(np.minimum(stops + margins, 1) * grey.shape) / grey.shape
    outer = _as_box(firsts, lasts)
    inner = _as_box((starts - firsts) / (lasts - firsts), (stops - firsts) / (lasts - firsts))
    return Window(_cut(grey, outer), inner, None if original is None else _cut(original, outer))


class WindowBuffer:
    """Collects windows within a memory limit, and shrinks them all whenever it is passed."""

    def __init__(self) -> None:
        self._windows: list[Window] = []
        self._originals = OriginalsBuffer()
        self._scale, self._bytes = 1.0, 0

    def add(self, window: Window) -> None:
        self._originals.add(np.empty((0, 0), "u1") if window.original is None else window.original)
        pixels = _scaled(window.pixels, self._scale)
        self._windows.append(replace(window, pixels=pixels, original=None))
        self._bytes += pixels.nbytes
        while self._bytes > limits.WINDOWS_BYTES:
            self._scale *= 0.75
            self._windows = [
                replace(kept, pixels=_scaled(kept.pixels, 0.75)) for kept in self._windows
            ]
            self._bytes = sum(kept.pixels.nbytes for kept in self._windows)

    def discard_from(self, start: int) -> None:
        del self._windows[start:], self._originals.images[start:]

    @property
    def windows(self) -> list[Window]:
        pairs = zip(self._windows, self._originals.images, strict=True)
        return [replace(window, original=shown if shown.size else None) for window, shown in pairs]


def windows_on(stack: Stack, kept: Indices, steps: Preparation, may_share: bool) -> list[Window]:
    """The stack's own, or else its images: copied, unless the windows ``may_share`` them."""
    if stack.windows:
        windows = [stack.windows[index] for index in kept]
    elif may_share:
        windows = [Window(stack.images[index]) for index in kept]
    else:
        buffer = WindowBuffer()
        for index in kept:
            window = Window(stack.images[index])
            buffer.add(kept_window(window, steps) if steps.reading_size else window)
        windows = buffer.windows
    whites = np.broadcast_to(stack.white, len(stack.images))[kept].tolist()
    return [between(window, 0, white) for window, white in zip(windows, whites, strict=True)]


def between(window: Window, black: float, white: float) -> Window:
    """The window after these two of its values in the tensor have become 0 and 1."""
    span = window.white - window.black
    return replace(window, black=window.black + black * span, white=window.black + white * span)


def with_original(window: Window, stack: Stack, index: int, shown: tuple[float, float]) -> Window:
    """``shown`` has the values in the tensor that a new original shows as black and as white."""
    if window.original is not None:
        return window
    if stack.originals and window.box == WHOLE:
        return replace(window, original=stack.originals[index])
    levels = between(window, *shown)
    return replace(window, original=to_uint8(window.pixels, levels.black, levels.white))


def prepare_window(window: Window, shape: Shape, final_shape: Shape, steps: Preparation) -> Window:
    """Crop and rotate a window in the same way as its working image of ``shape``.

    A crop only narrows the box, so that a move can bring in what lies outside it.
    """
    window = in_proportion(window, shape, steps.resize)
    if steps.crop is not None:
        window = _narrowed(window, _shares(steps.crop, shape))
    for _ in range(steps.rotate // 90):
        top, bottom, left, right = window.box
        original = None if window.original is None else np.rot90(window.original)
        box = 1 - right, 1 - left, top, bottom
        window = replace(window, pixels=np.rot90(window.pixels), box=box, original=original)
    return in_proportion(window, final_shape, steps.resize)


def jittered(window: Window, shift: float) -> Window:
    """Shifted by this share of its width. It wraps round, so what lay outside the box goes."""

    def rolled(picture: Array) -> Array:
        inside = _cut(picture, window.box)
        return np.roll(inside, round(shift * inside.shape[1]), axis=1)

    original = None if window.original is None else rolled(window.original)
    return replace(window, pixels=rolled(window.pixels), box=WHOLE, original=original)


def in_proportion(window: Window, shape: Shape, how: str) -> Window:
    """As `pixels.in_proportion` does to a picture."""
    if how == "stretch":
        return window
    scales = np.divide(window.sides_in(window.pixels), shape)
    if np.abs(scales * shape - scales.min() * np.array(shape)).max() < 1:  # less than a pixel
        return window
    if how == "crop":
        shares = scales.min() / scales
        return _narrowed(window, _as_box((1 - shares) / 2, (1 + shares) / 2))
    original = window.original
    if original is not None:
        original = padded_to(_cut(original, window.box), shape)
    pixels = padded_to(_cut(window.pixels, window.box), shape)
    return replace(window, pixels=pixels, box=WHOLE, original=original)


def _shares(crop: Crop, shape: Shape) -> Box:
    top, bottom, left, right = crop
    return top / shape[0], bottom / shape[0], left / shape[1], right / shape[1]


def _narrowed(window: Window, part: Box) -> Window:
    starts, stops = np.reshape(window.box, (2, 2)).T
    firsts, lasts = starts + np.reshape(part, (2, 2)).T * (stops - starts)
    return replace(window, box=_as_box(firsts, lasts))


def _as_box(starts: Array, stops: Array) -> Box:
    (top, left), (bottom, right) = np.clip([starts, stops], 0, 1).tolist()
    return top, bottom, left, right


def _cut(picture: Array, box: Box) -> Array:
    sides = np.repeat(picture.shape[:2], 2)
    top, bottom, left, right = np.rint(box * sides).astype(int)
    return picture[min(top, bottom - 1) : max(bottom, 1), min(left, right - 1) : max(right, 1)]
