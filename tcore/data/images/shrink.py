"""Make the images of an array grey, shrink the large ones, and keep their originals."""

from dataclasses import replace

from tcore.common.wording import by, counted
from tcore.data.images.frame import resized
from tcore.data.images.originals import OriginalsBuffer, drop_unused_colour, to_uint8
from tcore.data.images.pixels import (
    Array,
    Shape,
    in_proportion,
    larger_common_shape,
    shrunk_shape,
    to_grey,
)
from tcore.data.images.stack import Stack
from tcore.data.images.windows import WindowBuffer, kept_window
from tcore.data.options import Preparation
from tcore.inputs.alignment import Window


def grey_and_shrunk(
    stack: Stack, black_and_white: tuple[float, float], steps: Preparation
) -> Stack:
    """Make images of (height, width, channels) grey, and shrink the large ones."""
    images = stack.images
    notes = list(stack.notes)
    greys = [image[..., 0] if image.shape[2] == 1 else to_grey(image) for image in images]
    large = [image for image in greys if shrunk_shape(*image.shape) != image.shape]
    has_colour = any(image.shape[2] > 1 for image in images)
    originals = None
    if steps.originals and (large or has_colour):
        buffer = OriginalsBuffer()
        for image in images:
            shown = drop_unused_colour(image) if image.shape[2] > 1 else image[..., 0]
            buffer.add(to_uint8(shown, *black_and_white))
        originals = buffer.images
    windows = WindowBuffer()
    if large and not (steps.reading_size or steps.faces):
        for image in greys if steps.align else ():
            windows.add(kept_window(Window(image), steps))
        common = larger_common_shape([image.shape for image in greys])
        greys = [_shrunk(image, common, steps.resize) for image in greys]
        notes.append(
            f"Shrank {counted(len(large), 'large image')} from {by(large[0].shape)} to "
            f"{by(common or shrunk_shape(*large[0].shape))}. Give a size to overrule this."
        )
    return replace(stack, images=greys, notes=notes, originals=originals, windows=windows.windows)


def _shrunk(image: Array, common: Shape | None, resize: str) -> Array:
    """A large image goes straight to the ``common`` size, if there is one, to be resized once."""
    shape = shrunk_shape(*image.shape)
    if shape == image.shape or common is None:
        return resized(image, shape)
    return resized(in_proportion(image, common, resize), common)
