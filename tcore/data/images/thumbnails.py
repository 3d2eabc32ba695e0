"""Compare images by their thumbnails."""

from collections.abc import Iterable

import numpy as np

from tcore.data.images.pixels import Array, resize

SHAPE = (16, 16)
_ENOUGH = 96  # pixels each way, from which to make one


def unit_thumbnails(images: Iterable[Array]) -> Array:
    """One row for each image, centred and of length 1, so that their products are correlations."""
    rows = np.array([resize(_scaled(image), SHAPE).ravel() for image in images])
    rows -= rows.mean(axis=1, keepdims=True)
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-6)


def _scaled(image: Array) -> Array:
    """Take one channel, within the range of the float32 in which Pillow resizes."""
    grey = image if image.ndim == 2 else image[..., min(1, image.shape[2] - 1)]
    grey = grey[:: 1 + len(grey) // _ENOUGH, :: 1 + grey.shape[1] // _ENOUGH]
    return grey / (max(float(grey.max()), -float(grey.min())) or 1.0)
