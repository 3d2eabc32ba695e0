"""Keep any method from picking two slices that are the same but for their brightness."""

from dataclasses import replace

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.selection.request import Request, Selection

_ROUNDING = 3e-7  # of single precision, with room to spare
_PROBES = 4


def brightest_duplicates(slices: Floats) -> Indices:
    """For each of (count, ·, ·) slices, the brightest of those that are multiples of it.

    Slices are compared by a few random weighted means, and then, if these agree, entry by entry.
    """
    probes = np.random.default_rng(0).random((_PROBES, *slices.shape[1:]))
    sums = slices.sum(axis=(1, 2), dtype=float)
    scales = np.divide(1, sums, out=np.zeros(len(sums)), where=sums > 0)
    flat_probes = probes.reshape(_PROBES, -1)
    means = np.array([flat_probes @ matrix.ravel() for matrix in slices]) * scales[:, None]
    order = np.argsort(means[:, 0], kind="stable")
    breaks = np.flatnonzero(np.diff(means[order, 0]) > _ROUNDING) + 1
    found = np.arange(len(slices))
    for group in np.split(order, breaks):
        if len(group) < 2:
            continue
        left = group[np.lexsort((group, -sums[group]))]
        while len(left):
            model = slices[left[0]] * scales[left[0]]
            alike = np.abs(means[left] - means[left[0]]).max(axis=1) <= _ROUNDING
            for other in left[alike][1:]:
                if np.abs(slices[other] * scales[other] - model).max() <= _ROUNDING * model.max():
                    found[other] = left[0]
            left = left[1:][found[left[1:]] != left[0]]
    return found


def distinct(indices: Indices, slices: Floats, least: int) -> Indices:
    """These indices without duplicates, padded to ``least`` by new slices, then duplicates."""
    is_few = 4 * len(indices) < len(slices)
    if is_few and len(np.unique(brightest_duplicates(slices[indices]))) == len(indices):
        return indices
    kinds = brightest_duplicates(slices)
    firsts = np.sort(np.unique(kinds[indices], return_index=True)[1])
    unseen = np.setdiff1d(kinds, kinds[indices])
    unseen = unseen[np.argsort(-slices.sum(axis=(1, 2), dtype=float)[unseen], kind="stable")]
    ranked = np.concatenate([indices[firsts], unseen, np.delete(indices, firsts)])
    return ranked[: max(least, len(firsts))]


def without_duplicates(selection: Selection, request: Request) -> Selection:
    """Replace each pick that duplicates an earlier one. Those that the caller keeps stay."""
    picks = []
    axes = (selection.rows, request.tensor), (selection.cols, request.tensor.transpose(1, 0, 2))
    for axis, (chosen, slices) in enumerate(axes):
        allowed, kept = request.allowed(axis), request.constraints.kept(axis)
        candidates = slices if len(allowed) == len(slices) else slices[allowed]
        ranked = allowed[distinct(np.searchsorted(allowed, chosen), candidates, len(chosen))]
        picks.append(np.concatenate([kept, ranked[~np.isin(ranked, kept)]])[: len(chosen)])
        request.recorders[axis].exchange(chosen, picks[-1], "to avoid a duplicate among the picks")
    return replace(selection, rows=picks[0], cols=picks[1])
