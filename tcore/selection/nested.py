"""Order picks so that the first k are good for every k, and extend them by greedy additions."""

import numpy as np

from tcore.common.arrays import Indices
from tcore.factors.alternate import Factors
from tcore.runtime import memory
from tcore.runtime.progress import Progress
from tcore.selection.axes import given_other_factor
from tcore.selection.axis_search import LOOSE, AxisSearch
from tcore.selection.request import Request
from tcore.selection.swap_search import is_too_dense, sample_of

_SHORTLIST = 16
# The first picks are each used at many shifts, which the estimate misses, so several are tried.
_EARLY, _TRIED = 6, 6


def nested_order(
    request: Request, fitted: Factors, axis: int, count: int, progress: Progress
) -> Indices:
    """``count`` rows (axis 0) or images (axis 1): the kept picks, the fit's others, then the rest.

    Each is the one that is estimated to lower the error most, given those before it. Once
    the weights are dense, the fit's other picks follow as they stand, and then the most promising.
    """
    memory.check_run(request.tensor.shape, (request.r1, count) if axis else (count, request.r2))
    own, kept = (fitted.rows, fitted.cols)[axis], request.constraints.kept(axis)
    problem = given_other_factor(request, fitted, axis).downsampled()
    search = AxisSearch(problem, count, request.checkpoint)
    state = search.start(own[:0], LOOSE)
    for slot in range(count):
        progress(slot / count, "")
        if is_too_dense(state.weights):
            others = search.shortlist(state, count, request.rng)
            rest = np.concatenate([state.picks[:slot], kept, own, others])
            return np.array(list(dict.fromkeys(rest.tolist()))[:count])
        if slot < len(own):
            due = kept if slot < len(kept) else own
            candidates = due[~np.isin(due, state.picks)]
        else:
            candidates = search.shortlist(state, _SHORTLIST, request.rng)
        gains = search.gains(state, candidates, sample_of(search.n, request.rng))
        best = candidates[np.argsort(-gains, kind="stable")[: _TRIED if slot < _EARLY else 1]]
        trials = [search.put(state, slot, index, LOOSE) for index in best]
        state = min(trials, key=lambda trial: trial.squared_error)
    return state.picks
