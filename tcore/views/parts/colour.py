"""Rebuilding a colour set in colour: the grey tensor's weights, on each channel of the core.

The model is linear, so the grey of such a rebuild is the grey rebuild, except where a channel of
the core had to be clipped at zero.
"""

from dataclasses import replace

import numpy as np
from PIL import Image

from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices
from tcore.data.images.pixels import resize, to_grey
from tcore.factors.result import Factorization
from tcore.views.parts.display import Display


def channels_of(display: Display, images: Indices) -> list[Floats]:
    """Red, green and blue of these images at the working size; none, if they are shown in grey."""
    if not display.shows_colour:
        return []
    grey = display.data.tensor[:, images]
    black, white = display.range
    colour = np.empty((*grey.shape, 3))
    for place, index in enumerate(images.tolist()):
        planes = np.moveaxis(np.asarray(display.portrait(index).convert("RGB")), -1, 0)
        colour[:, place] = np.stack([resize(plane, grey.shape[::2]) for plane in planes], -1)
    # The originals give only the departure from grey, so that the brightness is the tensor's own.
    colour = (colour - to_grey(colour)[..., None]) * (white - black) / 255 + grey[..., None]
    return list(np.moveaxis(np.maximum(colour, 0), -1, 0))


def colour_cores(display: Display, rows: Indices, cols: Indices, pixels: bool) -> list[Floats]:
    """The core of each of `channels_of` these images."""
    channels = channels_of(display, cols)
    if pixels:
        channels = [flatten(channel) for channel in channels]
    return [channel[rows] for channel in channels]


def _picture(display: Display, channels: list[Floats], place: int) -> Image.Image:
    bands = [display.grey(channel[:, place]) for channel in channels]
    return Image.merge("RGB", bands) if len(bands) > 1 else bands[0]


def working_picture(display: Display, index: int) -> Image.Image:
    """One image at the working size, in colour if the set is shown so."""
    channels = channels_of(display, np.array([index]))
    return _picture(display, channels, 0) if channels else display.image(index)


def rebuilt_pictures(display: Display, result: Factorization, right: Floats) -> list[Image.Image]:
    """The images that these weights make. ``display`` has the images that were picked from."""
    cores = colour_cores(display, result.rows, result.cols, result.pixels) or [result.core]
    channels = [replace(result, core=core).rebuild(right) for core in cores]
    return [_picture(display, channels, place) for place in range(right.shape[1])]
