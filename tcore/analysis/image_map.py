"""A place in the plane for every image, with images that look alike close together.

The map depends on the data alone, so it stays still while the picks change.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.runtime.compiled import kernel

NEIGHBOURS = 10
COMPARED_SIDE = 32  # larger images are compared as thumbnails

_MOST_LAID_OUT = 4000  # the search for neighbours grows with the square of this
_MOST_CHECKED = 500
_BLOCK = 512
_ROUNDS, _NEGATIVE_SAMPLES = 100, 5
_START_SIZE, _LONGEST_STEP = 10.0, 4.0
# Without a pull to the middle, a few islands drift off, and crowd the rest into a corner.
_REPULSION, _GRAVITY = 4.0, 0.02
_LEAST_DISTANCE = 0.55  # of the spacing that the points would have on an even grid
_TOUCHING, _SPREADING_ROUNDS = 6, 30

Points = NDArray[np.floating]


@dataclass(frozen=True, eq=False)
class ImageMap:
    """``places`` is (n, 2), and lies in the unit square.

    Of an image's nearest ``neighbours`` by their pixels, the share ``kept`` is also nearest on the
    map. ``kept_by_axes`` is that share for the first two principal axes.
    """

    places: Floats
    neighbours: int
    kept: float
    kept_by_axes: float


def _thumbnails(tensor: Floats) -> Points:
    """One centred line for each image: the means of at most `COMPARED_SIDE`² blocks of pixels."""
    m, n, p = tensor.shape
    starts = np.linspace(0, p, min(p, COMPARED_SIDE), endpoint=False).astype(np.int64)
    bands = np.array_split(tensor, min(m, COMPARED_SIDE))
    points = np.empty((n, len(bands), len(starts)))
    for place, band in enumerate(bands):
        points[:, place] = np.add.reduceat(band.mean(axis=0), starts, axis=1)
    points /= np.diff(starts, append=p)
    points -= points.mean(axis=0)
    points /= max(points.max(), -points.min()) or 1
    return points.reshape(n, -1).astype(np.float32)


def _squared_distances(points: Points, others: Points) -> Iterator[tuple[slice, Points]]:
    """From a block of ``points`` at a time to all ``others``, less a constant for each point."""
    norms = np.einsum("ij,ij->i", others, others)
    for start in range(0, len(points), _BLOCK):
        block = slice(start, start + _BLOCK)
        distances = points[block] @ (-2 * others.T)
        distances += norms
        yield block, distances


def _nearest(points: Points, asked: Indices, count: int) -> Indices:
    """For each asked point, the ``count`` nearest other points, in no order."""
    found = np.empty((len(asked), count), np.int64)
    for block, distances in _squared_distances(points[asked], points):
        distances[np.arange(len(distances)), asked[block]] = np.inf
        found[block] = np.argpartition(distances, count - 1, axis=1)[:, :count]
    return found


def _principal_axes(points: Points) -> Floats:
    """The points along their first two principal axes, by subspace iteration."""
    basis = np.random.default_rng(0).standard_normal((points.shape[1], 10), np.float32)
    for _ in range(4):
        basis = np.linalg.qr(points.T @ (points @ basis))[0]
    left, values, _ = np.linalg.svd(points @ basis, full_matrices=False)
    places = np.zeros((len(points), 2))
    places[:, : len(values[:2])] = (left * values)[:, :2]
    return places


@kernel
def _one_round(places: Floats, neighbours: Indices, negatives: Indices, rate: float) -> None:
    """Pull each point towards its neighbours, and push it from a few others for each of them."""
    for point in range(len(places)):
        x, y = places[point, 0], places[point, 1]
        for slot in range(neighbours.shape[1]):
            other = neighbours[point, slot]
            dx, dy = x - places[other, 0], y - places[other, 1]
            pull = rate / (1 + dx * dx + dy * dy)
            x, y = x - pull * dx, y - pull * dy
            places[other, 0] += pull * dx
            places[other, 1] += pull * dy
            for sample in range(_NEGATIVE_SAMPLES):
                other = negatives[(point * neighbours.shape[1] + slot) * _NEGATIVE_SAMPLES + sample]
                dx, dy = x - places[other, 0], y - places[other, 1]
                squared = dx * dx + dy * dy
                force = _REPULSION / ((0.001 + squared) * (1 + squared))
                x += rate * min(max(force * dx, -_LONGEST_STEP), _LONGEST_STEP)
                y += rate * min(max(force * dy, -_LONGEST_STEP), _LONGEST_STEP)
        shrink = 1 - _GRAVITY * rate
        places[point, 0], places[point, 1] = shrink * x, shrink * y


def _spread(places: Floats) -> Floats:
    """Push points apart that lie so close that their pictures would hide each other."""
    from scipy.spatial import KDTree

    least = _LEAST_DISTANCE * np.sqrt(np.ptp(places, axis=0).prod() / len(places))
    ranks = list(range(2, min(len(places), _TOUCHING + 1) + 1))  # the first is the point itself
    # In one go, the points of a tight group would change places.
    for grown in np.linspace(0, 1.2, _SPREADING_ROUNDS).clip(max=1):
        distances, others = KDTree(places).query(places, ranks)
        overlaps = np.maximum(grown * least - distances, 0) / np.maximum(distances, 1e-12)
        places = places + 0.3 * ((places[:, None] - places[others]) * overlaps[..., None]).sum(1)
    return places


def _laid_out(points: Points, start: Floats, count: int) -> Floats:
    """A neighbour embedding by negative sampling, as in LargeVis and UMAP."""
    rng = np.random.default_rng(0)
    neighbours = _nearest(points, np.arange(len(points)), count)
    places = _START_SIZE * start / (np.abs(start).max() or 1)
    places += rng.normal(0, 1e-3, places.shape)  # or equal images could never part
    needed = neighbours.size * _NEGATIVE_SAMPLES
    negatives = rng.integers(len(points), size=2 * needed)
    for rate in np.linspace(1, 0, _ROUNDS, endpoint=False):
        _one_round(places, neighbours, negatives[rng.integers(needed) :], rate)
    return _spread(places)


def _embedded(points: Points, start: Floats, count: int) -> Floats:
    """Of a very large set, a sample is laid out, and each other image goes beside its nearest."""
    if len(points) <= _MOST_LAID_OUT:
        return _laid_out(points, start, count)
    rng = np.random.default_rng(0)
    sample = rng.choice(len(points), _MOST_LAID_OUT, replace=False)
    anchors = _laid_out(points[sample], start[sample], count)
    places = rng.normal(0, 0.002 * np.ptp(anchors), start.shape)
    for block, distances in _squared_distances(points, points[sample]):
        places[block] += anchors[distances.argmin(axis=1)]
    return places


def _share_kept(true: Indices, asked: Indices, places: Floats) -> float:
    shown = _nearest(places, asked, true.shape[1])
    return float((true[:, :, None] == shown[:, None, :]).any(axis=2).mean())


def _in_unit_square(places: Floats) -> Floats:
    """Centred, with one scale for both directions."""
    low, high = places.min(axis=0), places.max(axis=0)
    return 0.5 + (places - (low + high) / 2) / ((high - low).max() or 1)


def image_map(tensor: Floats) -> ImageMap:
    """The neighbour embedding or the principal axes, whichever keeps more neighbours."""
    n = tensor.shape[1]
    if n == 1:
        return ImageMap(np.full((1, 2), 0.5), 0, 1.0, 1.0)
    # Among a dozen images, any map would keep the ten nearest.
    count = min(NEIGHBOURS, max(1, n // 4))
    points = _thumbnails(tensor)
    on_axes = _principal_axes(points)
    embedded = _embedded(points, on_axes, count)

    asked = np.linspace(0, n - 1, min(n, _MOST_CHECKED)).astype(np.int64)
    true = _nearest(points, asked, count)
    kept_by_axes = _share_kept(true, asked, on_axes)
    kept = _share_kept(true, asked, embedded)
    if kept > kept_by_axes:
        return ImageMap(_in_unit_square(embedded), count, kept, kept_by_axes)
    return ImageMap(_in_unit_square(on_axes), count, kept_by_axes, kept_by_axes)
