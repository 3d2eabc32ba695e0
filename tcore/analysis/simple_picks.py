"""Evenly spaced and random picks on one axis, with a result's own picks on the other.

They are fitted as the result was, keep what it keeps and avoid what it excludes. So a gap in score
is what the picks on that one axis are worth. Each list has the even picks first, then the draws.
"""

import math
from typing import NamedTuple

import numpy as np

from tcore.algebra.products import flatten
from tcore.analysis.rank_paths import (
    Core,
    PicksAt,
    core_with,
    first_of,
    fit_along,
    rank_grid,
    request_for,
)
from tcore.common.arrays import Floats, Indices
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.runtime.parallel import map_tasks, serial_blas
from tcore.runtime.progress import Progress, part, substep
from tcore.selection.baselines import evenly_spaced
from tcore.selection.request import Request
from tcore.selection.sampling import random_orders

RANDOM_DRAWS = 3
SAMPLED_IMAGES = 192

_CURVE_RANKS, _LARGE = 6, 2_000_000  # a tensor with more entries gets two ranks fewer
_MOST_EXACT_WORK = 6e8  # the tensor's entries times r1 + r2
_MESSAGE = "Fitting simple picks, to compare with"


class Curves(NamedTuple):
    """Relative errors by the rank of one axis. Those of ``random`` are means over the draws."""

    even: dict[int, float]
    random: dict[int, float]


def _allowed(result: Factorization) -> tuple[Indices, Indices]:
    constraints = result.constraints
    return constraints.allowed(0, len(result.left)), constraints.allowed(1, result.shape[1])


def has_choice(result: Factorization, axis: int) -> bool:
    """Whether any other picks could have been made on this axis."""
    rank, kept = result.core.shape[axis], result.constraints.kept(axis)
    return len(kept) < rank < len(_allowed(result)[axis])


def _simple_picks(result: Factorization, axis: int) -> list[PicksAt]:
    """Without constraints, they are those of the methods `even`, and `random` with each seed."""
    allowed, kept = _allowed(result), result.constraints.kept(axis)
    free = np.setdiff1d(allowed[axis], kept)

    def even(rank: int) -> Indices:
        return np.concatenate([kept, free[evenly_spaced(len(free), rank - len(kept))]])

    picks: list[PicksAt] = [even]
    for seed in range(RANDOM_DRAWS):
        orders = random_orders(tuple(map(len, allowed)), np.random.default_rng(seed))
        drawn = allowed[axis][orders[axis]]
        picks.append(first_of(np.concatenate([kept, drawn[~np.isin(drawn, kept)]])))
    return picks


def _cores(result: Factorization) -> list[Core]:
    """Those with simple rows, and then those with simple images."""
    return [
        core_with(result, axis, picks_at(result.core.shape[axis]))
        for axis in (0, 1)
        for picks_at in _simple_picks(result, axis)
    ]


def _by_axis(values: list[Factors]) -> list[list[Factors]]:
    return [values[: 1 + RANDOM_DRAWS], values[1 + RANDOM_DRAWS :]]


def _request(tensor: Floats, result: Factorization) -> Request:
    return request_for(flatten(tensor) if result.pixels else tensor, result)


def _fit_all(
    request: Request, cores: list[Core], own: Factors, progress: Progress
) -> list[Factors]:
    """A core of the result's ``own`` picks has that fit. Small fits are made in parallel."""

    def fit(core: Core, report: Progress) -> Factors:
        rows, cols = core
        if (set(rows), set(cols)) == (set(own.rows), set(own.cols)):
            return own
        return request.alternation().fit(rows, cols, progress=report)

    request.alternation()  # so that the threads find the spectrum made
    return map_tasks(fit, cores, request.tensor.size < _LARGE, part(progress, 0, 1, _MESSAGE))


@serial_blas()
def simple_fits(tensor: Floats, result: Factorization, progress: Progress) -> list[list[Factors]]:
    """For each axis, the fits at the result's ranks."""
    request = _request(tensor, result)
    return _by_axis(_fit_all(request, _cores(result), Factors.of(result), progress))


def needs_sample(result: Factorization) -> bool:
    """Whether exact fits would take long, and a sample of the images would be much smaller."""
    r1, r2, _ = result.core.shape
    most_sampled = SAMPLED_IMAGES + (2 + RANDOM_DRAWS) * r2
    is_slow = math.prod(result.shape) * (r1 + r2) > _MOST_EXACT_WORK
    return is_slow and result.shape[1] > 2 * most_sampled


@serial_blas()
def estimated_errors(
    tensor: Floats, result: Factorization, progress: Progress
) -> list[list[float]]:
    """The errors of `simple_fits`, from their gaps to the result on a sample of the images.

    The sample holds every pick. Each other image in it is scaled to stand for those left out.
    """
    cores = _cores(result)
    picked = np.unique([cols for _, cols in cores])
    others = np.setdiff1d(np.arange(result.shape[1]), picked)
    drawn = np.random.default_rng(0).choice(others, SAMPLED_IMAGES, replace=False)
    sample = tensor[:, np.concatenate([picked, drawn])]
    sample[:, len(picked) :] *= math.sqrt(len(others) / SAMPLED_IMAGES)
    request = _request(sample, result)
    own = request.alternation().fit(result.rows, np.searchsorted(picked, result.cols))
    within = [(rows, np.searchsorted(picked, cols)) for rows, cols in cores]
    offset = result.relative_error - own.history[-1]
    return [
        [fit.history[-1] + offset for fit in fits]
        for fits in _by_axis(_fit_all(request, within, own, progress))
    ]


@serial_blas()
def simple_curves(
    tensor: Floats, result: Factorization, fits: list[list[Factors]], progress: Progress
) -> list[Curves]:
    """Against r1 and against r2, at a few ranks. They pass through the `simple_fits`."""
    refit = _request(tensor, result).alternation().refit
    count = _CURVE_RANKS if tensor.size < _LARGE else _CURVE_RANKS - 2
    curves = []
    for axis, allowed in enumerate(_allowed(result)):
        present, fewest = result.core.shape[axis], len(result.constraints.kept(axis))
        grid = rank_grid(present, min(2 * present, len(allowed)), count)
        ranks = sorted({max(rank, fewest) for rank in grid})
        errors = []
        for done, picks_at in enumerate(_simple_picks(result, axis)):
            step = substep(substep(progress, axis, 2, _MESSAGE), done, 1 + RANDOM_DRAWS)
            along = fit_along(refit, fits[axis][done], axis, picks_at, ranks, step)
            errors.append([along[rank].history[-1] for rank in ranks])
        even, random = errors[0], np.mean(errors[1:], axis=0).tolist()
        curves.append(Curves(*(dict(zip(ranks, line, strict=True)) for line in (even, random))))
    return curves
