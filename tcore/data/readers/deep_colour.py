"""Decode colour images of more than 8 bits a channel, of which Pillow keeps only the first 8."""

import struct

import numpy as np
from PIL import Image

from tcore.data import limits
from tcore.data.images.pixels import Array
from tcore.data.readers import netpbm

_PNG_DEPTH = 24  # where the header has the bits of a channel
_JPEG2000_START, _JPEG2000_HEADER = b"\xff\x4f\xff\x51", struct.Struct(">8xII26xB")


def deep_frames(image: Image.Image, content: bytes) -> Array | None:
    """The file as 16-bit (frames, height, width, channels), or ``None`` if Pillow loses nothing."""
    import imagecodecs

    if image.mode not in ("LA", "RGB", "RGBA"):
        return None
    if image.format == "PNG" and content[_PNG_DEPTH] == 16:
        count = getattr(image, "n_frames", 1)
        limits.check_stored("An animation", (count, *image.size, 4), 2)
        decode = imagecodecs.apng_decode if count > 1 else imagecodecs.png_decode
        values = decode(content)
    elif image.format == "JPEG2000":
        bits = _jpeg2000_bits(content)
        if not 8 < bits <= 16:
            return None
        values = imagecodecs.jpeg2k_decode(content) << (16 - bits)  # as Pillow scales grey
    elif image.format == "PPM":
        samples = netpbm.deep_colour(content)
        if samples is None:
            return None
        values = samples
    else:
        return None
    return np.reshape(values, (-1, *values.shape[-3:]))


def _jpeg2000_bits(content: bytes) -> int:
    """The decoder goes by the size in the code stream, which may not be the one that Pillow saw."""
    width, height, depth = _JPEG2000_HEADER.unpack_from(content, content.index(_JPEG2000_START))
    limits.check_pixels("An image", height, width)
    return int(depth) + 1
