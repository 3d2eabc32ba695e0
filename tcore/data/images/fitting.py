"""An array's pictures as a stack: large ones shrunk, with originals if they add something."""

from tcore.data.images.frame import resized
from tcore.data.images.originals import Album, as_levels, without_idle_colour
from tcore.data.images.pixels import Array, shrunk_shape
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.data.wording import by, counted


def fit_arrays(
    greys: list[Array],
    pictures: list[Array],
    span: tuple[float, float],
    steps: Preparation,
    notes: list[str],
) -> Stack:
    """``pictures`` are the ``greys`` with their channels, and ``span`` is black and white."""
    large = [image for image in greys if shrunk_shape(*image.shape) != image.shape]
    originals = None
    if steps.originals and (large or any(one.shape[2] > 1 for one in pictures)):
        shown = (without_idle_colour(one) if one.shape[2] > 1 else one[..., 0] for one in pictures)
        originals = Album(as_levels(one, *span) for one in shown).pictures
    if large and not (steps.reading_size or steps.faces):
        notes.append(
            f"Shrank {counted(len(large), 'large image')} from {by(large[0].shape)} to "
            f"{by(shrunk_shape(*large[0].shape))}. Give a size to overrule this."
        )
        greys = [resized(image, shrunk_shape(*image.shape)) for image in greys]
    return Stack(greys, span[1], [], notes=notes, originals=originals)
