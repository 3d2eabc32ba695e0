"""`stability`: whether the same picks come again when some of the images are left out."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tcore.analysis.repeats import Stability
from tcore.common.arrays import Indices, Record
from tcore.common.digest import digest_of
from tcore.common.wording import counted
from tcore.data.terms import image_noun
from tcore.errors import InputError
from tcore.experiments.trials import checked_dataset, result_key
from tcore.inputs.checks import TensorLike, as_integer
from tcore.inputs.constraints import Constraints
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import Fitting
from tcore.model.api import checked_ranks, working_shape
from tcore.model.spec import ByMethod
from tcore.runtime.memo import Memo
from tcore.runtime.parallel import alone, map_tasks, serial_blas
from tcore.runtime.progress import Progress, monotonic, part
from tcore.selection.methods import MethodLike, method_named

RUNS, SHARE = 20, 0.8

_MOST_IN_PARALLEL = 5_000_000  # entries
_MESSAGE = "Picking again"


@dataclass(frozen=True, eq=False)
class Resample:
    """One run of a method on the images that are ``held``. The dashboard runs it as a trial."""

    data: Dataset
    spec: ByMethod
    held: Indices
    detailed: bool = False

    @property
    def record_key(self) -> Hashable:
        return "resample", result_key(self.data, self.spec), digest_of(self.held.astype(float))

    @property
    def method(self) -> str:
        return self.spec.name

    @property
    def in_parallel(self) -> bool:
        """Large runs take turns, to spare memory. A user's function need not be safe in threads."""
        return self.data.tensor.size <= _MOST_IN_PARALLEL and not self.spec.entry.function

    def as_own(self, record: Record) -> Record:
        return {**record, "held": self.held}

    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record:
        """The picks, by their indices in the whole set."""
        spec = replace(self.spec, constraints=self.spec.constraints.among_images(self.held))
        with alone(self.in_parallel):
            chosen = spec.select(self.data.tensor[:, self.held], progress)
        return {"rows": chosen.rows, "cols": self.held[chosen.cols]}


def _held_count(share: float, count: int) -> int:
    """Any share under 1 leaves an image out."""
    return count if share == 1 else max(min(round(share * count), count - 1), 0)


def _draws(images: Indices, share: float, runs: int, rng: np.random.Generator) -> list[Indices]:
    """Each run draws among the images that were held least, so all are held about as often."""
    times, draws, size = np.zeros(len(images)), [], _held_count(share, len(images))
    for _ in range(runs):
        drawn = np.argsort(times + rng.random(len(images)))[:size]
        times[drawn] += 1
        draws.append(images[drawn])
    return draws


def resamples(
    data: Dataset, spec: ByMethod, runs: int = RUNS, share: float = SHARE
) -> list[Resample]:
    """Each holds the kept images, and its share of the excluded ones and of the others."""
    kept, excluded = spec.constraints.kept(1), spec.constraints.excluded(1)
    free = np.setdiff1d(spec.constraints.allowed(1, data.tensor.shape[1]), kept)
    count, wanted = _held_count(share, len(free)), spec.r2 - len(kept)
    if wanted and count <= wanted:
        remedy = "Use more images, or lower r2." if wanted > 1 else "Use more images."
        raise InputError(
            f"There are too few images. A run on {share:.0%} of them would have {count} to pick "
            f"from, and needs more than the {counted(wanted, 'representative')} that it picks. "
            f"{remedy}"
        )
    rng = np.random.default_rng(spec.seed)
    of_free, of_excluded = _draws(free, share, runs, rng), _draws(excluded, share, runs, rng)
    seeds = rng.integers(2**32, size=runs).tolist()
    return [
        Resample(data, replace(spec, seed=seed), np.sort(np.concatenate([kept, *drawn])))
        for seed, *drawn in zip(seeds, of_free, of_excluded, strict=True)
    ]


def _record(trial: Resample, progress: Progress) -> Record:
    return trial.as_own(trial.run(progress))


@serial_blas()
def stability(
    data: TensorLike,
    r1: int,
    r2: int,
    method: MethodLike = "greedy",
    runs: int = RUNS,
    share: float = SHARE,
    seed: int = 0,
    *,
    max_shift: int | None = None,
    max_terms: int | None = None,
    exclude_rows: ArrayLike | None = None,
    exclude_cols: ArrayLike | None = None,
    keep_rows: ArrayLike | None = None,
    keep_cols: ArrayLike | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Stability:
    """Pick again on random shares of the images, and count how often each pick comes again.

    Parameters
    ----------
    data : array_like or Dataset, shape (m, n, p)
    r1, r2 : int
        The numbers of key rows and of representatives.
    method : str or callable, default "greedy"
        As in `select`. Each run gives it another seed.
    runs : int, default 20
    share : float, default 0.8
        Of the images, in each run: above 0, and at most 1. Kept images are in every run.
    seed : int, default 0
        Decides the shares, and the method's picks on the whole set.
    max_shift, max_terms : int, optional
        As in `select`.
    exclude_rows, exclude_cols, keep_rows, keep_cols : array_like of int, optional
        As in `select`. They count the rows and images of the whole set.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.
    **options
        The method's own, as in `select`.

    Returns
    -------
    Stability
        ``row_shares`` (m,) and ``col_shares`` (n,) say how often each was picked, among the runs
        that held it: NaN for an image that none did. For a matrix method, rows are the m p pixels.
        ``band_shares`` (m,) says how often a row at most ``reach`` away was picked. ``rows`` and
        ``cols`` are the picks on the whole set, and ``verdict`` sets their shares against chance.

    Notes
    -----
    This is not in the paper. Stable picks need not be good: evenly spaced rows always come again.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(5, 2))
    >>> tcore.stability(data, 5, 2).col_shares[data.planted.cols]
    array([1., 1.])
    """
    data = checked_dataset(data)
    tensor = data.tensor
    if isinstance(share, bool) or not isinstance(share, Real) or not 0 < float(share) <= 1:
        raise InputError(f"share is {share!r:.40}. Give a number above 0 and up to 1, such as 0.8.")
    runs, seed = as_integer(runs, "runs", 1), as_integer(seed, "seed", 0)
    entry = method_named(method)
    r1, r2 = checked_ranks(tensor.shape, r1, r2, entry.pixels)
    shape = working_shape(tensor.shape, entry.pixels)
    constraints = Constraints.checked(shape, exclude_rows, exclude_cols, keep_rows, keep_cols)
    constraints.check_ranks(shape, (r1, r2))
    fitting = Fitting.checked(max_shift=max_shift, max_terms=max_terms)
    spec = ByMethod(method, r1, r2, seed, options, fitting=fitting, constraints=constraints)
    trials, report = resamples(data, spec, runs, float(share)), monotonic(progress)
    split = 1 / (runs + 1)
    chosen = spec.select(tensor, part(report, 0, split, "Picking"))
    records = map_tasks(_record, trials, trials[0].in_parallel, part(report, split, 1, _MESSAGE))
    report(1, "")
    return Stability.of(chosen, tensor.shape, records, image_noun(data), entry)
