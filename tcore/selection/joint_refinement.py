"""Greedy's last stage: swaps that are judged by fitting both factors, not one axis alone."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from tcore.algebra.spectral import truncation_errors
from tcore.common.arrays import Indices
from tcore.factors.alternate import Factors
from tcore.runtime.progress import Progress, part, substep
from tcore.selection.axes import given_other_factor, images_of
from tcore.selection.axis_search import EMPTY, MEASURE, AxisSearch
from tcore.selection.lone_image import best_alone
from tcore.selection.recorder import lowering
from tcore.selection.request import Request
from tcore.selection.spa import successive_projection
from tcore.selection.swap_search import Effort, SwapSearch

Picks = tuple[Indices, Indices]
Swap = tuple[int, int, int]  # axis, slot, and the slice to put there

_FEW_IMAGES = 4  # with so few, P1 makes up for much, and judging one axis alone misleads
_FEW_ROWS = 4  # the same, for P2
_EXTREME_ROW_FITS, _MEDIUM_TENSOR = 12, 1_000_000  # larger tensors get fewer, in proportion
_SMALL_TENSOR = 200_000  # entries; larger tensors get fewer whole fits, in proportion
_USUAL_COST = 4e7  # the supports' sizes cubed, over a fit; costlier fits are fewer in proportion
_FIRST_WIDTH = 8
_LONE_IMAGE_FITS = 4


@dataclass(eq=False)
class _Best:
    """The best core so far, and its fit. The first ``kept`` slots of each axis stay."""

    request: Request
    kept: tuple[int, int]
    picks: Picks
    fitted: Factors

    def search(self, axis: int) -> AxisSearch:
        """The search along ``axis``, with the other axis's fitted factor fixed."""
        problem = given_other_factor(self.request, self.fitted, axis)
        return AxisSearch(problem, len(self.picks[axis]), self.request.checkpoint)

    def replaced(self, axis: int, new: Indices) -> Picks:
        return (new, self.picks[1]) if axis == 0 else (self.picks[0], new)

    def accept_if_better(self, picks: Picks, progress: Progress) -> bool:
        """Fit these picks, and keep them if the error falls."""
        fitted = _fit(self.request, picks, progress)
        is_better = fitted.history[-1] < self.fitted.history[-1] * (1 - 1e-9)
        if is_better:
            why = lowering(self.fitted.history[-1], fitted.history[-1], "error of the whole fit")
            if all(set(old) != set(new) for old, new in zip(self.picks, picks, strict=True)):
                why = f"with a change on the other axis, together {why}"
            by_row, by_col = (
                recorder.at("both axes together") for recorder in self.request.recorders
            )
            by_row.exchange(self.picks[0], picks[0], why)
            by_col.exchange(self.picks[1], picks[1], why, fitted.image_errors, MEASURE)
            self.picks, self.fitted = picks, fitted
        return is_better


def _fit(request: Request, picks: Picks, progress: Progress) -> Factors:
    return request.alternation().fit(*picks, progress=progress)


def better_of(request: Request, first: Picks, second: Picks, progress: Progress) -> Picks:
    """The core whose whole fit has the lower error."""
    if all(set(picks) == set(others) for picks, others in zip(first, second, strict=True)):
        return first
    best = _Best(request, (0, 0), first, _fit(request, first, part(progress, 0, 0.5)))
    best.accept_if_better(second, part(progress, 0.5, 1))
    return best.picks


def _alternate_axes(best: _Best, effort: Effort, progress: Progress) -> None:
    """Swap on each axis in turn, while the true error falls."""
    turns, rejections = 2 * effort.rounds, 0
    for done in range(turns):
        axis, report = done % 2, substep(progress, done, turns)
        search = best.search(axis)
        swapper = SwapSearch(search, best.kept[axis], effort, best.request.rng)
        new = swapper.descend(search.start(best.picks[axis]), part(report, 0, 0.9)).picks
        is_better = best.accept_if_better(best.replaced(axis, new), part(report, 0.9, 1))
        rejections = 0 if is_better else rejections + 1
        if rejections == 2:
            break


