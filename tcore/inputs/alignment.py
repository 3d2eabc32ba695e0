"""What alignment works from, `Window`, and what it aligns to, `Reference`."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tcore.common.arrays import Floats

Box: TypeAlias = tuple[float, float, float, float]  # top, bottom, left, right, as shares of a side

WHOLE: Box = (0.0, 1.0, 0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Window:
    """The best picture that there is of an image, and the ``box`` in it that is the image.

    ``original`` shows the same as ``pixels``, in 8 bits and perhaps in colour. ``black`` and
    ``white`` become 0 and 1 in the tensor.
    """

    pixels: NDArray[Any]
    box: Box = WHOLE
    original: NDArray[np.uint8] | None = None
    black: float = 0.0
    white: float = 1.0

    def in_tensor(self, values: ArrayLike) -> Floats:
        """What these values of the pixels become."""
        return (np.asarray(values, np.float64) - self.black) / (self.white - self.black)

    def sides_in(self, picture: NDArray[Any]) -> tuple[float, float]:
        """The height and the width of the box, in the pixels or in the original."""
        top, bottom, left, right = self.box
        return (bottom - top) * picture.shape[0], (right - left) * picture.shape[1]


@dataclass(frozen=True, eq=False)
class Reference:
    """What a set was aligned to, and so what new images are aligned to.

    Attributes
    ----------
    templates : ndarray of complex64, shape (3, height, width)
        The mean direction of the edges in the aligned images, from coarse to fine.
    zoom : float
        By how much the images are enlarged, so that most of them fill the frame.
    least_fit : float
        An image that correlates less with the templates cannot be aligned.
    least_gain : float
        An image is moved only if that removes this share of its misfit.
    """

    templates: NDArray[np.complex64] = field(repr=False)
    zoom: float
    least_fit: float
    least_gain: float

    def __post_init__(self) -> None:
        self.templates.flags.writeable = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reference) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def grid(self) -> tuple[int, int]:
        """The size at which images are compared. It has the frame's true proportions."""
        return self.templates.shape[1], self.templates.shape[2]

    @cached_property
    def digest(self) -> str:
        numbers = self.templates.shape, self.zoom, self.least_fit, self.least_gain
        return hashlib.sha256(repr(numbers).encode() + self.templates.tobytes()).hexdigest()
