"""The baseline methods k-medoids and even spacing, which any cleverer method should beat."""

import numpy as np

from tcore.common.arrays import Indices, Singles
from tcore.runtime.progress import Progress, part
from tcore.selection.recorder import Reasons, Recorder, lowering
from tcore.selection.request import Request, Selection
from tcore.selection.sampling import record_sample

_MOST_POINTS = 4000  # of a larger set, a random sample is clustered
_PASSES = 10
_MEASURE = "distance from the nearest medoid"


def evenly_spaced(size: int, count: int) -> Indices:
    """The middles of ``count`` equal stretches."""
    return (2 * np.arange(count) + 1) * size // (2 * count)


def even(request: Request) -> Selection:
    m, n, _ = request.tensor.shape
    picks = evenly_spaced(m, request.r1), evenly_spaced(n, request.r2)
    for recorder, chosen in zip(request.recorders, picks, strict=True):
        recorder.outright(chosen, "picked by position alone", "is not at an evenly spaced place")
    return Selection(*picks)


def _nearest_two(distances: Singles, picks: Indices) -> tuple[Indices, Singles, Singles]:
    """Each point's medoid, its distance to that, and its distance to the next."""
    padded = np.vstack([distances[picks], np.full(len(distances), 2, np.float32)])
    first, second = np.partition(padded, 1, axis=0)[:2]
    return padded.argmin(axis=0), first, second


def _swap_medoids(
    distances: Singles, picks: Indices, progress: Progress, recorder: Recorder
) -> Indices:
    """FasterPAM (Schubert and Rousseeuw, 2021): each point takes the best place, if that pays."""
    count, unchanged = len(distances), 0
    groups, first, second = _nearest_two(distances, picks)
    reasons = Reasons(
        "was drawn at random as a first medoid, and no swap did better",
        others="did no better than a medoid in any swap; after the swaps, its "
        f"{_MEASURE} was {{last}}",
    )
    recorder.step(picks, "The first medoids are drawn at random", first, _MEASURE, reasons)
    for step in range(_PASSES * count):
        if unchanged == count:
            break
        if step % 200 == 0:
            progress(min(step / (4 * count), 1), "Clustering")
        candidate, unchanged = step % count, unchanged + 1
        if_kept = np.minimum(distances[candidate], first)
        if_dropped = np.minimum(distances[candidate], second)
        losses = np.bincount(groups, if_dropped - if_kept, len(picks))
        if losses.min() < (first - if_kept).sum() - 1e-6 and candidate not in picks:
            old, before = picks.copy(), first
            picks[losses.argmin()], unchanged = candidate, 0
            groups, first, second = _nearest_two(distances, picks)
            if recorder:
                why = lowering(
                    before.mean(dtype=float), first.mean(dtype=float), "mean distance", False
                )
                recorder.exchange(old, picks, why, first, _MEASURE)
    largest_first = np.argsort(-np.bincount(groups, minlength=len(picks)), kind="stable")
    return picks[largest_first]


def _medoids(request: Request, axis: int, progress: Progress) -> Indices:
    slices, count = request.tensor.swapaxes(0, axis), (request.r1, request.r2)[axis]
    sample = request.rng.permutation(len(slices))[: max(count, _MOST_POINTS)]
    if len(sample) < len(slices):
        record_sample(request.recorders[axis], sample, np.full(len(slices), 1 / len(slices)))
    points = np.array([slices[index].ravel() for index in sample], np.float32)
    points /= np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30)
    distances, recorder = np.maximum(1 - points @ points.T, 0), request.recorders[axis]
    return sample[_swap_medoids(distances, np.arange(count), progress, recorder.within(sample))]


def medoids(request: Request) -> Selection:
    """k-medoids on each axis, by the cosine distance: weights make up for brightness anyway."""
    rows = _medoids(request, 0, part(request.progress, 0, 0.3))
    return Selection(rows, _medoids(request, 1, part(request.progress, 0.3, 1)))
