"""One pick in question: what leans on it, what is lost without it, and what could replace it."""

from dataclasses import dataclass

import numpy as np

from tcore.analysis.clusters import shares
from tcore.analysis.rank_paths import fitted_tensor, request_for
from tcore.analysis.recipes import key_row_brightness
from tcore.common.arrays import Floats, Indices
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.model.spec import spec_of, with_picks
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, monotonic, part, substep
from tcore.selection.axes import given_other_factor
from tcore.selection.axis_search import EMPTY, AxisSearch

_SHORTLIST, _REFITTED, _STAND_INS = 32, 16, 4
_LARGE = 2_000_000  # entries; on larger tensors the second ranking takes too long


@dataclass(frozen=True, eq=False)
class PickReport:
    """``shares[i]`` is the part of the brightness of row or image i that the pick supplies.

    ``image`` is one whose rebuild suffers most without the pick, and ``without`` is a result
    without the pick, which is None if it was the only one. ``stand_ins`` has the score with each
    of a few other slices in its place, the best first.
    """

    shares: Floats
    image: int
    without: Factorization | None
    stand_ins: dict[int, float]

    @property
    def score_without(self) -> float:
        return 0.0 if self.without is None else self.without.score


def row_shares(result: Factorization) -> Floats:
    """``out[a, i]``: the part of row i's brightness, over all images, that key row a supplies."""
    supplied = result.left.sum(axis=2) * key_row_brightness(result)
    totals = supplied.sum(axis=1, keepdims=True)
    return (supplied / np.where(totals > 0, totals, 1)).T


def _candidates(
    tensor: Floats, result: Factorization, axis: int, slot: int, progress: Progress
) -> list[int]:
    """Rank a shortlist with the other factor fixed, and then its best with that factor free."""
    request, fitted = request_for(tensor, result, progress), Factors.of(result)
    picks, alternation = (result.rows, result.cols)[axis], request.alternation()
    search = AxisSearch(given_other_factor(request, fitted, axis), len(picks), request.checkpoint)
    without = search.put(search.start(picks), slot, EMPTY)

    def with_factor_fixed(index: int) -> float:
        return search.put(without, slot, index).squared_error

    def with_factor_free(index: int) -> float:
        core = _replaced(result, axis, slot, [index])
        return alternation.refit(fitted, *core, part(progress, 0, 0)).history[-1]

    shortlist = search.shortlist(without, _SHORTLIST + 1, request.rng).tolist()
    others = sorted((index for index in shortlist if index != picks[slot]), key=with_factor_fixed)
    if tensor.size < _LARGE:
        others = sorted(others[:_REFITTED], key=with_factor_free)
    return others[:_STAND_INS]


def _replaced(
    result: Factorization, axis: int, slot: int, others: list[int]
) -> tuple[Indices, Indices]:
    """The result's rows and images, with ``others`` in the place of one pick."""
    picks = [result.rows.tolist(), result.cols.tolist()]
    picks[axis][slot : slot + 1] = others
    return np.array(picks[0]), np.array(picks[1])


def _squared_errors(tensor: Floats, result: Factorization | None) -> Floats:
    residual = np.zeros_like(tensor) if result is None else result.reconstruct()
    residual -= tensor
    residual /= tensor.max()
    return np.einsum("ijk,ijk->j", residual, residual)


@serial_blas()
def report_on_pick(
    tensor: Floats, result: Factorization, axis: int, index: int, progress: Progress | None = None
) -> PickReport:
    """For key row ``index`` (axis 0) or representative ``index`` (axis 1).

    Every score is that of `fit` on the changed picks, so it is what a swap then gives.
    """
    picks, report = (result.rows, result.cols)[axis], monotonic(progress)
    slot, fitting = picks.tolist().index(index), part(report, 0.3, 1, "Trying other picks")

    def fit_with(others: list[int], done: int) -> Factorization:
        spec = with_picks(spec_of(result), *_replaced(result, axis, slot, others))
        return spec.run(tensor, substep(fitting, done, _STAND_INS + 1))

    candidates = _candidates(fitted_tensor(tensor, result), result, axis, slot, report)
    without = fit_with([], 0) if len(picks) > 1 else None
    scores = {other: fit_with([other], done).score for done, other in enumerate(candidates, 1)}
    losses = _squared_errors(tensor, without) - _squared_errors(tensor, result)
    if len(result.cols) < len(losses):
        losses[result.cols] = -np.inf  # that a representative needs itself says nothing
    return PickReport(
        (shares(result) if axis else row_shares(result))[slot],
        int(losses.argmax()),
        without,
        dict(sorted(scores.items(), key=lambda item: -item[1])),
    )
