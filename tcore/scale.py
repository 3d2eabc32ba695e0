"""`Scale`: how the numbers in a file became brightnesses, so that new images can follow a set's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

_USUAL_WHITES = {"8 bits": (255.0,), "16 bits": (255.0, 4095.0, 65535.0)}
_USUAL_WHITES_OF_NUMBERS = (1.0, 255.0, 4095.0, 65535.0)


@dataclass(frozen=True)
class Scale:
    """A stored ``black`` is 0 in the tensor, and a stored ``white`` is 1.

    ``stored`` is "8 bits", "16 bits", "numbers" for any other type, or "" for our own pictures.
    """

    stored: str
    white: float
    black: float = 0.0

    def stored_value(self, brightness: float) -> float:
        return self.black + brightness * (self.white - self.black)

    def between(self, black: float, white: float) -> "Scale":
        """The scale after these two brightnesses are made the new 0 and 1."""
        return Scale(self.stored, self.stored_value(white), self.stored_value(black))

    def conversion(self, other: "Scale") -> tuple[float, float]:
        """The factor and the offset that take a brightness on this scale to the ``other``."""
        span = other.white - other.black
        return (self.white - self.black) / span, (self.black - other.black) / span


def stored_as(dtype: np.dtype[Any]) -> str:
    return f"{8 * dtype.itemsize} bits" if dtype.kind == "u" and dtype.itemsize <= 2 else "numbers"


def scale_for(stored: str, peak: float, of_set: Sequence[Scale]) -> Scale:
    """For new images of this type, whose greatest stored value is ``peak``.

    It is the set's scale, unless the two count light in different units. Then it is the usual one
    for such numbers. It is never the peak itself, or a darker image would not be read as darker.
    """
    for scale in of_set:
        if scale.stored == stored:
            return scale
    for scale in of_set:  # counts that were converted, as from a PNG to a table of floats
        if "numbers" in (scale.stored, stored) and scale.white > 1 and peak > 1:
            return scale
    usual = _USUAL_WHITES.get(stored, _USUAL_WHITES_OF_NUMBERS)
    return Scale(stored, next((white for white in usual if peak <= white), usual[-1]))
