"""`rank_path`: nested picks through a result, and their error at every rank."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices
from tcore.common.digest import digest_of
from tcore.errors import InputError
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike, as_integer, as_nonnegative_tensor
from tcore.inputs.constraints import AllConstraints
from tcore.model.spec import ByMethod, spec_of
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, monotonic, part, silent, substep
from tcore.selection.nested import nested_order
from tcore.selection.request import Request

# The work of a fit grows with the tensor's entries times the ranks, and with the cube of the
# supports' sizes. These are the most of each for one curve.
_PRODUCT_WORK, _SUPPORT_WORK = 1.2e9, 1e9
_FEWEST_RANKS, _MOST_RANKS = 6, 128
_FRESH_FIT_COST = 3  # in fits that start from a neighbour

# Fits the given rows and images. It may start from the fit of a core that differs along one axis.
Refit: TypeAlias = Callable[[Factors, Indices, Indices, Progress], Factors]
PicksAt: TypeAlias = Callable[[int], Indices]  # one axis's picks at a rank
Core: TypeAlias = tuple[Indices, Indices]


def rank_grid(present: int, most: int, count: int) -> list[int]:
    """About ``count`` ranks from 1 to twice the present one, which is among them.

    >>> rank_grid(12, 100, 6)
    [1, 3, 7, 12, 17, 24]
    """
    top = min(most, max(2 * present, count))
    ranks = np.rint(np.linspace(1, np.sqrt(top), count) ** 2).astype(int)
    if present not in ranks:
        inner = ranks[1:-1]
        inner[np.abs(inner - present).argmin()] = present
    return sorted({*ranks.tolist(), present})


@dataclass(frozen=True, eq=False)
class RankPath:
    """The first k of ``rows`` with the result's images, or the first k of ``cols`` with its rows.

    ``r1s`` and ``r2s`` are the ranks that were fitted, rising from 1, and ``row_errors`` and
    ``col_errors`` are their relative errors.
    """

    result: Factorization = field(repr=False)
    rows: Indices
    cols: Indices
    _tensor: Floats = field(repr=False)
    _fits: tuple[dict[int, Factors], dict[int, Factors]] = field(repr=False)

    @property
    def r1s(self) -> Indices:
        return np.array(sorted(self._fits[0]))

    @property
    def r2s(self) -> Indices:
        return np.array(sorted(self._fits[1]))

    @property
    def row_errors(self) -> Floats:
        return np.array([self._fits[0][rank].history[-1] for rank in self.r1s])

    @property
    def col_errors(self) -> Floats:
        return np.array([self._fits[1][rank].history[-1] for rank in self.r2s])

    @serial_blas()
    def at(self, *, r1: int | None = None, r2: int | None = None) -> Factorization:
        """The factorization at one rank. A rank between the fitted ones is fitted now."""
        if (r1 is None) == (r2 is None):
            raise InputError("A path changes one rank at a time. Pass either r1=k or r2=k.")
        if r2 is None:
            axis, order, wanted = 0, self.rows, r1
        else:
            axis, order, wanted = 1, self.cols, r2
        rank = as_integer(wanted, f"r{axis + 1}", 1, len(order), ", where the path ends")
        fits = self._fits[axis]
        if rank in fits:
            factors = fits[rank]
        else:
            refit = _refit_of(self._tensor, self.result)
            factors = _from_nearest(refit, fits, axis, order[:rank])
        allowed = self.result.pick_constraints.allowing(factors.rows, factors.cols)
        constraints = AllConstraints.of(allowed, self.result.fitting)
        fields = factors.as_fields(self._tensor)
        return replace(self.result, **fields, method=None, options={}, constraints=constraints)


def fitted_tensor(tensor: TensorLike, result: Factorization) -> Floats:
    """The checked tensor that the result was fitted to; for a matrix method, flattened."""
    array = as_nonnegative_tensor(tensor)
    if not isinstance(result, Factorization):
        raise InputError("A result must follow the tensor. Pass what factorize or fit returns.")
    if digest_of(array) != result.digest:
        raise InputError(
            "This is not the tensor that the result was fitted to. Pass that one, or use "
            "fit(tensor, result.rows, result.cols) to get a result for this one."
        )
    return flatten(array) if result.pixels else array


def request_for(tensor: Floats, result: Factorization, progress: Progress = silent) -> Request:
    """A request for more work on a result's tensor, with its fitting and its constraints.

    Unlike `Request.of`, it does not round the tensor, so that errors are exact. Its seed is fixed,
    so that what is found depends on the result's picks and weights alone.
    """
    scale = float(tensor.max())
    if 0.01 < scale < 100:  # near enough to 1, which spares a copy
        scale, scaled = 1.0, tensor
    else:
        scaled = tensor / scale
    r1, r2, _ = result.core.shape
    request = Request(scaled, scale, r1, r2, np.random.default_rng(0), progress)
    return replace(request, fitting=result.fitting, constraints=result.pick_constraints)


def _refit_of(tensor: Floats, result: Factorization) -> Refit:
    """How the points of a result's path are fitted: from a neighbour, or else afresh.

    A point on the path of given picks can be taken as new picks, so it must be their `fit`.
    """
    alternation = request_for(tensor, result).alternation()
    if isinstance(spec_of(result), ByMethod):
        return alternation.refit
    return lambda _, rows, cols, progress: alternation.fit(rows, cols, progress=progress)


def core_with(fitted: Factors | Factorization, axis: int, picks: Indices) -> Core:
    """A fit's rows and images, with these picks in place of those on one axis."""
    return (picks, fitted.cols) if axis == 0 else (fitted.rows, picks)


