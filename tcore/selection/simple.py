"""Two simple ways to pick, which any cleverer one should beat: k-medoids, and even spacing."""

import numpy as np

from tcore.arrays import Floats, Indices, Singles
from tcore.progress import Progress, part
from tcore.selection.request import Request, Selection

_RESTARTS, _ROUNDS = 5, 30


def evenly_spaced(size: int, count: int) -> Indices:
    """The middles of ``count`` equal stretches."""
    return (2 * np.arange(count) + 1) * size // (2 * count)


def even(request: Request) -> Selection:
    m, n, _ = request.tensor.shape
    return Selection(evenly_spaced(m, request.r1), evenly_spaced(n, request.r2))


def _spread_out(points: Singles, count: int, rng: np.random.Generator) -> Indices:
    """As k-means++: of a few points drawn by their distance, the one that leaves the least."""
    picks, distances = [], np.full(len(points), 2.0)
    for _ in range(count):
        chances = distances + 1e-12
        chances[picks] = 0
        drawn = rng.choice(len(points), 2 + int(np.log(count)), p=chances / chances.sum())
        after = np.minimum(distances, np.maximum(1 - points[drawn] @ points.T, 0))
        best = after.sum(axis=1).argmin()
        picks.append(drawn[best])
        distances = after[best]
    return np.array(picks)


def _settle(points: Singles, picks: Indices) -> tuple[float, Indices]:
    """Assign, and move each medoid, in turn. Returns the total likeness and the medoids."""
    for _ in range(_ROUNDS):
        likeness = points @ points[picks].T
        groups = likeness.argmax(axis=1)
        groups[picks] = range(len(picks))
        moved = picks.copy()
        for slot in range(len(picks)):
            members = np.flatnonzero(groups == slot)
            # Under the cosine distance, the medoid is the member most like the members' sum.
            moved[slot] = members[(points[members] @ points[members].sum(axis=0)).argmax()]
        if np.array_equal(moved, picks):
            break
        picks = moved
    largest_first = np.argsort(-np.bincount(groups), kind="stable")
    return float(likeness.max(axis=1).sum()), picks[largest_first]


def _medoids(slices: Floats, count: int, rng: np.random.Generator, progress: Progress) -> Indices:
    points = slices.astype(np.float32, order="C").reshape(len(slices), -1)
    points /= np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30)
    found = []
    for restart in range(_RESTARTS):
        progress(restart / _RESTARTS, "Clustering")
        found.append(_settle(points, _spread_out(points, count, rng)))
    return max(found, key=lambda pair: pair[0])[1]


def medoids(request: Request) -> Selection:
    """k-medoids on each axis, by the cosine distance: weights make up for brightness anyway."""
    tensor, rng, progress = request.tensor, request.rng, request.progress
    return Selection(
        _medoids(tensor, request.r1, rng, part(progress, 0, 0.3)),
        _medoids(tensor.transpose(1, 0, 2), request.r2, rng, part(progress, 0.3, 1)),
    )