def _likely_swaps(best: _Best, width: int, progress: Progress) -> list[Swap]:
    """Of ``width`` candidates a slot, the quarter that do best with the other factor fixed."""
    errors: dict[Swap, float] = {}
    for axis, picks in enumerate(best.picks):
        search = best.search(axis)
        state = search.start(picks)
        for slot in range(best.kept[axis], search.r):
            progress(0, "")
            without = search.put(state, slot, EMPTY)
            candidates = search.shortlist(without, width + 1, best.request.rng)
            for index in candidates[candidates != picks[slot]].tolist():
                trial = search.put_roughly(without, slot, index)
                errors[axis, slot, index] = trial.squared_error
    return sorted(errors, key=errors.__getitem__)[: max(width, len(errors) // 4)]


def _neighbours(best: _Best, progress: Progress) -> Iterator[Picks]:
    """Untried cores one swap from the best. If none is better, more candidates follow."""
    seen, width = set(), _FIRST_WIDTH
    most = 2 * sum(best.request.tensor.shape[:2]) * max(map(len, best.picks))
    while width <= max(most, _FIRST_WIDTH):
        before = best.fitted
        for axis, slot, index in _likely_swaps(best, width, progress):
            new = best.picks[axis].copy()
            new[slot] = index
            picks = best.replaced(axis, new)
            core = tuple(frozenset(indices.tolist()) for indices in picks)
            if index not in best.picks[axis] and core not in seen:
                seen.add(core)
                yield picks
        if best.fitted is before:
            width *= 2


def _try_swaps(best: _Best, fits: int, progress: Progress) -> None:
    """Judge single swaps by a whole fit, in which both factors may adapt."""
    done = 0

    def report(_fraction: float, _message: str) -> None:
        progress(done / fits, "")

    for picks in _neighbours(best, report):
        best.accept_if_better(picks, report)
        if (done := done + 1) == fits:
            break


def _try_extreme_rows(best: _Best, fits: int, progress: Progress) -> None:
    """Try the rows that successive projection picks, in every slot, by a rough fit of both factors.

    Shifts of a row with one narrow peak can draw any other, which shows only once P2 adapts.
    """
    request = best.request
    rows, cols = best.picks
    slots, allowed = range(best.kept[0], len(rows)), request.allowed(0)
    count = min(math.ceil(fits / max(len(slots), 1)), len(allowed))
    unfolding = request.tensor[allowed].reshape(len(allowed), -1).T.astype(float)
    extreme = allowed[successive_projection(unfolding, count, normalize=True)]
    swaps, lowest = list(product(slots, extreme.tolist())), best.fitted.history[-1]
    for done, (slot, index) in enumerate(swaps):
        if index not in rows:
            new = rows.copy()
            new[slot] = index
            error = request.error_of(new, cols, substep(progress, done, len(swaps) + 1))
            if error < lowest:
                rows, lowest = new, error
    if rows is not best.picks[0]:
        best.accept_if_better((rows, cols), substep(progress, len(swaps), len(swaps) + 1))


def _try_lone_images(best: _Best, progress: Progress) -> None:
    """For r2 = 1: fit the images that best rebuild the key rows of all the others.

    Those rows are pinned, and P1 can reshape the rest, which a search with P1 fixed cannot see.
    """
    request, rows = best.request, best.picks[0]
    search = AxisSearch(
        images_of(replace(request, tensor=request.tensor[rows])), 1, request.checkpoint
    )
    for done, index in enumerate(best_alone(search, _LONE_IMAGE_FITS, request.rng)):
        if index not in best.picks[1]:
            report = substep(progress, done, _LONE_IMAGE_FITS)
            best.accept_if_better((rows, np.array([index])), report)


def _can_improve(best: _Best) -> bool:
    """No picks can beat the truncated t-SVD, and planted ones come within 2% of it."""
    bound = truncation_errors(best.request.tensor)[min(map(len, best.picks)) - 1]
    return bool(best.fitted.history[-1] > 1.02 * bound + 1e-6)


def refine(
    request: Request,
    effort: Effort,
    picks: Picks,
    kept: tuple[int, int],
    progress: Progress,
) -> Picks:
    """The error never rises. Without rounds, this is only worth its time at small ranks."""
    size, fits, row_fits = request.tensor.size, 0, 0
    if effort.rounds or request.r2 <= _FEW_IMAGES:
        fits = int(effort.fits * min(1, _SMALL_TENSOR / size))
    if effort.fits and request.r1 <= _FEW_ROWS:
        row_fits = int(_EXTREME_ROW_FITS * min(1, _MEDIUM_TENSOR / size))
    has_lone_image = effort.fits > 0 and request.r2 == 1 and not kept[1]
    if not (effort.rounds or fits or row_fits or has_lone_image):
        return picks
    progress = part(progress, 0, 1, "Refining both axes together")
    best = _Best(request, kept, picks, _fit(request, picks, part(progress, 0, 0.05)))
    if row_fits and _can_improve(best):
        _try_extreme_rows(best, row_fits, part(progress, 0.05, 0.2))
    if has_lone_image:
        _try_lone_images(best, part(progress, 0.2, 0.3))
    _alternate_axes(best, effort, part(progress, 0.3, 0.5))
    factors = best.fitted.left_transposed, best.fitted.right
    cost = len(best.fitted.history) * sum(float((weights.counts**3).sum()) for weights in factors)
    fits = min(fits, int(effort.fits * _USUAL_COST / cost))
    if fits and _can_improve(best):
        _try_swaps(best, fits, part(progress, 0.5, 1))
    return best.picks
