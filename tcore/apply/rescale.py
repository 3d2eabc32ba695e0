"""Bring new images from the scale that they were read on to that of a result's own images."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tcore.common.arrays import Floats
from tcore.inputs.dataset import Dataset
from tcore.inputs.scale import Scale, scale_for


@dataclass(frozen=True, eq=False)
class Rescaling:
    """Each image's new scale, and the factor and the offset, both (n, 1), that take it there."""

    scales: list[Scale]
    factors: Floats
    offsets: Floats

    def apply(self, tensor: Floats) -> Floats:
        return tensor * self.factors + self.offsets

    def undo(self, tensor: Floats) -> Floats:
        return (tensor - self.offsets) / self.factors


def rescaling(data: Dataset, of_set: Sequence[Scale]) -> Rescaling | None:
    """None if nothing changes, or if either scale is unknown."""
    if not of_set or len(data.scales) != data.tensor.shape[1]:
        return None
    peaks, wanted = data.tensor.max(axis=(0, 2)), {}
    for own in data.distinct_scales:
        peak = peaks[[scale == own for scale in data.scales]].max()
        wanted[own] = scale_for(own.stored, own.stored_value(peak), of_set) if own.stored else own
    conversions = np.array([own.conversion(wanted[own]) for own in data.scales])
    if (conversions == (1, 0)).all():
        return None
    return Rescaling([wanted[own] for own in data.scales], conversions[:, :1], conversions[:, 1:])
