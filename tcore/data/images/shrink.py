"""Make the images of an array grey, shrink the large ones, and keep their originals."""

from dataclasses import replace

from tcore.data.images.frame import resized
from tcore.data.images.originals import OriginalsBuffer, drop_unused_colour, to_uint8
from tcore.data.images.pixels import shrunk_shape, to_grey
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.wording import by, counted


def grey_and_shrunk(
    stack: Stack, black_and_white: tuple[float, float], steps: Preparation
) -> Stack:
    """The stack's images are (height, width, channels)."""
    images, notes, originals = stack.images, list(stack.notes), None
    greys = [image[..., 0] if image.shape[2] == 1 else to_grey(image) for image in images]
    large = [image for image in greys if shrunk_shape(*image.shape) != image.shape]
    if steps.originals and (large or any(one.shape[2] > 1 for one in images)):
        shown = (drop_unused_colour(one) if one.shape[2] > 1 else one[..., 0] for one in images)
        originals = OriginalsBuffer(to_uint8(one, *black_and_white) for one in shown).images
    if large and not (steps.reading_size or steps.faces):
        notes.append(
            f"Shrank {counted(len(large), 'large image')} from {by(large[0].shape)} to "
            f"{by(shrunk_shape(*large[0].shape))}. Give a size to overrule this."
        )
        greys = [resized(image, shrunk_shape(*image.shape)) for image in greys]
    return replace(stack, images=greys, notes=notes, originals=originals)
