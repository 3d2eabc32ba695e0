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
        """For a tensor of this shape. A list may be None, empty or a set, and repeat an index."""
        indices, lists = {}, (exclude_rows, exclude_cols, keep_rows, keep_cols)
        for name, values in zip(ON_PICKS, lists, strict=True):
            if isinstance(values, set | frozenset):
                values = sorted(values)
            if values is None or (np.iterable(values) and not any(True for _ in values)):
                continue
            found = as_indices(values, name, shape[name.endswith("cols")], distinct=False).tolist()
            indices[name] = tuple(dict.fromkeys(found if "keep" in name else sorted(found)))
        made = Constraints(**indices)
        for axis, name in enumerate(_AXES):
            if len(both := np.intersect1d(made.kept(axis), made.excluded(axis))):
                raise InputError(
                    f"{both[0]} is in both keep_{name} and exclude_{name}. Take it out of one."
                )
        return made

    @property
    def keywords(self) -> dict[str, Any]:
        """Those that are set."""
        return {name: getattr(self, name) for name in ON_PICKS if getattr(self, name)}

    def __repr__(self) -> str:
        return f"Constraints({', '.join(f'{name}={one}' for name, one in self.keywords.items())})"

    def in_words(self, *nouns: str, most_letters: float = math.inf) -> dict[str, str]:
        """What is ruled out and what is kept, under those titles. Each axis has its noun."""
        lists = {
            "Ruled out": (self.exclude_rows, self.exclude_cols),
            "Kept": (self.keep_rows, self.keep_cols),
        }
        return {
            title: "; ".join(
                named(indices, noun, most_letters)
                for indices, noun in zip(axes, nouns, strict=True)
                if indices
            )
            for title, axes in lists.items()
            if any(axes)
        }

    def rank_range(self, axis: int, size: int) -> tuple[int, int]:
        """The fewest and the most picks among so many slices."""
        return max(1, len(self.kept(axis))), size - len(self.excluded(axis))

    def nearest_ranks(self, sizes: tuple[int, ...], ranks: tuple[int, int]) -> tuple[int, int]:
        """To these, among those that can be met with so many rows and images."""
        r1, r2 = (int(np.clip(ranks[axis], *self.rank_range(axis, sizes[axis]))) for axis in (0, 1))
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
        return self._with(axis, excluded, tuple(self.kept(axis).tolist())).freeing(axis, excluded)

    def freeing(self, axis: int, indices: Iterable[int]) -> "Constraints":
        """With these no longer kept."""
        freed = set(indices)
        kept = (one for one in self.kept(axis).tolist() if one not in freed)
        return self._with(axis, set(self.excluded(axis).tolist()), tuple(kept))

    def allowing(self, rows: Iterable[int], cols: Iterable[int]) -> "Constraints":
        """Without those that these picks break."""
        made = self
        for axis, picks in enumerate((set(rows), set(cols))):
            kept = tuple(one for one in self.kept(axis).tolist() if one in picks)
            made = made._with(axis, set(self.excluded(axis).tolist()) - picks, kept)
        return made

    def moved(self, old: RowGrid, new: RowGrid) -> "Constraints":
        """On the same parts of images of another size, or with pixels in place of rows."""
        excluded = old.area_on(new, self.exclude_rows)
        made = self._with(0, set(excluded if len(excluded) < new.size else ()), ())
        return made.keeping(0, old.points_on(new, self.keep_rows))

    def _with(self, axis: int, excluded: set[int], kept: tuple[int, ...]) -> "Constraints":
        if axis == 0:
            return replace(self, exclude_rows=tuple(sorted(excluded)), keep_rows=kept)
        return replace(self, exclude_cols=tuple(sorted(excluded)), keep_cols=kept)

    def check_picks(self, rows: Indices, cols: Indices) -> None:
        for axis, (name, picks) in enumerate(zip(_AXES, (rows, cols), strict=True)):
            if len(both := np.intersect1d(picks, self.excluded(axis))):
                raise InputError(
                    f"{both[0]} is in both {name} and exclude_{name}. Take it out of one."
                )
            if len(lacking := np.setdiff1d(self.kept(axis), picks)):
                raise InputError(
                    f"{lacking[0]} is in keep_{name}, but not in {name}. Pick it, or keep less."
                )

    def check_ranks(self, shape: tuple[int, ...], ranks: tuple[int, int]) -> None:
        for axis, (name, rank) in enumerate(zip(_AXES, ranks, strict=True)):
            if rank > (left := shape[axis] - len(self.excluded(axis))):
                lower = f"Lower r{axis + 1}, or exclude" if left else "Exclude"
                raise InputError(
                    f"r{axis + 1} is {rank}, but exclude_{name} leaves only {left} to pick from. "
                    f"{lower} fewer."
                )
            if rank < (kept := len(self.kept(axis))):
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
    def keywords(self) -> dict[str, Any]:
        return self.fitting.limits | super().keywords
