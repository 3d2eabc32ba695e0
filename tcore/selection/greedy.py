"""`greedy`, the default method: start from good picks, then swap them while the error falls.

This method is ours, not the paper's. Rows are picked first, on the transposed tensor. Images are
then judged by how well they serve once rebuilt from those rows, as the factorization uses them.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tcore.algebra.fourier import adjoint
from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices
from tcore.common.digest import digest_of
from tcore.common.wording import percent_of
from tcore.runtime.progress import Progress, part
from tcore.selection.axes import Axis, images_of, images_through, rows_of
from tcore.selection.axis_search import LOOSE, NO_PICKS, TIGHT, AxisSearch, State
from tcore.selection.joint_refinement import Picks, better_of, refine
from tcore.selection.lone_image import best_alone
from tcore.selection.peel import Peeling, cliffs, has_reached_noise, peel
from tcore.selection.recorder import OFF, Reasons
from tcore.selection.request import Request, Selection
from tcore.selection.sketch import MOST_UNSAMPLED
from tcore.selection.spa import successive_projection
from tcore.selection.swap_search import EFFORTS, Effort, SwapSearch

# Peeled picks may start this much worse, since swaps easily replace their outliers.
_PEELED_ERROR_ALLOWANCE = 1.1
_NEVER_PICKED = (
    "was not among the first picks, and no swap brought it in; its relative error was {last} when "
    "it was last measured"
)


class _Picked(NamedTuple):
    """The best state found on one axis. ``is_final``: it leaves nothing to gain."""

    state: State
    has_cliff: bool = False
    is_final: bool = False


def _swap_from_better_start(
    swapper: SwapSearch, peeled: Peeling, filling: Progress, swapping: Progress
) -> tuple[State, bool]:
    """Swap, starting from the peeled picks or from picks added one by one.

    Also returns whether the result is far better than the peeled picks.
    """
    whole, tolerance = swapper.search, swapper.effort.tolerance
    search = whole.downsampled() if tolerance is LOOSE else whole
    swapper = replace(swapper, search=search)
    adding = replace(swapper, recorder=swapper.recorder.branch().at("first picks, one by one"))
    from_peeling = search.start(peeled.picks, tolerance)
    added = adding.fill(search.start(NO_PICKS, tolerance), filling)
    allowance = _PEELED_ERROR_ALLOWANCE if swapper.effort.passes else 1
    starts = [
        (added, adding.recorder, "the picks added one by one"),
        (from_peeling, peeled.recorder, "the peeled picks"),
    ]
    if from_peeling.squared_error < allowance * added.squared_error:
        starts.reverse()
    (start, steps, name), (other, _, other_name) = starts
    swapper.recorder.adopt(steps)
    left = f"{other_name} left {percent_of(search.error(other))}"
    swapper.record(start, f"It goes on from {name}, with an error of {{error}}, where {left}")
    state = swapper.improve(start, swapping)
    is_far_ahead = from_peeling.squared_error > _PEELED_ERROR_ALLOWANCE * state.squared_error
    return state if search is whole else whole.start(state.picks, tolerance), is_far_ahead


def _pick(swapper: SwapSearch, kept: Indices, progress: Progress) -> _Picked:
    """A replay shows the steps that led to the picks, and none of the start that lost."""
    search, tolerance, recorder = swapper.search, swapper.effort.tolerance, swapper.recorder
    peeling = part(progress, 0, 0.15)
    filling = part(progress, 0.15, 0.35)
    swapping = part(progress, 0.35, 1)
    if len(kept):
        adding = replace(swapper, recorder=recorder.at("first picks, one by one"))
        filled = adding.fill(search.start(kept, tolerance), filling)
        return _Picked(swapper.improve(filled, swapping))

    peeled = Peeling(search, recorder=recorder.branch().at("first picks, by peeling")).run(peeling)
    if has_reached_noise(peeled.trace):
        state = peeled.state()
        recorder.adopt(peeled.recorder)
        return _Picked(state, has_cliff=True, is_final=True)
    swapped, has_cliff = None, bool(cliffs(peeled.trace))
    attempt = replace(swapper, recorder=recorder.branch())
    if not has_cliff:
        swapped, is_far_ahead = _swap_from_better_start(attempt, peeled, filling, swapping)
        if is_far_ahead:
            recorder.adopt(attempt.recorder)
            return _Picked(swapped)
        swapped = search.update(swapped.picks, swapped.weights, np.arange(search.n))
    state = peeled.state()
    if swapped is not None and not swapper.is_better(state, swapped):
        recorder.adopt(attempt.recorder)
        return _Picked(swapped)
    recorder.adopt(peeled.recorder)
    # Near an exact core, loose weights would be too inexact to compare picks by.
    tight = replace(swapper, effort=replace(swapper.effort, tolerance=TIGHT))
    return _Picked(tight.improve(state, swapping), has_cliff)


def _with_best_lone_image(swapper: SwapSearch, found: State) -> State:
    search = swapper.search
    present, other = search.start(found.picks), search.start(best_alone(search, 1, swapper.rng))
    if not swapper.is_better(other, present):
        return found
    search.record_exchange(swapper.recorder, present, other)
    return other


def _search(
    request: Request, level: Effort, axis: int, problem: Axis, progress: Progress
) -> _Picked:
    search = AxisSearch(problem, (request.r1, request.r2)[axis], request.checkpoint)
    kept, recorder = request.constraints.kept(axis), request.recorders[axis].at("swaps")
    swapper = SwapSearch(search, len(kept), level, request.rng, recorder)
    picked = _pick(swapper, kept, progress)
    # With fewer than all rows, `refine` does this, and judges by whole fits.
    if axis and problem.atoms is None and search.r == 1 and level.fits and not len(kept):
        picked = picked._replace(state=_with_best_lone_image(swapper, picked.state))
    text = "The search on this axis ends with an error of {error}"
    if picked.is_final:
        text += ", and tries no further swap, since only noise is left"
    swapper.record(picked.state, text, Reasons(others=_NEVER_PICKED))
    return picked


def _all_in_order(kept: Indices, unfolding: Floats) -> Indices:
    """Where every slice is picked, only their order is left to choose."""
    order = successive_projection(unfolding.astype(float), unfolding.shape[1], normalize=True)
    return np.concatenate([kept, order[~np.isin(order, kept)]])


def _pick_rows(request: Request, level: Effort, progress: Progress) -> _Picked:
    """The rows do not depend on r2, so a memo can serve them to every run with this r1."""
    generator = request.rng.bit_generator

    def compute() -> tuple[_Picked, Mapping[str, Any]]:
        return _search(request, level, 0, rows_of(request), progress), generator.state

    if request.memo is None:
        return compute()[0]
    on_rows = replace(request.constraints, exclude_cols=(), keep_cols=())
    task = digest_of(request.tensor), request.r1, request.fitting, on_rows
    key = "rows", task, level, str(generator.state)
    picked: _Picked
    picked, generator.state = request.memo(key, compute)
    return picked


def _pick_axes(
    request: Request, level: Effort, kept: Picks, progress: Progress
) -> tuple[Picks, bool, bool]:
    """The picks; whether they are final; and whether either axis has a cliff."""
    tensor, r1, r2 = request.tensor, request.r1, request.r2
    m, n, p = tensor.shape
    kept_rows, kept_cols = kept

    if r1 == m:
        rows = _all_in_order(kept_rows, tensor.reshape(m, -1).T)
    else:
        by_row = _pick_rows(request, level, part(progress, 0, 0.25, "Picking rows"))
        rows = by_row.state.picks.copy()
    if r2 == n:
        return (rows, _all_in_order(kept_cols, flatten(tensor)[:, :, 0])), True, False
    if r1 == m:
        axis = images_of(request)
    else:
        axis = images_through(request, rows, adjoint(by_row.state.weights.spectrum(r1, p)))
    by_col = _search(request, level, 1, axis, part(progress, 0.25, 1, "Picking representatives"))
    is_final = r1 == m or (by_row.is_final and by_col.is_final)
    has_cliff = not is_final and (by_row.has_cliff or by_col.has_cliff)
    return (rows, by_col.state.picks), is_final, has_cliff


def draws_nothing(shape: tuple[int, ...], effort: int) -> bool:
    """Random numbers are needed only for restarts, and for sampling a long axis."""
    return max(shape[:2]) <= MOST_UNSAMPLED and not EFFORTS[effort].restarts


def greedy(request: Request, effort: int) -> Selection:
    """Start from peeled picks or from picks added one by one, then swap while the error falls."""
    level = EFFORTS[effort]
    kept_rows, kept_cols = map(request.constraints.kept, (0, 1))
    split = 0.5 if level.rounds else 0.95
    first, last = part(request.progress, 0, split), part(request.progress, split, 1)
    picks, is_final, has_cliff = _pick_axes(request, level, (kept_rows, kept_cols), first)
    if is_final:
        return Selection(*picks)
    kept = len(kept_rows), len(kept_cols)
    if has_cliff and not any(kept):
        # Near an exact core, a swap that helps one axis can harm the whole fit.
        peeled = peel(replace(request, progress=part(last, 0, 0.1), recorders=(OFF, OFF)))
        picks = better_of(request, picks, (peeled.rows, peeled.cols), part(last, 0.1, 0.2))
    return Selection(*refine(request, level, picks, kept, part(last, 0.2, 1)))
