"""How a core fares on images that it has not seen, beside simpler ways to the same end."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.products import flatten
from tcore.analysis.rank_paths import nested_picks
from tcore.analysis.recipes import relative_gap
from tcore.apply.scan import interpolated, rebuild_from_rows
from tcore.apply.transform import transform
from tcore.common.arrays import Floats, Indices, Record
from tcore.common.row_grid import RowGrid
from tcore.experiments.split import Split
from tcore.experiments.trials import result_key
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByMethod, model_of, with_picks
from tcore.runtime import memory
from tcore.runtime.memo import Memo, new_memo
from tcore.runtime.progress import Progress, part
from tcore.selection.baselines import evenly_spaced


def on_seen_images(spec: ByMethod, split: Split) -> ByMethod:
    """With no more representatives than the split has seen images."""
    return replace(spec, r2=min(spec.r2, len(split.seen)))


def check_memory(split: Split, of_seen: float, of_held_out: float) -> None:
    """For work that holds both halves, and then so many more copies of one half or of the other."""
    shape = split.data.tensor.shape
    share = len(split.unseen) / shape[1]
    copies = max(of_seen * (1 - share), of_held_out * share)
    memory.check_run(shape, (1, 1), more_copies=copies - 1)  # a run's estimate has one of them


def leading_directions(tensor: Floats, count: int) -> Floats:
    """Orthonormal images, as columns, that span these best with weights of either sign."""
    matrix = flatten(tensor)[:, :, 0]
    vectors, values, _ = np.linalg.svd(matrix, full_matrices=False)
    return vectors[:, :count][:, values[:count] > 1e-10 * values[0]]


@dataclass(frozen=True, eq=False)
class _HeldOut:
    """With a ``rank``, the method's picks on one axis are cut or extended to it, as in a path."""

    spec: ByMethod
    split: Split
    rank: int | None = None
    detailed = False

    @property
    def record_key(self) -> Hashable:
        key = result_key(self.split.data, self.spec)
        return type(self).__name__, key, self.split.key, self.split.seed, self.rank

    @property
    def method(self) -> str:
        return self.spec.name

    def _fit(
        self, seen: Dataset, axis: int, progress: Progress, memo: Memo | None
    ) -> Factorization:
        spec, once = on_seen_images(self.spec, self.split), memo or new_memo()
        tensor, key = seen.tensor, result_key(seen, spec)
        own: Factorization = once(
            ("seen", key), partial(spec.run, tensor, part(progress, 0, 0.6), memo)
        )
        if self.rank in (None, own.core.shape[axis]):
            return own
        picks = [own.rows, own.cols]
        order = partial(nested_picks, tensor, own, axis, part(progress, 0.6, 0.9))
        picks[axis] = once(("nested", key, axis), order)[: self.rank]
        return with_picks(spec, *picks).run(tensor, part(progress, 0.9, 1))

    def as_own(self, record: Record) -> Record:
        return record | {"split": self.split.seed}


class UnseenImages(_HeldOut):
    """The error on seen and unseen images; and on the unseen, by random picks and by an SVD."""

    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record:
        check_memory(self.split, of_seen=4.5, of_held_out=3)  # the SVD, and the transforms
        seen, unseen = self.split.seen_data(), self.split.held_out()
        result, flat = self._fit(seen, 1, part(progress, 0, 0.7), memo), flatten(unseen)[:, :, 0]
        at_random = _simple(result, "random", self.split.seed)
        by_chance = at_random.run(seen.tensor, part(progress, 0.7, 1))
        directions = leading_directions(seen.tensor, len(result.cols))
        return {
            "r2": len(result.cols),
            "seen": result.relative_error,
            "unseen": transform(result, unseen).relative_error,
            "random": transform(by_chance, unseen).relative_error,
            "svd": relative_gap(flat, directions @ (directions.T @ flat)),
        }


def _simple(like: Factorization, method: str, seed: int) -> ByMethod:
    """A method that needs no search. Against key pixels, it gets rows that hold as many."""
    r1 = math.ceil(len(like.rows) / RowGrid.of(like.shape, like.pixels).across)
    return ByMethod(method, r1, len(like.cols), seed, **model_of(like))


@dataclass(frozen=True, eq=False)
class Scan:
    """The rows that are read, or with ``pixels`` the pixels, and the images made from them."""

    rows: Indices
    rebuilt: Floats
    pixels: bool = False

    def mask(self, shape: tuple[int, ...]) -> NDArray[np.bool_]:
        """Where an image of this shape is read."""
        places = np.arange(math.prod(shape) if self.pixels else shape[0])
        return np.broadcast_to(np.isin(places, self.rows).reshape(shape[0], -1), shape)


def scans(result: Factorization, split: Split, progress: Progress) -> dict[str, Scan]:
    """By a ``result`` on the seen images, and by three simpler ways to spend as many rows."""
    seen, unseen = split.seen_data().tensor, split.held_out()

    def by(fitted: Factorization) -> Scan:
        rebuilt = rebuild_from_rows(fitted, unseen[fitted.image_rows])
        return Scan(fitted.rows, rebuilt, fitted.pixels)

    even, at_random = (_simple(result, method, split.seed) for method in ("even", "random"))
    rows = evenly_spaced(len(unseen), even.r1)
    return {
        "key": by(result),
        "interpolated": Scan(rows, interpolated(unseen, rows)),
        "even": by(even.run(seen, part(progress, 0, 0.5))),
        "random": by(at_random.run(seen, part(progress, 0.5, 1))),
    }


class ScannedRows(_HeldOut):
    """The error of each of the `scans` on the unseen images."""

    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record:
        check_memory(self.split, of_seen=2, of_held_out=5)  # a fit, and the rebuilds
        result = self._fit(self.split.seen_data(), 0, part(progress, 0, 0.6), memo)
        found, unseen = scans(result, self.split, part(progress, 0.6, 1)), self.split.held_out()
        errors = {name: relative_gap(unseen, scan.rebuilt) for name, scan in found.items()}
        return {"r1": len(result.rows)} | errors
