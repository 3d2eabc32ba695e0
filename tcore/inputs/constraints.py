"""`Constraints`: which rows and images the caller keeps, and which are ruled out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.row_grid import RowGrid
from tcore.common.wording import named
from tcore.errors import InputError
from tcore.inputs.checks import as_indices
from tcore.inputs.fitting import USUAL, Fitting

ON_PICKS = ("exclude_rows", "exclude_cols", "keep_rows", "keep_cols")
_AXES = ("rows", "cols")


def _index_list(values: Any, name: str, size: int) -> tuple[int, ...]:
    """Check a list of indices, and drop its repeats. It may be None, empty or a set."""
    if isinstance(values, set | frozenset):
        values = sorted(values)
    if values is None or (np.iterable(values) and not any(True for _ in values)):
        return ()
    return tuple(dict.fromkeys(as_indices(values, name, size, distinct=False).tolist()))


@dataclass(frozen=True)
class Constraints:
    """The keywords of `select` with the same names. Axis 0 is the rows, and axis 1 the images."""

    exclude_rows: tuple[int, ...] = ()
    exclude_cols: tuple[int, ...] = ()
    keep_rows: tuple[int, ...] = ()
    keep_cols: tuple[int, ...] = ()

    @classmethod
    def checked(
        cls,
        shape: tuple[int, ...],
        exclude_rows: Any = None,
        exclude_cols: Any = None,
        keep_rows: Any = None,
        keep_cols: Any = None,
    ) -> "Constraints":
        """Check a public function's lists against a tensor's shape. Kept picks keep their order."""
        m, n = shape[:2]
        made = Constraints(
            tuple(sorted(_index_list(exclude_rows, "exclude_rows", m))),
            tuple(sorted(_index_list(exclude_cols, "exclude_cols", n))),
            _index_list(keep_rows, "keep_rows", m),
            _index_list(keep_cols, "keep_cols", n),
        )
        for axis, name in enumerate(_AXES):
            both = np.intersect1d(made.kept(axis), made.excluded(axis))
            if len(both):
                raise InputError(
                    f"{both[0]} is in both keep_{name} and exclude_{name}. Take it out of one."
                )
        return made

    @property
    def keywords(self) -> dict[str, Any]:
        """The constraints that are set, as keywords of `select`."""
        return {name: getattr(self, name) for name in ON_PICKS if getattr(self, name)}

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value}" for name, value in self.keywords.items())
        return f"Constraints({arguments})"

    def in_words(self, *nouns: str, most_letters: float = math.inf) -> dict[str, str]:
        """What is ruled out and what is kept, under those titles. Each axis has its noun."""
        lists = {
            "Ruled out": (self.exclude_rows, self.exclude_cols),
            "Kept": (self.keep_rows, self.keep_cols),
        }
        said = {}
        for title, by_axis in lists.items():
            phrases = [
                named(indices, noun, most_letters)
                for indices, noun in zip(by_axis, nouns, strict=True)
                if indices
            ]
            if phrases:
                said[title] = "; ".join(phrases)
        return said

    def rank_range(self, axis: int, size: int) -> tuple[int, int]:
        """The fewest and the most picks among so many slices."""
        return max(1, len(self.kept(axis))), size - len(self.excluded(axis))

    def nearest_ranks(self, sizes: tuple[int, ...], ranks: tuple[int, int]) -> tuple[int, int]:
        """The ranks nearest to these that can be met with so many rows and images."""
        r1 = int(np.clip(ranks[0], *self.rank_range(0, sizes[0])))
        r2 = int(np.clip(ranks[1], *self.rank_range(1, sizes[1])))
        return r1, r2

    def excluded(self, axis: int) -> Indices:
        return np.array((self.exclude_rows, self.exclude_cols)[axis], np.int64)

    def kept(self, axis: int) -> Indices:
        return np.array((self.keep_rows, self.keep_cols)[axis], np.int64)

    def allowed(self, axis: int, size: int) -> Indices:
        """The slices that may be picked, in their order."""
        return np.delete(np.arange(size), self.excluded(axis))

    def keeping(self, axis: int, indices: Iterable[int]) -> "Constraints":
        """With these kept too, and no longer excluded."""
        kept = tuple(dict.fromkeys([*self.kept(axis).tolist(), *indices]))
        return self._with(axis, set(self.excluded(axis).tolist()) - set(kept), kept)

    def excluding(self, axis: int, indices: Iterable[int]) -> "Constraints":
        """With these excluded too, and no longer kept."""
        excluded = {*self.excluded(axis).tolist(), *indices}
        kept = tuple(index for index in self.kept(axis).tolist() if index not in excluded)
        return self._with(axis, excluded, kept)

    def freeing(self, axis: int, indices: Iterable[int]) -> "Constraints":
        """With these no longer kept."""
        freed = set(indices)
        kept = (index for index in self.kept(axis).tolist() if index not in freed)
        return self._with(axis, set(self.excluded(axis).tolist()), tuple(kept))

    def allowing(self, rows: Iterable[int], cols: Iterable[int]) -> "Constraints":
        """Without the constraints that these picks break."""
        made = self
        for axis, picks in enumerate((set(rows), set(cols))):
            kept = tuple(index for index in self.kept(axis).tolist() if index in picks)
            made = made._with(axis, set(self.excluded(axis).tolist()) - picks, kept)
        return made

    def among_images(self, images: Indices) -> "Constraints":
        """For the subtensor of these images, which are sorted and include the kept ones."""
        excluded = np.flatnonzero(np.isin(images, self.exclude_cols)).tolist()
        return self._with(1, set(excluded), tuple(np.searchsorted(images, self.keep_cols).tolist()))

    def moved(self, old: RowGrid, new: RowGrid) -> "Constraints":
        """On the same parts of images of another size, or with pixels in place of rows."""
        excluded = set(old.area_on(new, self.exclude_rows))
        if len(excluded) == new.size:  # which would leave nothing to pick
            excluded = set()
        made = self._with(0, excluded, ())
        return made.keeping(0, old.points_on(new, self.keep_rows))

    def _with(self, axis: int, excluded: set[int], kept: tuple[int, ...]) -> "Constraints":
        if axis == 0:
            return replace(self, exclude_rows=tuple(sorted(excluded)), keep_rows=kept)
        return replace(self, exclude_cols=tuple(sorted(excluded)), keep_cols=kept)

    def check_picks(self, rows: Indices, cols: Indices) -> None:
        """Raise `InputError` if the picks hold an excluded index, or lack a kept one."""
        for axis, (name, picks) in enumerate(zip(_AXES, (rows, cols), strict=True)):
            both = np.intersect1d(picks, self.excluded(axis))
            if len(both):
                raise InputError(
                    f"{both[0]} is in both {name} and exclude_{name}. Take it out of one."
                )
            lacking = np.setdiff1d(self.kept(axis), picks)
            if len(lacking):
                raise InputError(
                    f"{lacking[0]} is in keep_{name}, but not in {name}. Pick it, or keep less."
                )

    def check_ranks(self, shape: tuple[int, ...], ranks: tuple[int, int]) -> None:
        """Raise `InputError` if too few slices are left for a rank, or too many are kept."""
        for axis, (name, rank) in enumerate(zip(_AXES, ranks, strict=True)):
            left = shape[axis] - len(self.excluded(axis))
            if rank > left:
                lower = f"Lower r{axis + 1}, or exclude" if left else "Exclude"
                raise InputError(
                    f"r{axis + 1} is {rank}, but exclude_{name} leaves only {left} to pick from. "
                    f"{lower} fewer."
                )
            kept = len(self.kept(axis))
            if rank < kept:
                raise InputError(
                    f"r{axis + 1} is {rank}, but keep_{name} holds {kept}. Raise r{axis + 1}, or "
                    "keep fewer."
                )


UNCONSTRAINED = Constraints()


@dataclass(frozen=True, repr=False)
class AllConstraints(Constraints):
    """The ``constraints`` that a result or a selection shows: also the limits on the weights."""

    fitting: Fitting = USUAL

    @classmethod
    def of(cls, constraints: Constraints, fitting: Fitting) -> "AllConstraints":
        """The core's pin is no constraint, so it does not tell two of these apart."""
        return cls(**constraints.keywords, fitting=fitting.pinned())

    @property
    def max_shift(self) -> int | None:
        return self.fitting.max_shift

    @property
    def max_terms(self) -> int | None:
        return self.fitting.max_terms

    @property
    def keywords(self) -> dict[str, Any]:
        return self.fitting.limits | super().keywords
