"""What images are compared by: the directions of their edges, which light hardly changes.

A direction is a complex number of twice its angle, so that an edge is the same whichever side of it
is the brighter. Its length is near 1 wherever there is an edge, however faint or hard.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tcore.align.moves import Shape
from tcore.common.arrays import Singles
from tcore.inputs.alignment import Window

Fields: TypeAlias = NDArray[np.complex64]

# A saved reference is made of these fields, so a change here needs a new version of the file.
BLURS = (3.0, 1.5, 0.7)  # in pixels of the grid, from coarse to fine
_BACKGROUND = 4  # times the blur; what is left at that scale is taken off
_GRAIN, _NEIGHBOURHOOD = 0.7, 1.0
_DARK = 0.15  # of the mean brightness; the logarithm levels off below it
_FAINT = 0.2  # of the median squared slope; a fainter edge counts for less

LEAST_SIDE = 8
_GRID_AREA = 2000


def grid_for(windows: Sequence[Window]) -> Shape:
    """A small size with the images' usual proportions, in which a rotation is a rotation."""
    aspect = np.median([np.divide(*window.sides_in(window.pixels)) for window in windows])
    sides = np.sqrt([_GRID_AREA * aspect, _GRID_AREA / aspect])
    height, width = np.clip(sides.round(), LEAST_SIDE, _GRID_AREA // LEAST_SIDE)
    return int(height), int(width)


def could_be_templates(array: NDArray[Any]) -> bool:
    """Whether this has the type, the shape and the range of a reference's templates."""
    return (
        np.can_cast(array.dtype, np.complex64, "equiv")
        and array.ndim == 3
        and len(array) == len(BLURS)
        and min(array.shape[1:]) >= LEAST_SIDE
        and array[0].size <= 2 * _GRID_AREA
        and bool(np.abs(array).max() <= 1)
    )


def edge_fields(windows: Sequence[Window], grid: Shape) -> list[Fields]:
    """For each of `BLURS`, an array of (images, height, width)."""
    small = np.stack([_small_copy(window, grid) for window in windows])
    dark = _DARK * small.mean(axis=(1, 2), keepdims=True) + 1e-6
    down, across = np.gradient(_blurred(np.log(small + dark), _GRAIN), axis=(1, 2))
    energy = np.square(down) + np.square(across)
    usual = np.median(energy, axis=(1, 2), keepdims=True)
    floor = _FAINT * usual + 1e-3 * energy.mean(axis=(1, 2), keepdims=True) + 1e-8
    parts = np.stack([across**2 - down**2, 2 * across * down])
    parts /= _blurred(energy, _NEIGHBOURHOOD) + floor
    bands = (_blurred(parts, blur) - _blurred(parts, _BACKGROUND * blur) for blur in BLURS)
    return [np.stack(list(band), axis=-1).view(np.complex64)[..., 0] for band in bands]


def _small_copy(window: Window, grid: Shape) -> Singles:
    """With values from 0 to about 1, whatever the image's scale and sign."""
    values = window.pixels.astype(np.float64)
    values -= min(values.min(), 0)
    picture = Image.fromarray((values / (values.max() or 1)).astype(np.float32))
    top, bottom, left, right = window.box
    box = left * picture.width, top * picture.height, right * picture.width, bottom * picture.height
    return np.maximum(np.asarray(picture.resize(grid[::-1], Image.Resampling.BICUBIC, box)), 0)


def _blurred(images: Singles, blur: float) -> Singles:
    height, width = images.shape[-2:]
    return _gaussian(height, blur).T @ images @ _gaussian(width, blur)


@lru_cache(64)
def _gaussian(side: int, blur: float) -> Singles:
    """On such small images, a product with this matrix is far quicker than a filter."""
    distances = np.subtract.outer(np.arange(side), np.arange(side)) / blur
    weights = np.exp(-(distances**2) / 2) * (np.abs(distances) < 4)
    return (weights / weights.sum(axis=0)).astype(np.float32)
