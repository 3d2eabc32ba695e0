"""Find the images that a user may want to drop: those plainly unlike the rest, and exact copies."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from tcore.common.arrays import Floats
from tcore.common.wording import listed
from tcore.data.images.pixels import Array

_UNLIKE, _TWICE = "Plainly unlike the rest", "There twice"
_OUTWEIGHS = "One pixel outweighs the rest of the set"

_SIDE = 16  # of the thumbnails by which images are judged
_HALVING = np.repeat(np.eye(_SIDE), 2, axis=1) / 2
_LEAST_SIDE, _FEWEST = 8, 8  # smaller images, or fewer, do not show what is usual
_NEIGHBOUR = 3  # so that a few outliers cannot vouch for each other
_REFERENCES, _BATCH = 500, 2000
_UNRELATED, _ALIKE = 0.25, 0.7  # correlations
_EXTREME = 0.05  # of an image's range, from its darkest or its brightest value
_SHADED = 0.4  # the least share of pixels between those extremes, in a set of photographs


def find_suspects(images: Sequence[Array], names: list[str]) -> tuple[list[int], list[str]]:
    """Return their indices, and notes that name them. The first of equal images is no suspect."""
    grids = {shape: _grid(shape) for shape in {image.shape for image in images}}
    thumbnails = np.array([_thumbnail(image[grids[image.shape]]) for image in images])
    copies = _copies(images, thumbnails)
    unlike, notes = [], []
    if min(map(min, grids)) >= _LEAST_SIDE:
        thumbnails -= thumbnails.min(axis=1, keepdims=True)
        thumbnails /= np.maximum(thumbnails.max(axis=1, keepdims=True), np.finfo(float).tiny)
        unlike = np.flatnonzero(_are_masks(thumbnails) | _resemble_none(thumbnails)).tolist()
    if unlike:
        notes.append(
            f"{_UNLIKE}: {listed([names[index] for index in unlike])}. Such images tend to be "
            "picked, so drop any that do not belong."
        )
    if copies:
        pairs = [f"{names[copy]} (as {names[first]})" for copy, first in copies.items()]
        notes.append(f"{_TWICE}, pixel for pixel: {listed(pairs, 3)}. You can drop the copies.")
    return sorted({*unlike, *copies}), notes


def outweighing_pixel_notes(tensor: Floats, names: list[str]) -> list[str]:
    """Name a pixel that holds most of the sum of squares, and so decides the score."""
    if min(tensor.shape[::2]) < _LEAST_SIDE:
        return []
    row, image, column = np.unravel_index(tensor.argmax(), tensor.shape)
    if 2 * tensor[row, image, column] ** 2 <= np.vdot(tensor, tensor):
        return []
    return [
        f"{_OUTWEIGHS}: row {row}, column {column} of {names[image]}. The score will say little "
        "about the others. If it is no measurement, mend that image."
    ]


def is_about_suspects(note: str) -> bool:
    return note.startswith((_UNLIKE, _TWICE, _OUTWEIGHS))


def _grid(shape: tuple[int, ...]) -> tuple[Array, ...]:
    """Two pixels each way for each of a thumbnail's, so that no large image is read whole."""
    return np.ix_(*(np.arange(1, 4 * _SIDE, 2) * side // (4 * _SIDE) for side in shape))


def _thumbnail(pixels: Array) -> Array:
    return np.ravel(_HALVING @ pixels @ _HALVING.T)


def _copies(images: Sequence[Array], thumbnails: Array) -> dict[int, int]:
    """For each copy, the first image that equals it. Thumbnails rule out most pairs."""
    groups: dict[int, list[int]] = defaultdict(list)
    for index, thumbnail in enumerate(thumbnails):
        groups[hash(thumbnail.tobytes())].append(index)
    firsts: dict[int, int] = {}
    copies = {}
    for index in sorted(index for group in groups.values() if len(group) > 1 for index in group):
        first = firsts.setdefault(hash(images[index].astype(np.float64).tobytes()), index)
        if first != index and np.array_equal(images[first], images[index]):
            copies[index] = first
    return copies


def _are_masks(thumbnails: Array) -> Array:
    """Which are blank, or only black and white, in a set with shades. Each runs from 0 to 1."""
    shaded = ((thumbnails > _EXTREME) & (thumbnails < 1 - _EXTREME)).mean(axis=1)
    bright = (thumbnails >= 1 - _EXTREME).mean(axis=1)
    usual = np.quantile(shaded, 0.75)
    # A photograph that is dark but for a few highlights has few shades too.
    is_mask = (shaded < usual / 3) & (bright > shaded)
    return np.asarray((is_mask | (bright == 0)) & (usual > _SHADED))


def _resemble_none(thumbnails: Array) -> Array:
    """Which correlate with no others, in a set where nine in ten have close neighbours."""
    is_apart = np.zeros(len(thumbnails), bool)
    if len(thumbnails) < _FEWEST:
        return is_apart
    rows = (thumbnails - thumbnails.mean(axis=1, keepdims=True)).astype(np.float32)
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-6)
    references = rows[:: math.ceil(len(rows) / _REFERENCES)]
    likeness = _likeness(rows, references)
    if np.quantile(likeness, 0.1, method="higher") > _ALIKE:
        doubtful = np.flatnonzero(likeness < _UNRELATED)[:_REFERENCES]
        is_apart[doubtful] = _likeness(rows[doubtful], rows) < _UNRELATED
    return is_apart


def _likeness(rows: Array, references: Array) -> Array:
    """Each row's correlation with a near neighbour. The nearest of all may be the row itself."""
    place = -1 - _NEIGHBOUR
    batches = np.array_split(rows, 1 + len(rows) // _BATCH)
    nearest = [np.partition(batch @ references.T, place)[:, place] for batch in batches]
    return np.concatenate(nearest)
