"""`Spec`, the specification of a result: all that decides it on given data, as one value.

Runs, cache keys, the link, the script and captions are all made from it. An action on a result is a
function from one specification to the next.
"""

from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field, fields, replace
from typing import Any, Self, TypeAlias

from tcore.algebra.products import flatten
from tcore.common.arrays import Floats
from tcore.common.row_grid import RowGrid
from tcore.factors.result import Factorization
from tcore.inputs.checks import given
from tcore.inputs.constraints import UNCONSTRAINED, Constraints
from tcore.inputs.fitting import USUAL, Fitting
from tcore.model.api import checked_request, factorize, fit, record_request, run_request
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress
from tcore.selection.methods import METHODS, Method, MethodLike, method_named, name_of
from tcore.selection.recording import Recording
from tcore.selection.request import Request, Selection


@dataclass(frozen=True, kw_only=True)
class _Model:
    """How any picks are fitted, and which picks are allowed."""

    fitting: Fitting = USUAL
    constraints: Constraints = UNCONSTRAINED

    @property
    def keywords(self) -> dict[str, Any]:
        """The arguments of `factorize` or `fit` that give the result, in a script's order."""
        values = {part.name: getattr(self, part.name) for part in fields(self)}
        del values["fitting"], values["constraints"]
        options = given(**values.pop("options", {}))
        limits = self.fitting.limits | self.constraints.keywords
        return self.fitting.switches | values | options | limits

    def shifting_by(self, most: int) -> Self:
        """With another largest shift."""
        return replace(self, fitting=self.fitting.shifting_by(most))

    def unconstrained(self) -> Self:
        """With no limit on the weights, and nothing kept or ruled out."""
        return replace(self, fitting=self.fitting.unlimited(), constraints=UNCONSTRAINED)

    def canonical(self, shape: tuple[int, ...]) -> Self:
        """The cache key: it is equal for all that give the same result on data of this shape."""
        return replace(self, fitting=self.fitting.canonical(shape[2]))


@dataclass(frozen=True)
class ByMethod(_Model):
    """A method picks ``r1`` rows and ``r2`` images."""

    method: MethodLike = field(hash=False)
    r1: int
    r2: int
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        # A name stands for a file's code as it is now, so a later edit cannot reach this run.
        if isinstance(self.method, str) and self.method in METHODS:
            object.__setattr__(self, "method", METHODS[self.method].function or self.method)

    @property
    def name(self) -> str:
        return name_of(self.method)

    @property
    def entry(self) -> Method:
        return method_named(self.method).for_options(self.options)

    @property
    def ranks(self) -> tuple[int, int]:
        return self.r1, self.r2

    @property
    def pixels(self) -> bool:
        return self.entry.pixels

    def canonical(self, shape: tuple[int, ...]) -> Self:
        method = self.entry
        seed = self.seed if method.uses_seed(shape, self.options) else 0
        return replace(super().canonical(shape), seed=seed, options=method.settle(self.options))

    def _request(self, tensor: Floats, progress: Progress | None) -> Request:
        index_lists = astuple(self.constraints)
        return checked_request(
            tensor, self.r1, self.r2, self.entry, self.seed, self.fitting, index_lists, progress
        )

    def select(self, tensor: Floats, progress: Progress | None = None) -> Selection:
        return run_request(self.entry, self._request(tensor, progress), self.options)

    def record(self, tensor: Floats, noun: str, progress: Progress | None = None) -> Recording:
        return record_request(self.entry, self._request(tensor, progress), self.options, noun)

    def run(
        self, tensor: Floats, progress: Progress | None = None, memo: Memo | None = None
    ) -> Factorization:
        return factorize(tensor, progress=progress, memo=memo, **self.keywords)

    def by_greedy(self, shape: tuple[int, ...]) -> "ByMethod":
        """The same task for greedy, as a baseline. It gets a row for each key pixel."""
        if self.method == "greedy":
            return self
        constraints = self.constraints.moved(RowGrid.of(shape, self.pixels), RowGrid.of(shape))
        r1, _ = constraints.nearest_ranks(shape, self.ranks)
        return replace(self, method="greedy", r1=r1, options={}, constraints=constraints)


@dataclass(frozen=True)
class ByHand(_Model):
    """The picks are given. With ``pixels``, the rows are those of the flattened images."""

    rows: tuple[int, ...]
    cols: tuple[int, ...]
    pixels: bool = False

    @property
    def ranks(self) -> tuple[int, int]:
        return len(self.rows), len(self.cols)

    def run(
        self, tensor: Floats, progress: Progress | None = None, memo: Memo | None = None
    ) -> Factorization:
        return fit(tensor, progress=progress, **self.keywords)

    def obeying(self, constraints: Constraints) -> "ByHand":
        """Under other constraints: without the picks that they exclude, and with all they keep."""
        rows = [row for row in self.rows if row not in constraints.exclude_rows]
        cols = [col for col in self.cols if col not in constraints.exclude_cols]
        spec = replace(self, constraints=constraints)
        return with_picks(spec, [*rows, *constraints.keep_rows], [*cols, *constraints.keep_cols])

    def finished(self, tensor: Floats, ranks: tuple[int, int], progress: Progress) -> "ByHand":
        """These picks, which may be none, and greedy's, up to the nearest ranks that can be met."""
        tensor = flatten(tensor) if self.pixels else tensor
        start = self.constraints.keeping(0, self.rows).keeping(1, self.cols)
        r1, r2 = start.nearest_ranks(tensor.shape, ranks)
        if (r1, r2) == self.ranks:
            return self
        greedy = ByMethod("greedy", r1, r2, fitting=self.fitting, constraints=start)
        found = greedy.select(tensor, progress)
        return with_picks(self, [*self.rows, *found.rows], [*self.cols, *found.cols])


Spec: TypeAlias = ByMethod | ByHand


def model_of(made: Spec | Factorization) -> dict[str, Any]:
    """The keywords that give another specification the same fitting and constraints."""
    constraints = made.pick_constraints if isinstance(made, Factorization) else made.constraints
    return {"fitting": made.fitting, "constraints": constraints}


def with_picks(spec: Spec, rows: Iterable[int], cols: Iterable[int]) -> ByHand:
    """These picks, fitted in the same way. A constraint that they break is lifted."""
    rows = tuple(dict.fromkeys(map(int, rows)))
    cols = tuple(dict.fromkeys(map(int, cols)))
    constraints = spec.constraints.allowing(rows, cols)
    return ByHand(rows, cols, spec.pixels, fitting=spec.fitting, constraints=constraints)


def spec_of(result: Factorization) -> Spec:
    """What gives the result again. The picks of a method that is not at hand count as given."""
    model = model_of(result)
    rows, cols = tuple(result.rows.tolist()), tuple(result.cols.tolist())
    if result.method in METHODS and METHODS[result.method].pixels == result.pixels:
        return ByMethod(result.method, len(rows), len(cols), result.seed, result.options, **model)
    return ByHand(rows, cols, result.pixels, **model)
