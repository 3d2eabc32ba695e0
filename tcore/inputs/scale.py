"""`Scale`: how the numbers in a file became brightnesses, so that new images can follow a set's."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

# What a full exposure is stored as. Other numbers may be fractions, or converted counts.
FULL_RANGES: dict[str, tuple[float, ...]] = {
    "": (1.0,),
    "8 bits": (255.0,),
    "16 bits": (65535.0,),
    "numbers": (1.0, 255.0, 65535.0),
}
_LEAST_COUNT = 16  # halfway from 1 to 255, by ratio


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
    """The ``stored`` of a `Scale` for values of this type."""
    if dtype.kind == "u" and dtype.itemsize <= 2:
        return f"{8 * dtype.itemsize} bits"
    return "numbers"


def _nearest(choices: Iterable[float], value: float) -> float:
    """The choice that is nearest to the value by ratio. Zero counts as 1."""
    size = abs(value) or 1.0
    return min(choices, key=lambda choice: abs(math.log(size / choice)))


def scale_for(stored: str, peak: float, of_set: Sequence[Scale]) -> Scale:
    """The set's scale, in the units of new images of this type whose greatest value is ``peak``.

    The peak only chooses among units, which lie 255 times apart. It is never the white, or a darker
    image would not be read as darker.
    """
    scale = next((scale for scale in of_set if scale.stored == stored), of_set[0])
    span = scale.white - scale.black
    old_ranges = FULL_RANGES[scale.stored]
    if scale.stored == stored:
        lesser, greater = sorted([peak, span])
        if lesser > 1 or greater < _LEAST_COUNT:  # not fractions beside counts
            return scale
        old_ranges = (_nearest(old_ranges, span),)
    factors = [new / old for new in FULL_RANGES[stored] for old in old_ranges]
    factor = _nearest(factors, peak / span)
    return Scale(stored, factor * scale.white, factor * scale.black)
