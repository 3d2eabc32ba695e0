"""Shift or clip the negative values of a set, if that was asked for."""

from collections.abc import Iterable

import numpy as np

from tcore.common.arrays import Floats
from tcore.common.wording import counted
from tcore.data.images.pixels import Array, is_dim

NEGATIVE_NOTE = (
    "Some values are negative, and the factorization needs none to be: "
    "set negatives to shift or to clip."
)


def remove_negatives(
    tensor: Floats, dropped: Iterable[Array], how: str | None, is_images: bool, notes: list[str]
) -> tuple[float, float]:
    """Change the tensor in place, and return the two values that became 0 and 1.

    The ``dropped`` images count towards those, so that the others do not depend on the dropping.
    """
    if how is None:
        if tensor.min() < 0:
            notes.append(NEGATIVE_NOTE)
        return 0.0, 1.0
    ends = np.array([(part.min(), part.max()) for part in (tensor, *dropped)])
    low, high = float(ends.min()), float(ends.max())
    if low >= 0:
        return 0.0, 1.0
    if how == "clip":
        notes.append(f"Set {counted(int(np.count_nonzero(tensor < 0)), 'negative value')} to zero.")
        np.maximum(tensor, 0.0, out=tensor)
        # Images that were scaled before the clip was asked for had their white set by the low end.
        if not (is_images and is_dim(high, min(1.0, -low))):
            return 0.0, 1.0
        tensor /= high
        notes.append(f"Divided by {high:.4g}, since what is left was nearly black.")
        return 0.0, high
    tensor -= low
    notes.append(f"Added {-low:.4g} to every value, so that none is negative.")
    if not (is_images and high - low > 1):
        return low, low + 1
    tensor /= high - low
    notes.append(f"Divided by {high - low:.4g}, to bring the shifted values into 0..1.")
    return low, high
