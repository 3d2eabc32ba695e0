"""`Frame`, one grey image as the readers of image files and videos return it."""

from dataclasses import dataclass

import numpy as np

from tcore.data import limits
from tcore.data.images.missing import changes_by, missing_marks, without_marks
from tcore.data.images.pixels import Array, Shape, in_proportion, resize, shrunk_shape
from tcore.data.images.windows import detailed_shape, kept_window
from tcore.data.options import Preparation
from tcore.inputs.alignment import Window

FROM_COLOUR = "converted from colour to grey"
ON_WHITE = "transparent parts laid on white"


@dataclass(frozen=True)
class Frame:
    pixels: Array
    stored_type: np.dtype  # resizing makes floats, but the white level follows from this
    native_shape: Shape
    changes: tuple[str, ...] = ()  # each completes a note that starts "3 images: "
    original: Array | None = None  # if asked for: 8-bit, in its own resolution and colour
    is_repaired: bool = False
    window: Window | None = None  # if it is to be aligned


def kept_shape(native: Shape, steps: Preparation) -> Shape:
    """Choose the size to which an image is resized as it is read, which saves memory."""
    if steps.faces:
        return shrunk_shape(*native, limits.FACE_SEARCH_SIDE, limits.FACE_SEARCH_SIDE)
    return steps.reading_size or shrunk_shape(*native)


def decoded_side(native: Shape, steps: Preparation) -> int:
    """The least side at which a large photograph is worth decoding."""
    if steps.faces:
        return max(kept_shape(native, steps))
    side = 2 * max(kept_shape(native, steps))
    return max(side, *detailed_shape(steps)) if steps.align else side


def original_side(steps: Preparation) -> int:
    return limits.FACE_SEARCH_SIDE if steps.faces else limits.ORIGINAL_SIDE


def make_frame(
    pixels: Array, steps: Preparation, changes: list[str], native_shape: Shape | None = None
) -> Frame:
    native_shape = native_shape or (pixels.shape[0], pixels.shape[1])
    if pixels.dtype.kind == "f" and not np.isfinite(pixels).all():
        pixels = np.nan_to_num(pixels, nan=0, posinf=0, neginf=0)
        changes = [*changes, "pixels that are marked as missing set to zero"]
    marks = missing_marks([pixels])
    pixels = without_marks(pixels, marks)
    changes = [*changes, *changes_by(marks)]
    shape = kept_shape(native_shape, steps)
    window = kept_window(Window(pixels), steps) if steps.align and not steps.faces else None
    if steps.reading_size and not steps.faces:
        pixels = in_proportion(pixels, shape, steps.resize)
    return Frame(resized(pixels, shape), pixels.dtype, native_shape, tuple(changes), window=window)


def check_frame_count(count: int, native: Shape, steps: Preparation) -> None:
    """Refuse too many frames of a file before any is decoded."""
    height, width = (1, 1) if steps.faces else kept_shape(native, steps)
    limits.check_images(count, height * width, steps.subsamples)


def resized(pixels: Array, shape: Shape) -> Array:
    """Resize an image, and clip the overshoot that bicubic resizing causes at edges."""
    if shape == pixels.shape:
        return pixels
    low, high = (0, 255) if pixels.dtype == np.uint8 else (pixels.min(), pixels.max())
    return np.clip(resize(pixels, shape), low, high)