def _from_nearest(
    refit: Refit, fits: dict[int, Factors], axis: int, picks: Indices, progress: Progress = silent
) -> Factors:
    """Fit these picks on one axis, starting from the known fit whose rank is nearest."""
    nearest_rank = min(fits, key=lambda rank: abs(rank - len(picks)))
    near = fits[nearest_rank]
    rows, cols = core_with(near, axis, picks)
    return refit(near, rows, cols, progress)


def first_of(order: Indices) -> PicksAt:
    return lambda rank: order[:rank]


def fit_along(
    refit: Refit,
    fitted: Factors,
    axis: int,
    picks_at: PicksAt,
    ranks: Iterable[int],
    progress: Progress,
) -> dict[int, Factors]:
    """Fit one axis's picks at each of these ranks, going outwards from the known fit of one."""
    present = len((fitted.rows, fitted.cols)[axis])
    rows, cols = core_with(fitted, axis, picks_at(present))
    fits = {present: fitted.reordered(rows, cols)}
    outwards = sorted(set(ranks) - {present}, key=lambda k: (k > present, abs(k - present)))
    for done, rank in enumerate(outwards):
        step = substep(progress, done, len(outwards))
        step(0, "")
        fits[rank] = _from_nearest(refit, fits, axis, picks_at(rank), step)
    return fits


def sparse_fits(path: RankPath, axis: int) -> dict[int, Factors]:
    """The fit at each rank of one curve that has all the kept picks, with its factors sparse."""
    least = len(path.result.constraints.kept(axis))
    return {rank: fit for rank, fit in sorted(path._fits[axis].items()) if rank >= least}


def _ranks_to_fit(result: Factorization, fitted: Factors, axis: int, most: int) -> list[int]:
    """Every rank, or as many as are affordable."""
    factors = fitted.left_transposed, fitted.right
    support_work = sum(float((weights.counts**3).sum()) for weights in factors) or 1  # a black core
    product_work = math.prod(result.shape) * (len(fitted.rows) + len(fitted.cols))
    affordable = min(_PRODUCT_WORK / product_work, _SUPPORT_WORK / support_work)
    if not isinstance(spec_of(result), ByMethod):
        affordable /= _FRESH_FIT_COST
    count = max(int(min(affordable, _MOST_RANKS)), _FEWEST_RANKS)
    if count >= most:
        return list(range(1, most + 1))
    return rank_grid(result.core.shape[axis], most, count)


@serial_blas()
def nested_picks(
    tensor: TensorLike, result: Factorization, axis: int, progress: Progress, least: int = 0
) -> Indices:
    """A path's ``rows`` (axis 0) or ``cols`` (axis 1), and more if ``least`` is past its end."""
    request = request_for(fitted_tensor(tensor, result), result, part(progress, 0, 0))
    count = min(max(2 * result.core.shape[axis], least), len(request.allowed(axis)))
    return nested_order(request, Factors.of(result), axis, count, progress)


@serial_blas()
def rank_path(
    tensor: TensorLike, result: Factorization, *, progress: Progress | None = None
) -> RankPath:
    """Find the error at every rank, from 1 to twice a result's ranks.

    The result's own picks are ordered so that the first k are good for every k, and extended by
    greedy additions. Each curve changes one rank, and keeps the result's picks on the other axis.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
        What the result was fitted to.
    result : Factorization
        From any method, or from picks that were given to `fit`.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    RankPath
        The orders ``rows`` and ``cols``, the fitted ranks ``r1s`` and ``r2s``, and the relative
        errors there, ``row_errors`` and ``col_errors``. ``at(r1=k)`` or ``at(r2=k)`` gives the
        `Factorization` with the first k picks.

    Notes
    -----
    This is not in the paper.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.load("sample", limit=20)
    >>> result = tcore.factorize(data, 4, 3)
    >>> path = tcore.rank_path(data, result)
    >>> path.r2s.tolist()
    [1, 2, 3, 4, 5, 6]
    >>> path.at(r2=2).score < path.at(r2=3).score == result.score
    True
    """
    array = fitted_tensor(tensor, result)
    report = monotonic(progress)
    refit = _refit_of(array, result)
    fitted = Factors.of(result)
    orders, fits = [], []
    for axis, things in enumerate(("key rows", "representatives")):
        half = substep(report, axis, 2)
        order = nested_picks(tensor, result, axis, part(half, 0, 0.3, f"Ordering {things}"))
        ranks = _ranks_to_fit(result, fitted, axis, len(order))
        report_fits = part(half, 0.3, 1, f"Fitting each number of {things}")
        orders.append(order)
        fits.append(fit_along(refit, fitted, axis, first_of(order), ranks, report_fits))
    report(1, "")
    return RankPath(result, orders[0], orders[1], array, (fits[0], fits[1]))
