"""From the values of a tensor to a picture, and from a picture to its address."""

import base64
import io

import numpy as np
from PIL import Image

from tcore.common.arrays import Floats

_SMALL_PICTURE = 64 * 64
_SAMPLED_ENTRIES = 200_000


def grey_range(tensor: Floats, is_images: bool) -> tuple[float, float]:
    """The values to show as black and as white."""
    low, high = float(tensor.min()), float(tensor.max())
    if is_images:
        return min(low, 0.0), max(high, 1.0)
    # A few outliers, such as a planted core, must not turn all the rest one grey.
    sample = tensor.flat[:: tensor.size // _SAMPLED_ENTRIES + 1]
    inner_low, inner_high = np.percentile(sample, (0.5, 99.5)).tolist()
    if inner_high - inner_low > 1e-3 * (high - low):
        return inner_low, inner_high
    if low < high:
        return low, high
    return 0.0, high or 1.0


def aspect_of(shape: tuple[int, ...], is_images: bool) -> float:
    """A lateral slice's width over its height on screen. Only very long slices are squeezed."""
    m, _, p = shape
    narrowest, widest = (0.25, 4) if is_images else (0.6, 1.6)
    return float(np.clip(p / m, narrowest, widest))


def grey_picture(values: Floats, black: float, white: float) -> Image.Image:
    shares = np.clip((values - black) / (white - black), 0, 1)
    return Image.fromarray(np.rint(255 * shares).astype("u1"))


def data_address(picture: Image.Image, exact: bool = True) -> str:
    """The picture as a ``data:`` address. Unless ``exact``, a photograph goes as a fine JPEG."""
    is_small = picture.width * picture.height <= _SMALL_PICTURE
    kind = "png" if exact or is_small else "jpeg"
    stream = io.BytesIO()
    picture.save(stream, kind, quality=90)
    return f"data:image/{kind};base64,{base64.b64encode(stream.getvalue()).decode()}"
