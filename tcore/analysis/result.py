"""`Analysis`: what the pages, the views and the exports show of a result, each computed once."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar, cast

from tcore.analysis.baselines import Baselines
from tcore.analysis.quality import Errors
from tcore.analysis.rank_paths import RankPath, rank_path
from tcore.analysis.simple_picks import (
    Curves,
    estimated_errors,
    needs_sample,
    simple_curves,
    simple_fits,
)
from tcore.analysis.term_limits import fit_with_terms, key_but_for_terms, offered_limits
from tcore.analysis.verdict import Verdict
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.runtime.memo import Memo, new_memo
from tcore.runtime.progress import Progress, part, silent, substep

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Analysis:
    """A result on its data. Nothing is computed until it is asked for.

    Analyses that share a ``memo`` need a ``key`` that is equal only for equal results. ``seconds``
    is how long the result took, unless it came from a file.
    """

    data: Dataset
    result: Factorization
    key: Hashable = None
    memo: Memo = field(default_factory=new_memo)
    baselines_memo: Memo = field(default_factory=new_memo)
    seconds: float | None = None

    def _once(self, key: Hashable, compute: Callable[[], T]) -> T:
        return cast(T, self.memo(key, compute))

    @property
    def baselines(self) -> Baselines:
        return Baselines(self.data, self.baselines_memo)

    @property
    def errors(self) -> Errors:
        return self._once(("errors", self.key), partial(Errors.of, self.data.tensor, self.result))

    @property
    def examples(self) -> dict[str, int]:
        """A typical image, the best and the worst, under those names."""
        return self.errors.examples(self.result.cols)

    @property
    def typical_face(self) -> int:
        return self.examples["typical"]

    def bound(self, r1: int, r2: int) -> float:
        """The error that no picks can beat at these ranks."""
        curve = self.baselines.truncations(flattened=self.result.pixels)
        return float(curve[min(r1, r2, len(curve)) - 1]["error"])

    def path(self, progress: Progress = silent) -> RankPath:
        compute = partial(rank_path, self.data.tensor, self.result, progress=progress)
        return self._once(("path", self.key), compute)

    def _simple_fits(self, progress: Progress) -> list[list[Factors]]:
        compute = partial(simple_fits, self.data.tensor, self.result, progress)
        return self._once(("simple fits", self.key), compute)

    def verdict(self, progress: Progress = silent) -> Verdict:
        def compute() -> Verdict:
            is_estimated = needs_sample(self.result)
            if is_estimated:
                errors = estimated_errors(self.data.tensor, self.result, progress)
            else:
                errors = [[fit.history[-1] for fit in fits] for fits in self._simple_fits(progress)]
            return Verdict.of(self.result, self.baselines.mean_score, errors, is_estimated)

        return self._once(("verdict", self.key), compute)

    def simple_curves(self, progress: Progress = silent) -> list[Curves]:
        def compute() -> list[Curves]:
            fits = self._simple_fits(part(progress, 0, 0.3))
            return simple_curves(self.data.tensor, self.result, fits, part(progress, 0.3, 1))

        return self._once(("simple curves", self.key), compute)

    def term_limits(self, progress: Progress = silent) -> dict[int | None, Factors]:
        """The fit under each limit that is offered. Results with the same picks share them."""
        result, limits = self.result, offered_limits(self.result)
        fits = {}
        for done, most in enumerate(limits):
            if most == result.max_terms:
                fits[most] = Factors.of(result)
                continue
            report = substep(progress, done, len(limits), "Fitting with other numbers of terms")
            compute = partial(fit_with_terms, self.data.tensor, result, most, report)
            fits[most] = self._once(("terms", key_but_for_terms(result), most), compute)
        return fits
