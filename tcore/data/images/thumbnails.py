"""Compare images by their thumbnails."""

from collections.abc import Iterable

import numpy as np

from tcore.data.images.pixels import Array, resize

SHAPE = (16, 16)


def unit_thumbnails(images: Iterable[Array]) -> Array:
    """One row for each image, centred and of length 1, so that their products are correlations."""
    rows = np.array([resize(_scaled(image), SHAPE).ravel() for image in images])
    rows -= rows.mean(axis=1, keepdims=True)
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-6)


def _scaled(image: Array) -> Array:
    """Take one channel, within the range of the float32 in which Pillow resizes."""
    grey = image if image.ndim == 2 else image[..., min(1, image.shape[2] - 1)]
    return grey / (max(float(grey.max()), -float(grey.min())) or 1.0)
