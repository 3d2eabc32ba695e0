"""The bust under its lamps, moved out of line at random, blurred, and aligned again."""

from functools import cache
from typing import NamedTuple

import numpy as np

from tcore.common.arrays import Floats
from tcore.data.generated import bust, lamps
from tcore.data.prepare import prepare
from tcore.inputs.dataset import Dataset

SIZE = (48, 40)

_MARGIN = 16  # rendered pixels round the frame, from which a moved picture is filled
_FRAME = (_MARGIN, _MARGIN + bust.SIZE[0], _MARGIN, _MARGIN + bust.SIZE[1])
_FINENESS = bust.SIZE[0] / SIZE[0]  # rendered pixels to one of `SIZE`


class Reach(NamedTuple):
    """The most that a picture is moved, either way. Lengths are in pixels of `SIZE`."""

    sideways: float = 0
    down: float = 0
    degrees: float = 0
    growth: float = 0  # as a share of its size


@cache
def _with_margins() -> Floats:
    """The backdrop and the neck go on beyond the frame."""
    return np.pad(lamps.images(), ((0, 0), (_MARGIN, _MARGIN), (_MARGIN, _MARGIN)), mode="edge")


def _as_data(images: Floats) -> Dataset:
    return Dataset(images.transpose(1, 0, 2).clip(0, 1))


def in_line() -> Dataset:
    return _as_data(_with_margins())


def moved(reach: Reach, share: float = 1, seed: int = 0) -> Dataset:
    """Each picture gets a move of its own, within this share of the reach.

    Evenly spaced amounts are dealt out at random. So the set as a whole stays in its place, which
    no alignment could find again.
    """
    from scipy.ndimage import affine_transform

    images = _with_margins()
    amounts = np.outer(np.linspace(-share, share, len(images)), reach)
    draws = np.random.default_rng(seed).permuted(amounts, axis=0)
    middle = (np.array(images.shape[1:]) - 1) / 2
    results = []
    for image, (sideways, down, degrees, growth) in zip(images, draws, strict=True):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        matrix = np.array([[cos, -sin], [sin, cos]]) / (1 + growth)
        offset = middle - matrix @ (middle + _FINENESS * np.array([down, sideways]))
        results.append(affine_transform(image, matrix, offset, mode="nearest"))
    return _as_data(np.stack(results))


def blurred(width: float) -> Dataset:
    """By a Gaussian whose standard deviation is this many pixels of `SIZE`."""
    from scipy.ndimage import gaussian_filter

    sigma = _FINENESS * width
    return _as_data(gaussian_filter(_with_margins(), (0, sigma, sigma), mode="nearest"))


def framed(data: Dataset, align: bool = False) -> Dataset:
    """Without the margins, and at `SIZE`."""
    return prepare(data, crop=_FRAME, size=SIZE, align=align)
